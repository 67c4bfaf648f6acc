//! The operators and comments of other languages, and other slips of the pen, in the functional language and in C+.

use crate::{analyse, fixed, report};

const FUNCTIONAL: &str = "sort s = {1..3}. fluent x : s = 1. action p : boolean. action q : boolean.\n";
const CAUSAL: &str = ":- constants p, q :: inertialFluent; n :: inertialFluent(0..3); a :: exogenousAction.\n";

/// Each mistake is the only one, and its fix gives the right text, which has none.
fn assert_mended(declarations: &str, cases: &[(&str, &str)]) {
    for (wrong, right) in cases {
        let wrong = format!("{declarations}{wrong}");
        let right = format!("{declarations}{right}");
        let [only] = &analyse(&wrong).diagnostics[..] else { panic!("{}", report(&[&wrong])) };
        assert!(!only.fixes.is_empty(), "{}", report(&[&wrong]));
        assert_eq!(fixed(&wrong, only, 0), right);
        assert!(analyse(&right).diagnostics.is_empty(), "{}", report(&[&right]));
    }
}

/// Each mistake is the only one, and has no fix.
fn advice(declarations: &str, cases: &[&str]) -> String {
    let line = |wrong: &&str| {
        let text = format!("{declarations}{wrong}");
        let [only] = &analyse(&text).diagnostics[..] else { panic!("{}", report(&[&text])) };
        assert!(only.fixes.is_empty(), "{}", report(&[&text]));
        format!("{wrong}\n  ▸ at «{}»: {}\n", only.span.unwrap().range.of(&text), only.message)
    };
    cases.iter().map(line).collect()
}

#[test]
fn functional_spellings_that_have_one_meaning_are_fixed() {
    assert_mended(
        FUNCTIONAL,
        &[
            ("x' = 2 if p.", "x' = 2 :- p."),
            ("x' = 2\nif p.", "x' = 2\n:- p."),
            ("p if q.", "p :- q."),
            ("p <- q.", "p :- q."),
            ("x' := 2 when p and not q.", "x' = 2 :- p, not q."),
            (":- p ∧ q & x == 1 && p /\\ q.", ":- p, q, x = 1, p, q."),
            (":- p\n  and q.", ":- p\n  , q."),
            (":- p /* so */ and q.", ":- p /* so */ , q."),
            (":- x \\= 1, x <> 2, x =< 2 ** 1.", ":- x != 1, x != 2, x <= 2 ^ 1."),
            ("x' in {X | X : s and X > 1}.", "x' in {X | X : s, X > 1}."),
            (":- ¬(x = 1).", ":- x != 1."),
            (":- not (x + 1 < 3) and p.", ":- x + 1 >= 3, p."),
            ("// It's a step. Mind it\nx' = 2 :- p.", "% It's a step. Mind it\nx' = 2 :- p."),
            ("fluent y : s = 1. // and so on\ny' = 2.", "fluent y : s = 1. % and so on\ny' = 2."),
            ("# a note\nfluent y : s = 1.\ny' = 2.", "% a note\nfluent y : s = 1.\ny' = 2."),
            (":- p, // first. Then\n  q.", ":- p, % first. Then\n  q."),
        ],
    );
}

#[test]
fn other_functional_spellings_get_advice() {
    insta::assert_snapshot!(advice(
        FUNCTIONAL,
        &[
            ":- p or q.",
            ":- p\nor q.",
            ":- p ∨ q.",
            ":- p | q.",
            ":- p; q.",
            ":- p and q or x = 1.",
            ":- x not in {1, 2}.",
            ":- x ∉ s.",
            ":- p if q.",
            "x' = 1 if p else 2.",
            "x' in {1 if p}.",
            "x' in {1 and 2}.",
            "p and q :- x = 1.",
            ":- x => 1.",
            ":- \\+ p.",
            ":- ~p.",
            ":- not (p, q).",
            ":- ¬(p ∧ q).",
            "x' = x // 2.",
            "x' = x % 2 :- p.",
            "goal p or q.",
            "p or q :- x = 1.",
            ":- neg q.",
        ]
    ));
}

#[test]
fn causal_spellings_that_have_one_meaning_are_fixed() {
    assert_mended(
        CAUSAL,
        &[
            ("a causes p if q and n <> 1 or !p.", "a causes p if q & n \\= 1 ++ ~p."),
            ("a causes n := 1 when p || q.", "a causes n = 1 if p ++ q."),
            ("constraint (p /\\ q) implies (p iff q).", "constraint (p & q) ->> (p <-> q)."),
            (
                "constraint [/\\ var(0..1, 1) \\/ var(0..1, 2) | p \\/ q].",
                "constraint [/\\ var(0..1, 1) \\/ var(0..1, 2) | p ++ q].",
            ),
            ("a causes ¬p if ¬n = 1 ∧ ¬(p ∨ q).", "a causes ~p if ~n = 1 & ~(p | q)."),
            ("// It's a law. Mind it\na causes p.", "% It's a law. Mind it\na causes p."),
            ("a causes p. // and so on\na causes q.", "a causes p. % and so on\na causes q."),
            (
                ":- constants\n  // Fluents. All\n  y :: inertialFluent; // and\n  z :: inertialFluent.\na causes z.",
                ":- constants\n  % Fluents. All\n  y :: inertialFluent; % and\n  z :: inertialFluent.\na causes z.",
            ),
        ],
    );
}

#[test]
fn other_causal_spellings_get_advice() {
    insta::assert_snapshot!(advice(
        CAUSAL,
        &[
            "constraint p => q.",
            "a causes p // why not\n  if q.",
            "p :- q.",
            "executable a if q.",
            "noninertial p.",
            "uncaused p.",
            "a executable if q.",
            "a causes p if neg q.",
            "goal p.",
            "a causes p if n in 1..2.",
            "a causes p if n not in 1..2.",
            "a causes p or q.",
            "a causes p if n = 1 or 2."
        ]
    ));
}

#[test]
fn the_same_words_and_signs_keep_their_own_meanings() {
    for text in [
        format!("{FUNCTIONAL}sort gate = {{and, or, if}}. fluent when : gate = or. :- when = and, x <-1, ¬(p)."),
        format!("{FUNCTIONAL}/* a\n// b */ :- p. % c. // d\n"),
        format!("{CAUSAL}:- constants and, or :: inertialFluent. a causes or if and & n == 4\n  // 2."),
        format!("{CAUSAL}:- query label :: 'a; // b'; 0: p."),
    ] {
        assert!(analyse(&text).diagnostics.is_empty(), "{}", report(&[&text]));
    }
}

#[test]
fn a_misspelt_keyword_is_named() {
    assert_mended(
        FUNCTIONAL,
        &[
            ("fluentt y : s = 1.", "fluent y : s = 1."),
            ("Sort t = {1..2}.", "sort t = {1..2}."),
            ("sort t = s unoin {4}.", "sort t = s union {4}."),
            ("gaol x = 1.", "goal x = 1."),
        ],
    );
    assert_mended(
        CAUSAL,
        &[
            ("cuased p if q.", "caused p if q."),
            ("a casues p.", "a causes p."),
            ("caused p aftr a.", "caused p after a."),
            ("Nonexecutable a if p.", "nonexecutable a if p."),
        ],
    );
}

#[test]
fn a_bracket_is_closed_only_where_one_place_fits() {
    let declarations = format!("{CAUSAL}:- constants on(0..1) :: inertialFluent(0..1).\n");
    assert_mended(&declarations, &[("a causes on(1 = 0 if p.", "a causes on(1) = 0 if p.")]);
    assert!(advice(&declarations, &["a causes on(n - 1 = 0."]).contains("this `(` is never closed"));
}

#[test]
fn a_name_is_changed_throughout_its_statement_and_only_to_one_that_fits() {
    assert_mended(CAUSAL, &[("a causes pp if -pp.", "a causes p if -p.")]);
    let moves = format!("{FUNCTIONAL}event moved : s. action move : s -> s.\n");
    assert_mended(&moves, &[(":- movee(1) = 1.", ":- move(1) = 1.")]);
}

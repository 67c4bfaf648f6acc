//! BC and BC+: what each form means, how they are told from C+, and what is refused.

use serde_json::json;

use super::plans;
use crate::Folder;
use crate::cli::{json, run};
use crate::debugger::{blames, debug};

/// `p` and `q` are false unless they are derived.
const DEFINED: &str = ":- variables X, Y :: 1..3; B :: boolean.
:- constants p, q, s(1..3) :: sdFluent.
default ~p, ~q, ~s(X).\n";

fn states(laws: &str) -> usize {
    plans("--language bc+ --length 0", &format!("{DEFINED}{laws}"))
}

#[test]
fn what_follows_if_is_derived_and_the_rest_is_assumed() {
    assert_eq!(states("p if q. q if p."), 1);
    assert_eq!(states("caused p if p."), 1);
    assert_eq!(states("p <- q. q <- p."), 1);
    assert_eq!(states("p ifcons q. q if p."), 2);
    assert_eq!(states("p if not not p."), 2);
    assert_eq!(states("p if s(1) | not not p."), 2);
    assert_eq!(states("p if not q. q if -p."), 2);
    assert_eq!(states("p if not p."), 0);
    assert_eq!(states("p if q | s(1). q if p. {s(1)}."), 2);
    assert_eq!(states("p if s(1) -> q. q if p. s(1)."), 1);
    assert_eq!(states("p if q \\= false. q if p."), 2);
}

#[test]
fn a_false_value_is_derived_like_any_other() {
    let count =
        |laws| plans("--language bc+ --length 0", &format!(":- constants p, q :: sdFluent. {{p}}. {{q}}. {laws}"));
    assert_eq!(count("~p if ~q. ~q if ~p."), 1);
    assert_eq!(count("-p if -q. -q if not p."), 2);
}

#[test]
fn braces_in_a_head_choose() {
    assert_eq!(states("{p}."), 2);
    assert_eq!(states("{s(X)}."), 8);
    assert_eq!(states("{X | s(X)}."), 8);
    assert_eq!(states("2 {X | s(X)}."), 4);
    assert_eq!(states("{X | s(X)} 1."), 4);
    assert_eq!(states("1 {X | s(X)} 1 if p. {p}."), 4);
    assert_eq!(states("1 {X | s(X) & X > 1} 1."), 2);
    assert_eq!(states("1 {s(X)} 1."), 1);
    assert_eq!(states("{p} & q."), 2);
    assert_eq!(states("4 {X | s(X)}."), 0);
    assert_eq!(states("1 {p; X | s(X)} 1."), 4);
    assert_eq!(states("1 {X, Y | s(X)} 1."), 3);
    assert_eq!(states("{X | s(X)} = 2."), 3);
}

#[test]
fn braces_in_a_body_count() {
    let with_any_s = |laws: &str| states(&format!("{{s(X)}}. {laws}"));
    assert_eq!(with_any_s("impossible 2 {X | s(X)}."), 4);
    assert_eq!(with_any_s("constraint 1 {X | s(X)} 2."), 6);
    assert_eq!(with_any_s("constraint 1 {X, Y | s(X) & s(Y) & X < Y} 1."), 3);
    assert_eq!(with_any_s("constraint 3 {X | s(X) -> X = 1}."), 2);
    assert_eq!(with_any_s("constraint 3 {X | s(1)}."), 4);
    assert_eq!(with_any_s("impossible s(X) & X {Y | s(Y)}."), 3);
    assert_eq!(with_any_s("impossible s(X) & {X | s(X)} 1."), 5);
    assert_eq!(with_any_s(":- macros n -> 2. constraint n - 1 {X | s(X)} n."), 6);
    for (formula, expected) in
        [("S = 2", 3), ("2 = S", 3), ("S \\= 2", 5), ("S > 1", 4), ("1 > S", 1), ("1 <= S < 3", 6)]
    {
        assert_eq!(with_any_s(&format!("constraint {}.", formula.replace('S', "{X | s(X)}"))), expected, "{formula}");
    }
    assert_eq!(with_any_s("constraint 2 {s(1); s(2); not s(3)}."), 4);
    assert_eq!(states("s(X) if 2 {Y | s(Y)}. s(1)."), 1);
    assert_eq!(states("s(X) ifcons 2 {Y | s(Y)}. s(1)."), 2);
}

#[test]
fn rigid_constants_and_actions_do_not_support_themselves_either() {
    let rigid = ":- constants r, t :: boolean; f :: inertialFluent. {~r}. {~t}. r if t. t if r. f.";
    assert_eq!(plans("--length 1", rigid), 1);
    let actions = ":- constants a, b :: abAction; c :: exogenousAction. a if b. b causes a. b if a | c.";
    assert_eq!(plans("--length 1 --language bc+", actions), 2);
}

#[test]
fn constraints() {
    let count = |laws| {
        plans("--length 1", &format!(":- constants p :: simpleFluent; a :: exogenousAction. {{p}}. {{~p}}. {laws}"))
    };
    assert_eq!(count(""), 8);
    for law in
        ["impossible p.", "never p.", "<- p.", "impossible(p).", "impossible (p) & p.", "never(p) | p.", "never -(-p)."]
    {
        assert_eq!(count(law), 2, "{law}");
    }
    for law in ["impossible p after a.", "always p after a.", "impossible a & p.", "impossible(a, p)."] {
        assert_eq!(count(law), 6, "{law}");
    }
}

#[test]
fn in_bc_every_action_is_exogenous() {
    let text =
        ":- constants rings :: inertialFluent; pull :: action. pull causes rings. :- query 0: ~rings; maxstep: rings.";
    let folder = Folder::new(&[("bell.bc", text), ("bell.bcp", text), ("bell.cp", text)]);
    assert_eq!(folder.run("plan bell.bc --json").json()["length"], 1);
    for file in ["bell.bcp", "bell.cp"] {
        let told = folder.run(&format!("plan {file} --explain 100")).transcript();
        assert!(told.contains("BC would read this differently") && told.ends_with("status 1]"), "{told}");
    }
}

#[test]
fn noconcurrency_covers_actions_with_none() {
    let count = |language, law| {
        let text =
            format!(":- constants a :: exogenousAction; b :: exogenousAction(1..2*); c :: attribute of a. {law}.");
        plans(&format!("--length 1 --language {language}"), &text)
    };
    assert_eq!(
        [count("cplus", "noconcurrency"), count("cplus", "strong_noconcurrency"), count("bc+", "noconcurrency")],
        [9, 5, 5]
    );
}

#[test]
fn a_name_or_a_form_tells_the_dialect() {
    let cycle = ":- constants p, q :: sdFluent. default -p, -q. p if q. q if p. :- query maxstep :: 0.\n";
    let count = |files: &[(&str, &str)]| {
        let names = files.iter().map(|file| file.0).collect::<Vec<_>>().join(" ");
        Folder::new(files).run(&format!("plan {names} --all --json")).json()["plans"].as_array().unwrap().len()
    };
    for (name, expected) in [("a.cp", 2), ("a.txt", 2), ("a.bc", 1), ("a.bc+", 1), ("a.bcp", 1)] {
        assert_eq!(count(&[(name, cycle)]), expected, "{name}");
    }
    assert_eq!(count(&[("a.txt", cycle), ("b.bcp", "noconcurrency.")]), 1);
    for form in ["% language: bc+", "{~p}.", "p ifcons false.", "impossible false.", "never(false).", "p <- false."] {
        assert_eq!(count(&[("a.cp", &format!("{cycle}{form}"))]), 1, "{form}");
    }
}

#[test]
fn the_new_keywords_are_still_names_in_cplus() {
    let text = ":- sorts s. :- objects x :: s.
        :- constants impossible :: exogenousAction; never(s) :: sdFluent; strong_noconcurrency :: boolean; p :: inertialFluent.
        impossible causes p. never(x). strong_noconcurrency. caused p if p & never (x).
        :- query maxstep :: 1; 0: -p.";
    assert_eq!(plans("", text), 3);
    let cycle = ":- constants p :: sdFluent. default -p. caused p if p. :- query maxstep :: 0.";
    for laws in [
        ":- constants never(boolean) :: boolean. never (true). never (false).",
        ":- constants never :: 1..1. never = 1. :- constants a :: exogenousAction. never - 1 = 0 & a causes false.",
        "impossible(1) if -p. caused false if p & -p unless impossible(1).",
    ] {
        assert_eq!(plans("", &format!("{cycle} {laws}")), 2, "{laws}");
    }
}

#[test]
fn a_plan_of_cplus_that_rests_on_a_cycle_says_so() {
    let message = |goal| {
        let text = format!(
            ":- constants p, q :: sdFluent. default -p, -q. caused p if q. caused q if p. :- query maxstep: {goal}."
        );
        json("plan -", &text)["message"].take()
    };
    assert!(message("p").as_str().unwrap().contains("BC would read them differently"));
    assert!(message("-p").is_null());
}

#[test]
fn only_values_that_laws_leave_open_count_as_chosen() {
    let open = |laws| json("plan - --length 0 --language bc+", &format!("{DEFINED}{laws}"))["open"].take();
    assert_eq!(open(":- constants r :: boolean. {~r}. p if q. q if p. s(1) if not p."), json!([]));
    assert_eq!(open("p if not q. q if not p."), json!(["p", "q"]));
    assert_eq!(open("p if q | not not q. q if p."), json!(["p", "q"]));
}

#[test]
fn z3_takes_a_cycle_of_atoms_beside_reals() {
    let text = ":- constants x :: inertialFluent(real); p, q :: sdFluent; a :: exogenousAction.
        {~p}. {~q}. p if q. q if p | x > 1. a causes x = 2.5. :- query 0: x = 0; maxstep: p.";
    assert_eq!(json("plan -", text)["length"], 1);
}

#[test]
fn mistakes() {
    let laws = ":- constants x, y :: sdFluent(real). :- variables R :: real.
x = R if y = R. y = R if x = R.
p if q -> p. q if p.
1 {X | s(X)} 2 if not q &.
{~p}
q if p.
q if p
impossible s(2).
imposible s(3).
q if 2 {X : s(X)}.
q if 2 {R | x = R}.
not q if p.
1 {p, q} 1.
q if -2 {X | s(X)}.
q if {p} = {q}.
s(1) | s(2).";
    insta::assert_snapshot!(run("check - --language bc+", &format!("{DEFINED}{laws}")).transcript());
}

#[test]
fn the_debugger_follows_derivations() {
    let domain = ":- variables X, Y :: 1..3.
:- constants live(1..3) :: sdFluent; on :: inertialFluent; near(1..3) :: boolean; switch :: exogenousAction.
{~live(X)}. {~near(X)}.
near(X) if near(Y).
near(3).
live(1) if live(2).
live(2) if live(1) | on & near(1).
switch causes on.
:- query 0: ~on; maxstep: live(1).";
    insta::assert_snapshot!(debug("why domain --plan steps --fluent live(1)", domain, "switch").transcript());
    blames(&domain.replace("switch causes on.", ""), "", ":- constants", "nothing causes `on`");
    let demanding = format!("{domain}\nimpossible ~live(1) after not switch.");
    let told = debug("validate domain --plan steps", &demanding, "(nothing)").output;
    assert!(told.contains("a cycle of laws cannot support itself"), "{told}");
}

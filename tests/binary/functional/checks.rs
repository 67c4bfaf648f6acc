//! Diagnostics, and how a file's language is told.

use itertools::Itertools;

use crate::cli::{json, run};

const PEGS: &str = "sort peg = {p1, p2}. sort disk = {1..3}.\non : disk -> peg. fluent top : peg -> disk.\n";

#[test]
fn one_mistake_gives_one_diagnostic() {
    let mistakes = [
        "on(1) = p3. on(2) = p3.",
        "on(1, 2) = p1.",
        "on(4) = p1.",
        "size : disk -> disk = 9.",
        ":- on(1).",
        ":- on(P) = p1, P : peg.",
        ":- X > 1.",
        "on'(1) = p1.",
        "goal top'(p1) = 1.",
        "size : dsk -> disk. size(1) = 2.",
        "action push : integer.",
        "sort high = {top(p1)}.",
        "on : peg.",
        "on(1) < p1.",
        ":- not on(1) = p1.",
        "const a = b + 1. const b = a.",
        "const big = 2 ^ 31.",
        "on(1) = p1\non(2) = p2.",
        "on(1) in {X | X : peg.",
        ":- top(p1) =< 2.",
        "size : disk ->. size(1) = 2.",
        "instances\npeg p3\npeg p4.",
    ];
    let lines = mistakes.map(|mistake| {
        let result = json("check -", &format!("{PEGS}{mistake}"));
        let Ok(only) = result["diagnostics"].as_array().unwrap().iter().exactly_one() else {
            panic!("{mistake}: {result}")
        };
        let [severity, code, message] = ["severity", "code", "message"].map(|key| only[key].as_str().unwrap());
        format!("{mistake}\n  {}:{} {severity}[{code}] {message}\n", only["line"], only["column"])
    });
    insta::assert_snapshot!(lines.concat());
}

#[test]
fn a_cycle_is_named_and_each_edge_linked() {
    let text = "sort near = {X | seen(X)}.\nseen : {1..3} -> boolean = false.\npick : near.\nseen(pick).\n";
    insta::assert_snapshot!(run("check -", text).transcript());
}

#[test]
fn tightness_is_about_positive_cycles_in_one_state() {
    let codes = |rules: &str| {
        let result = json("check -", &format!("fluent p : boolean = false. fluent q : boolean = false. {rules}"));
        result["diagnostics"]
            .as_array()
            .unwrap()
            .iter()
            .map(|diagnostic| diagnostic["code"].as_str().unwrap().to_owned())
            .join(" ")
    };
    assert_eq!(codes("p :- q. q :- p."), "not-tight");
    assert_eq!(codes("p :- not q. q :- not p."), "");
    assert_eq!(codes("p' :- q. q' :- p."), "");
}

#[test]
fn prolog_with_colons_is_not_taken_for_it() {
    let text = "% sort s = {a}.\nuser:helper(1).\nrules :- true.\nfluent lit.\naction press.\npress causes lit.
executable(press, []).\ninitially neg(lit).\ngoal lit.\n";
    assert_eq!(json("plan -", text)["length"], 1);
}

#[test]
fn a_fluent_that_is_read_needs_an_initial_value() {
    let warnings = |statements: &str| {
        let text = format!(
            "sort box = {{a, b}}. fluent n : {{0..3}}. fluent size : box -> {{0..3}}. action go : box. {statements}"
        );
        let result = json("check -", &text);
        let found = result["diagnostics"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|diagnostic| diagnostic["code"] == "no-initial-value");
        found.map(|diagnostic| diagnostic["message"].as_str().unwrap().split(';').next().unwrap().to_owned()).join(" ")
    };
    for (statements, warning) in [
        ("n' = 1 :- go = a. :- go = a, n != 0. goal n = 1.", "`n` has no initial value"),
        ("n' = n + 1. goal n = 1.", "`n` has no initial value"),
        ("size'(go) = size(go) + 1. goal size(a) = 1.", "`size` has no initial value"),
        ("size'(go) = size(go) + 1. initially size(a) = 0. goal size(a) = 1.", "`size(b)` has no initial value"),
        ("size'(a) = size(a) + 1. initially size(a) = 0. goal size(a) = 1.", ""),
        ("size'(go) = size(go) + 1. initially size(B) = 0. goal size(a) = 1.", ""),
        ("n' = n + 1. initially n in {0, 1}. goal n = 1.", ""),
        ("n = size(a). initially size(a) = 0. :- n = 2. goal n = 1.", ""),
        ("n' = 0 :- unknown(n). n' = n + 1. goal n = 1.", ""),
        ("n' = 1 :- go = a. goal n = 1.", ""),
        ("n' = n + 1.", ""),
        ("n' = n + 1. initially n = . goal n = 1.", ""),
    ] {
        assert_eq!(warnings(statements), warning, "{statements}");
    }
}

//! Each connective means what it says, wherever a formula can stand.

use itertools::Itertools;

use super::codes;
use crate::cli::json;

/// Formulas over `P` and `Q`, with their values for false-false, false-true, true-false and true-true.
const TRUTH_TABLES: &[(&str, [bool; 4])] = &[
    ("(P -> Q)", [true, true, false, true]),
    ("(P ; Q)", [false, true, true, true]),
    ("(P -> P)", [true; 4]),
    ("neg((P -> Q))", [false, false, true, false]),
    ("¬(P ; Q)", [true, false, false, false]),
    ("(P -> false ; Q)", [true, true, false, true]),
    ("((P, Q) -> false)", [true, true, true, false]),
    ("(not(P), true)", [true, true, false, false]),
];

/// The values of `p` and `q` in the initial states of all plans of one step.
fn starts(text: &str) -> Vec<(bool, bool)> {
    let result = json("plan - --length 1 --all", text);
    assert_ne!(result["outcome"], "invalid-input", "{text}\n{result}");
    let is_set = |value: &serde_json::Value| *value == true || *value == 1;
    let states = result["plans"].as_array().into_iter().flatten().map(|plan| &plan["states"][0]);
    states.map(|state| (is_set(&state["p"]), is_set(&state["q"]))).sorted().dedup().collect()
}

fn assert_truth_tables(declarations: &str, places: &[&str], atoms: [&str; 2]) {
    for (place, (formula, table)) in places.iter().cartesian_product(TRUTH_TABLES) {
        let formula = formula.replace('P', atoms[0]).replace('Q', atoms[1]);
        let text = format!("{declarations}\n{}", place.replace("FORMULA", &formula));
        let rows = [false, true].into_iter().cartesian_product([false, true]);
        let expected = rows.zip(table).filter(|&(_, &holds)| holds).map(|(row, _)| row).collect_vec();
        assert_eq!(starts(&text), expected, "{text}");
    }
}

#[test]
fn goals_and_conditions_of_b() {
    let places = [
        "a executable_if true. goal FORMULA.",
        "a executable_if FORMULA.",
        "executable(a, []). causes(a, done, [FORMULA]). initially(neg(done)). goal(done).",
        "a executable_if true. non_inertial(done). done if FORMULA. goal done.",
    ];
    assert_truth_tables("fluent p, q, done. action a.", &places, ["p", "q"]);
}

#[test]
fn constraints_of_bmv() {
    let places = ["executable(a, [FORMULA]).", "executable(a, []). always(rei(FORMULA) eq 1)."];
    assert_truth_tables("fluent(p, 0, 1). fluent(q, 0, 1). action(a).", &places, ["p eq 1", "q eq 1"]);
}

#[test]
fn queries_and_preferences() {
    let domain = "fluent p, q. action a, b. a, b executable_if true. a causes p. b causes q. initially -p, -q.\n";
    let queries = "query (p -> p) after [a]. query p -> q after [a]. query q ; p after [a]. query p -> q after [b].";
    let result = json("query -", &format!("{domain}{queries}"));
    let verdicts = result["queries"].as_array().unwrap().iter().map(|query| &query["verdict"]).collect_vec();
    assert_eq!(verdicts, ["yes", "no", "yes", "yes"]);

    for (preference, action) in [
        ("prefer_final((p -> q), p and -q).", "b"),
        ("prefer_final((q -> p), q and -p).", "a"),
        ("prefer(b, a) if p ; -q.", "b"),
    ] {
        let result = json("plan - --length 1", &format!("{domain}goal p ; q. {preference}"));
        assert_eq!(result["plans"][0]["steps"][0][action], true, "{preference}");
    }
}

#[test]
fn variables_range_inside_a_formula() {
    let text = "fluent at(1), at(2), seen. action look. look executable_if true.
look causes seen if (at(P) ; seen), P > 1. initially -at(1), at(2), -seen. goal seen.";
    assert_eq!(json("plan -", text)["length"], 1);
}

#[test]
fn a_declared_fluent_is_no_formula() {
    let text = "fluent((a -> b)). fluent(not(a)). action(x). executable(x, [neg((a -> b)), not(a)]).
causes(x, (a -> b), []). initially(neg((a -> b))). initially(not(a)). goal((a -> b)).";
    assert_eq!(json("plan -", text)["length"], 1);
    assert!(codes(text).is_empty());
}

#[test]
fn not_keeps_a_locked_door_shut() {
    let door = "fluent locked, inside. action enter. enter executable_if not locked. enter causes inside. goal inside.";
    assert_eq!(json("plan -", &format!("{door} initially locked, -inside."))["outcome"], "unsolvable");
    assert_eq!(json("plan -", &format!("{door} initially -locked, -inside."))["length"], 1);
}

#[test]
fn conditions_with_too_many_alternatives_are_refused() {
    let text = "fluent(f(I)) :- between(1, 14, I). action(a).
executable(a, Conditions) :- findall((f(I) ; f(J)), (between(1, 13, I), J is I + 1), Conditions).";
    assert_eq!(codes(text), ["ill-formed-law"]);
}

//! What the abbreviations, declarations and queries of C+ mean.

use serde_json::json;

use super::plans;
use crate::Folder;
use crate::cli::json;

const LAMP: &str = ":- constants lit, broken :: inertialFluent; press, kick :: exogenousAction.\n";

/// The histories of one step from a dark, whole lamp.
fn from_dark(laws: &str, conditions: &str) -> usize {
    plans("", &format!("{LAMP}{laws}\n:- query maxstep :: 1; 0: -lit, -broken; {conditions}."))
}

#[test]
fn abbreviations() {
    assert_eq!(from_dark("", "true"), 4);
    assert_eq!(from_dark("noconcurrency.", "true"), 3);
    assert_eq!(from_dark("press causes lit & broken if -kick.", "1: lit, broken"), 1);
    assert_eq!(from_dark("kick may cause broken.", "0: kick, -press"), 2);
    assert_eq!(from_dark("nonexecutable press if kick ++ -lit.", "true"), 2);
    assert_eq!(from_dark("press causes kick.", "true"), 3);
    assert_eq!(from_dark("exogenous lit, broken.", "0: -press, -kick"), 4);
    assert_eq!(from_dark("press causes lit. rigid lit.", "true"), 2);
    assert_eq!(from_dark("press causes lit. constraint -lit.", "true"), 2);
    assert_eq!(from_dark("press causes lit. always -lit.", "true"), 4);
    assert_eq!(from_dark("possibly caused lit if broken. kick causes broken.", "1: lit"), 2);
}

#[test]
fn an_abnormality_defeats_a_law() {
    let laws = "press causes lit unless ab. kick causes ab.";
    assert_eq!(from_dark(laws, "1: lit"), 1);
    assert_eq!(from_dark(laws, "0: press; 1: -lit"), 1);
    assert_eq!(
        from_dark("constraint -lit unless odd. press causes lit. kick causes broken. caused odd if broken.", "1: lit"),
        1
    );
}

#[test]
fn static_laws_support_themselves() {
    assert_eq!(from_dark("caused lit if broken. caused broken if lit.", "0: -press, -kick"), 2);
}

#[test]
fn stamps_beyond_the_plan_are_not_reached() {
    assert_eq!(from_dark("", "2: -lit"), 0);
    assert_eq!(from_dark("", "1: press"), 0);
    assert_eq!(from_dark("", "[/\\ var(step, t) | var(step, t): -press]"), 2);
    assert_eq!(from_dark("press causes lit.", "0: kick, 1: lit"), 1);
    assert_eq!(from_dark("press causes lit.", "(0: lit) \\= (maxstep: lit)"), 2);
}

#[test]
fn variables_range_over_actions() {
    assert_eq!(from_dark(":- variables A, B :: exogenousAction. nonexecutable A & B where A @< B.", "true"), 3);
    assert_eq!(from_dark(":- variables A :: exogenousAction. A causes lit where A == kick.", "1: lit"), 2);
}

#[test]
fn a_big_conjunction_may_be_a_head() {
    let text = ":- variables N :: 1..3. :- constants p(1..3) :: inertialFluent; clear :: exogenousAction.
        clear causes [/\\ N | -p(N)]. :- query maxstep :: 1; 0: p(N); 1: -p(2).";
    assert_eq!(plans("", text), 1);
}

#[test]
fn arithmetic_and_none() {
    let count = |formula: &str| {
        plans(
            "",
            &format!(
                ":- constants set :: exogenousAction; to :: attribute(-3..3) of set.\n:- query maxstep :: 1; 0: {formula}."
            ),
        )
    };
    assert_eq!(count("to \\= 0"), 7);
    assert_eq!(count("to + 0 \\= 0"), 6);
    assert_eq!(count("to // 2 = 0"), 3);
    assert_eq!(count("to mod -3 = -1"), 2);
    assert_eq!(count("6 / to > 2.5"), 2);
    assert_eq!(count("abs(to) = max(2, -to)"), 3);
}

#[test]
fn a_head_outside_the_domain_is_false() {
    let text = ":- constants n :: inertialFluent(0..2); up :: exogenousAction. :- variables N :: 0..2.
        up causes n = N + 1 if n = N. :- query maxstep :: 1; 0: up.";
    assert_eq!(plans("", text), 2);
}

#[test]
fn contributions_add_up() {
    let result = json("plan examples/cplus/lift.cp", "");
    assert_eq!((&result["length"], &result["shortest"]), (&json!(2), &json!(true)));
    assert_eq!(result["plans"][0]["states"][2]["load"], 9);
    assert_eq!(result["plans"][0]["steps"][1], json!({"up": true, "override": true, "forced": true}));
    assert_eq!(json("plan examples/cplus/lift.cp -c maxAdditive=8", "")["outcome"], "none-within-bound");
}

#[test]
fn queries_are_chosen_by_label_and_lengths_by_options() {
    let river = |options: &str| json(&format!("plan examples/cplus/river.cp {options}"), "");
    assert_eq!(river("--all")["plans"].as_array().unwrap().len(), 2);
    assert_eq!(river("--length 8")["length"], 8);
    assert_eq!(river("--max-length 6")["outcome"], "none-within-bound");
    assert_eq!(river("--query other_start")["outcome"], "none-within-bound");
    assert_eq!(river("--query 3")["outcome"], "invalid-input");
}

#[test]
fn an_included_file_uses_the_macros_and_objects_of_its_includer() {
    let folder = Folder::new(&[
        (
            "rooms",
            ":- sorts room. :- variables R :: room.
            :- constants at :: inertialFluent(room); moves :: additiveFluent(0..most); go(room) :: exogenousAction.
            go(R) causes at = R. go(R) increments moves by 1.",
        ),
        (
            "trip",
            ":- macros most -> 2. :- include rooms. :- objects hall, attic :: room. :- show at.
            :- query maxstep :: 0..3; 0: at = hall, moves = 0; maxstep: at = attic.",
        ),
    ]);
    assert_eq!(
        folder.run("plan trip").transcript(),
        "Shortest plan: 1 step\n  1. go(attic)  at = attic\n[exit status 0]"
    );
    assert_eq!(folder.run("check rooms --json").json()["diagnostics"][0]["code"], "fragment");
    assert_eq!(folder.run("plan rooms --length 1 --json").json()["outcome"], "invalid-input");
}

#[test]
fn objects_with_arguments_may_come_in_any_order() {
    let text = ":- sorts peg; slot; place >> shelf.
:- objects near(place) :: spot; top(slot) :: shelf; on(peg) :: slot; a :: peg; floor :: place.
:- sorts spot.
:- constants at :: inertialFluent(spot).
:- query maxstep :: 0.";
    assert_eq!(plans("", text), 2);
}

#[test]
fn a_negated_default_leaves_none_possible() {
    let text = ":- constants p :: sdFluent(boolean*). default -p. default p = none. :- query maxstep :: 0.";
    assert_eq!(plans("", text), 2);
}

#[test]
fn a_rule_file_has_no_actions() {
    let result = json("models - --language aspmt", ":- constants p :: boolean; a :: exogenousAction.\np.");
    assert_eq!(
        (&result["outcome"], &result["diagnostics"][0]["code"]),
        (&json!("invalid-input"), &json!("unsupported"))
    );
}

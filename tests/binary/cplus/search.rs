//! The state search on causal laws: what only it answers, and what it leaves to clingo.

use serde_json::{Value, json};

use crate::cli::json;

const LAMP: &str = ":- constants lit :: inertialFluent; press :: exogenousAction. press causes lit.\n";

fn search(options: &str, text: &str) -> Value {
    json(&format!("plan - --engine search {options}"), text)
}

/// The search refuses the theory with these `words`, and `auto` has clingo's plan of this `length`.
#[track_caller]
fn assert_left_to_clingo(text: &str, words: &str, length: u32) {
    let refused = search("", text);
    assert_eq!(refused["outcome"], "invalid-input");
    assert!(refused["diagnostics"].to_string().contains(words), "{refused}");
    let result = json("plan -", text);
    assert_eq!((&result["engine"], &result["length"]), (&json!("asp"), &json!(length)));
}

#[test]
fn a_long_plan_is_found_and_known_to_be_shortest() {
    let result = json("plan benchmarks/cplus/towers.cp -c disks=7", "");
    assert_eq!((&result["length"], &result["shortest"]), (&json!(127), &json!(true)));
}

#[test]
fn numbered_conditions_that_conflict_leave_no_plan_of_any_length() {
    let text = format!("{LAMP}:- query 1: lit; 2: -lit.");
    for engine in ["search", "asp"] {
        assert_eq!(json(&format!("plan - --engine {engine}"), &text)["outcome"], "unsolvable");
    }
}

#[test]
fn a_range_with_a_lower_end_says_nothing_of_shorter_plans() {
    let query = |conditions| format!("{LAMP}:- query maxstep :: 3..infinity; {conditions}.");
    let result = search("", &query("0: -lit; maxstep: lit"));
    assert_eq!((&result["length"], &result["shortest"]), (&json!(3), &json!(false)));
    let result = search("", &query("0: lit; maxstep: -lit"));
    assert_eq!(result["outcome"], "none-within-bound");
    assert_eq!(result["message"], "there is no plan of 3 steps or more");
}

#[test]
fn a_condition_on_several_times_is_left_to_clingo() {
    assert_left_to_clingo(&format!("{LAMP}:- query (0: -lit) & (maxstep: lit)."), "one numbered state", 1);
    assert_left_to_clingo(&format!("{LAMP}:- query 0: -lit; maxstep-1: lit."), "`maxstep-1: lit`", 2);
}

#[test]
fn too_many_ways_to_act_are_left_to_clingo() {
    let text = format!("{LAMP}:- sorts key. :- objects 1..20 :: key. :- constants tap(key) :: exogenousAction.");
    assert_left_to_clingo(&(text + ":- query 0: -lit; maxstep: lit."), "more than 100,000 transitions", 1);
}

#[test]
fn real_numbers_are_refused() {
    let refused = json("plan examples/cplus/car.cp --engine search", "");
    assert!(refused["diagnostics"].to_string().contains("which the state search cannot list"), "{refused}");
}

#[test]
fn the_heuristics_lead_through_more_states_than_could_be_listed() {
    let text = ":- sorts lamp. :- objects 1..40 :: lamp. :- variables L :: lamp.
        :- constants lit(lamp) :: inertialFluent; press(lamp) :: exogenousAction.
        press(L) causes lit(L). noconcurrency.
        :- query 0: -lit(L); maxstep: lit(L).";
    let result = search("", text);
    assert_eq!((&result["length"], &result["shortest"]), (&json!(40), &json!(true)));
}

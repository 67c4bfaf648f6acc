//! Reasons name the law that is really behind a value or a failure, and the lengths for which they hold.

use crate::debugger::{blames, debug};

const RAIN: &str = ":- constants wet :: inertialFluent; rain :: exogenousAction.\nrain causes wet.\n";

/// The outcome's message, and the first reason.
fn told(query: &str, options: &str) -> [String; 2] {
    let result =
        debug(&format!("plan domain --explain 100 --json {options}"), &format!("{RAIN}:- query {query}."), "").json();
    [&result["message"], &result["reasons"][0]["message"]].map(|text| text.as_str().unwrap_or_default().to_owned())
}

#[test]
fn conditions_on_numbered_times_conflict_at_every_length() {
    for (maxstep, options) in [("2", ""), ("3..5", ""), ("2", "--length 4"), ("2", "--max-length 1")] {
        let [_, reason] = told(&format!("maxstep :: {maxstep}; 0: -wet; 1: rain; 2: -wet"), options);
        assert_eq!(reason, "the goals `1: rain` and `2: -wet` cannot hold together");
    }
    assert_eq!(
        told("maxstep :: 2; 30: rain; 31: -wet", "")[1],
        "the goals `30: rain` and `31: -wet` cannot hold together"
    );
}

#[test]
fn a_conflict_with_the_last_state_is_told_for_the_lengths_asked() {
    for (maxstep, options, lengths) in [
        ("2", "", "exactly 2 steps"),
        ("3..5", "", "3 to 5 steps"),
        ("0..5", "", "at most 5 steps"),
        ("2", "--length 4", "exactly 4 steps"),
        ("3..5", "--max-length 2", "at most 2 steps"),
    ] {
        let conflict = "the goals `1: rain` and `-wet` cannot hold together";
        assert_eq!(
            told(&format!("maxstep :: {maxstep}; 0: -wet; 1: rain; maxstep: -wet"), options),
            [
                format!("there is no plan of {lengths}"),
                format!("{conflict} in {lengths}, and a few more steps would not help")
            ]
        );
    }
}

#[test]
fn a_stamp_past_the_bound_is_blamed_on_the_bound() {
    assert_eq!(
        told("maxstep :: 2; 0: -wet; 20: rain", "")[1],
        "only the bound is in the way: the shortest plan has 21 steps"
    );
}

#[test]
fn a_plan_that_is_too_short_for_a_range_is_not_denied() {
    let domain = format!("{RAIN}nonexecutable true if wet.\n:- query maxstep :: 3..5; 0: -wet; maxstep: wet.");
    let result = debug("plan domain --after steps --json", &domain, "rain").json();
    assert_eq!(result["message"], "no plan of 3 to 5 steps goes on from the 1 step given");
}

#[test]
fn a_constraint_on_the_next_state_is_no_precondition() {
    let domain = ":- constants g, q :: inertialFluent; a :: exogenousAction.
a causes g. a causes -q.
caused false if q after a.
nonexecutable a if -g.
:- query 0: -g & q; maxstep: g.";
    blames(domain, "", "nonexecutable", "`a` cannot be done if `-g`, which is always so");
}

#[test]
fn a_circle_of_laws_does_not_hide_the_law_that_starts_it() {
    let domain = ":- constants p, q, r :: inertialFluent; a :: exogenousAction.
caused p if q.
caused q if p.
caused q if r.
a causes r.
:- query 0: -p & -q & -r; maxstep: p.";
    let told = debug("why domain --plan steps --fluent p", domain, "a").output;
    assert!(told.contains("`q` is true after step 1 by this law, which applies if `r`"), "{told}");
}

#[test]
fn a_choice_that_an_action_opens_is_told_with_that_action() {
    let domain = ":- variables V :: 1..2. :- constants c :: inertialFluent(1..2); roll :: exogenousAction.
roll may cause c = V.
:- query 0: c = 1; maxstep: c = 2.";
    let told = debug("why domain --plan steps --fluent c", domain, "roll").output;
    assert!(told.contains("by choice: this law allows any value after `roll`"), "{told}");
}

#[test]
fn an_action_that_needs_a_cause_is_told_with_its_law() {
    let domain = ":- constants p :: inertialFluent; a :: abAction.\ncaused a if p.\n:- query 0: -p.";
    let told = debug("validate domain --plan steps", domain, "a").output;
    assert!(told.contains("domain:2: `a` is caused only if `p`"), "{told}");
}

/// The messages for a step that cannot be done.
fn obstacles(domain: &str, step: &str) -> Vec<String> {
    let reasons = debug("validate domain --plan steps --json", domain, step).json()["reasons"].take();
    reasons.as_array().unwrap().iter().map(|reason| reason["message"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn the_laws_of_an_action_that_is_not_done_are_not_blamed() {
    let uncaused = ":- constants p :: simpleFluent; a :: exogenousAction. a causes p. a causes -p.";
    assert_eq!(obstacles(uncaused, "(nothing)"), ["no law, default or inertia gives `p` a value after the step"]);
    let linked =
        ":- constants p :: inertialFluent; a :: exogenousAction; b :: abAction. a causes p. b causes -p. a causes b.";
    assert_eq!(obstacles(linked, "b"), ["`b` is caused only if `a`"]);
    assert_eq!(obstacles(linked, "a")[0], "this law causes `b` if `a`");
    let sum = ":- constants n :: additiveFluent(0..5); a, b :: exogenousAction.
        a increments n by 2. b decrements n by 2. :- query 0: n = 0.";
    assert!(obstacles(sum, "b").iter().all(|message| !message.contains("no law")));
}

#[test]
fn each_clash_in_a_chain_is_whole() {
    let domain =
        ":- constants p :: inertialFluent; a, b :: exogenousAction. a causes p.\nb causes p.\ncaused -p after -p.
:- query maxstep :: 0..2; 0: -p; maxstep: p.";
    let told = debug("plan domain --explain 100", domain, "").output;
    assert_eq!(told.matches("this law causes `-p` after `-p`").count(), 2, "{told}");
}

#[test]
fn a_value_that_a_constraint_forces_is_no_choice() {
    let told = debug("why domain --fluent p", ":- constants p :: inertialFluent. constraint p.", "").output;
    assert!(told.contains("as no other value fits"), "{told}");
}

#[test]
fn the_stepper_names_a_hidden_action() {
    let told = debug("step domain", ":- constants h :: exogenousAction. :- hide h. nonexecutable h.", "").output;
    assert!(told.contains("`h` cannot be done") && told.matches("(nothing)").count() == 1, "{told}");
}

#[test]
fn an_abnormality_that_nothing_causes_is_no_dead_action() {
    let domain = ":- constants p :: inertialFluent; a :: exogenousAction. a causes p unless ab.";
    assert_eq!(debug("check --deep domain --json", domain, "").json()["diagnostics"], serde_json::json!([]));
}

#[test]
fn one_instance_of_a_law_is_not_passed_off_as_the_only_one() {
    let declarations = "% language: bc+
        :- variables X :: 1..2. :- constants p(1..2) :: inertialFluent; q :: sdFluent; a :: abAction.\n";
    let domain = format!("{declarations}default ~q. {{a}} if p(X).\nq if p(X).\n:- query 0: ~p(X); maxstep: q.");
    blames(&domain, "", "q if p(X)", "in one case it needs `p(1)`");
    let result = debug("validate domain --plan steps --json", &domain, "a").json();
    assert_eq!(
        result["reasons"][0]["message"],
        "`a` has alternative conditions, and none holds: it is caused if `p(1)`"
    );
    assert_eq!(result["reasons"][1]["message"], "or it is caused if `p(2)`");
}

#[test]
fn a_default_is_not_said_to_prevent_another() {
    let domain = "% language: bc+
        :- constants q :: sdFluent; m :: inertialFluent. default ~q.
        default q if m.
        impossible ~q & m.
        :- query 0: m; maxstep: ~q.";
    blames(domain, "", "impossible", "this law forbids `~q` if `m`, which is always so");
    assert!(!debug("plan domain --explain 100", domain, "").output.contains("causes `q`"));
}

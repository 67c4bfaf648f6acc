//! The reasons for no plan speak of the lengths that were asked for, or of none if they hold for all.

use crate::debugger::debug;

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

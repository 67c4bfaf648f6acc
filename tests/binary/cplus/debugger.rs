//! The debugger on C+: the examples, and broken copies of them.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::debugger::{blames, broken, debug};
use crate::example;

const RIVER: &str = "cplus/river.cp";
const LIFT: &str = "cplus/lift.cp";

const LAMP: &str = ":- constants on :: inertialFluent; lit :: sdFluent; wind :: simpleFluent;
    press, kick :: exogenousAction.
exogenous wind.
default -lit.
caused lit if on.
press causes on.
";

fn validate(domain: &str, options: &str, steps: &str) -> Value {
    debug(&format!("validate domain --plan steps --json {options}"), domain, steps).json()
}

#[test]
fn a_dropped_law_is_blamed_on_its_fluent() {
    let domain = broken(LIFT, "enter(P) causes inside(P).", "");
    blames(&domain, "", "inside(person) ::", "nothing causes `inside(ann)`");
    blames(&broken(LIFT, "weight(bob) = 3.", ""), "", "weight(person) ::", "gives `weight(bob)` a value");
    blames(
        &broken(LIFT, ":: inertialFluent;", ":: simpleFluent;"),
        "",
        "inside(person) ::",
        "no law, default or inertia gives",
    );
    blames(&broken(RIVER, "row causes at(C)", "% "), "", "at(thing) ::", "`at(goat)` stays near by inertia");
}

#[test]
fn a_flipped_literal_is_blamed_on_its_law() {
    let domain = broken(LIFT, "enter(P) if inside(P)", "enter(P) if -inside(P)");
    blames(&domain, "", "nonexecutable enter(P)", "`enter(ann)` cannot be done");
    blames(&broken(RIVER, "at(C) \\= at(farmer)", "at(C) = at(farmer)"), "", "nonexecutable row", "this law");
    blames(&broken(RIVER, "-alone(wolf", "alone(wolf"), "", "constraint", "no state can be the first");
}

#[test]
fn a_wrong_name_is_blamed_on_the_fluent_that_was_meant() {
    let domain = broken(LIFT, "enter(P) causes inside(P)", "enter(P) causes inside(ann)");
    blames(&domain, "", "inside(person) ::", "nothing causes `inside(bob)`");
}

#[test]
fn bounds_and_goals_that_exclude_each_other_are_named() {
    blames(&example(RIVER), "--max-length 3", "maxstep: at(T)", "the shortest plan has 7 steps");
    blames(&example(RIVER), "--query other_start", "0: at(T) = near & row", "`0: row` and `0: load \\= goat`");
    let domain = broken(LIFT, "0..maxAdditive", "0..8");
    blames(&domain, "", "maxstep: floor", "`inside(ann)`, `inside(bob)` and `inside(cy)` cannot hold together");
}

#[test]
fn a_printed_plan_validates_with_or_without_hidden_actions() {
    for domain in [example(RIVER), example(LIFT), example(RIVER) + ":- hide load.", example(LIFT) + ":- hide all."] {
        for form in ["", "--json"] {
            let printed = debug(&format!("plan domain {form}"), &domain, "").output;
            assert_eq!(validate(&domain, "", &printed)["outcome"], "valid", "{printed}");
        }
    }
}

#[test]
fn without_an_initial_fact_a_plan_works_only_sometimes() {
    let steps = "up\nenter(ann), enter(bob), enter(cy)";
    assert_eq!(validate(&example(LIFT), "", steps)["always"], true);
    let domain = broken(LIFT, "0: floor = 0 & ", "0: ");
    assert_eq!(validate(&domain, "", steps)["always"], false);
    let cause = debug("why domain --plan steps --fluent floor --step 0", &domain, steps).output;
    assert!(cause.contains("`floor` is 0 initially by choice"), "{cause}");
}

#[test]
fn conditions_on_numbered_steps_and_states_bind_a_plan() {
    let domain = format!("{LAMP}:- query maxstep :: 2..3; 0: -on; 1: -lit & wind & kick; maxstep: lit.");
    let outcomes = ["press\nkick", "kick\npress", "press", "kick\nkick, press"];
    let outcomes = outcomes.map(|steps| validate(&domain, "", steps)["outcome"].clone());
    assert_eq!(outcomes, ["invalid-plan", "invalid-plan", "invalid-plan", "valid"]);
    assert_eq!(debug("plan domain --after steps --json", &domain, "press").json()["outcome"], "none-within-bound");
    assert_eq!(debug("plan domain --after steps --json", &domain, "kick\nkick").json()["length"], 3);
}

#[test]
fn failures_for_people() {
    let cases = [
        (RIVER, "row, load = wolf"),
        (RIVER, "row"),
        (RIVER, "row, load = goat\nrow, load = wolf"),
        (RIVER, "row, load = goat, load = wolf"),
        (LIFT, "enter(ann), up"),
        (LIFT, "up, override"),
        (LIFT, "forced"),
    ];
    let transcript = |(name, steps)| debug("validate domain --plan steps", &example(name), steps).transcript();
    insta::assert_snapshot!(cases.map(transcript).join("\n\n"));
}

#[test]
fn values_and_choices_for_people() {
    let lamp = format!("{LAMP}:- query 0: -on; maxstep: lit.");
    let lift = example(LIFT);
    let cases = [
        ("why domain --plan steps --fluent lit", &lamp, "press\nkick\nkick"),
        ("why domain --plan steps --fluent lit", &lamp, "kick"),
        ("why domain --plan steps --fluent load", &lift, "enter(ann), enter(cy)\nup"),
        ("step domain --plan steps", &example(RIVER), "row, load = goat"),
    ];
    insta::assert_snapshot!(
        cases.map(|(command, domain, steps)| debug(command, domain, steps).transcript()).join("\n\n")
    );
    assert!(debug("why domain --plan steps --fluent wind", &lamp, "kick").output.contains("it is exogenous"));
}

#[test]
fn the_deep_checks_start_from_every_state_if_there_is_no_query() {
    let found = |domain: &str| {
        let result = debug("check domain --deep --budget 100 --json", domain, "").json();
        let checks = result["checks"].as_array().unwrap().iter().filter(|check| check["verdict"] != "passed");
        checks.map(|check| check["check"].as_str().unwrap().to_owned()).collect_vec()
    };
    assert_eq!([found(&example(RIVER)), found(&example(LIFT))].concat(), [""; 0]);
    assert_eq!(found(LAMP), ["nondeterministic"]);
    assert_eq!(found(&format!("{LAMP}caused on if lit & -on.")), ["nondeterministic", "dead-law"]);
    let clashing = format!("{LAMP}kick causes on. kick causes -on.");
    assert_eq!(found(&clashing), ["dead-action", "no-successor", "nondeterministic"]);
}

#[test]
fn what_is_not_finite_or_has_no_time_is_declined() {
    for domain in [&example("cplus/car.cp"), ":- constants p :: boolean.\ncaused p."] {
        let result = debug("check domain --deep --json", domain, "").json();
        assert_eq!((&result["outcome"], &result["checks"]), (&json!("ok"), &json!([])));
        assert!(result["message"].as_str().unwrap().contains("do not apply"), "{result}");
        assert!(debug("step domain", domain, "").transcript().contains("takes only finite C+"));
    }
}

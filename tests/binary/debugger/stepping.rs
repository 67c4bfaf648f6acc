//! `actlang why`, `actlang step` and `plan --after`.

use itertools::Itertools;
use serde_json::{Value, json};

use super::{COIN, debug};
use crate::{example, repository};

#[test]
fn a_value_leads_to_its_law_its_default_or_inertia() {
    let why = |name, steps, options| {
        debug(&format!("why domain --plan steps --fluent {options}"), &example(name), steps).transcript()
    };
    let moves = "move(c, table)\nmove(a, b)";
    let walk = "goto(back)\nopen(back)\ncross(back)";
    let transcripts = [
        why("b/blocks.act", moves, "covered(b)"),
        why("b/blocks.act", moves, "on(c,a)"),
        why("b/blocks.act", moves, "on(a,c) --step 0"),
        why("defaults/building.act", walk, "alarm"),
        why("bmv/rover.act", "drive\nsunbathe\nsunbathe", "km"),
        why("bmv/rover.act", "drive", "charg"),
        why("bmv/rover.act", "drive", "charge --step 2"),
    ];
    insta::assert_snapshot!(transcripts.join("\n\n"));
}

#[test]
fn a_step_shows_what_can_be_done_and_why_the_rest_cannot() {
    insta::assert_snapshot!(
        debug("step domain --plan steps", &example("bmv/rover.act"), "drive\ndrive\ndrive\nsunbathe").transcript()
    );
}

#[test]
fn a_saved_state_picks_the_outcome() {
    assert_eq!(debug("step domain --plan steps --json", COIN, "toss").json()["plans"].as_array().unwrap().len(), 2);
    for (coin, length) in [(0, 3), (1, 2)] {
        let steps = json!({"steps": [{"toss": true}], "states": [{}, {"coin": coin}]}).to_string();
        let result = debug("step domain --plan steps --json", COIN, &steps).json();
        assert_eq!(result["actions"][1]["executable"], coin == 1);
        assert_eq!(debug("plan domain --after steps --json", COIN, &steps).json()["length"], length);
    }
}

#[test]
fn a_plan_goes_on_from_given_steps_and_pays_for_them() {
    let after = |name, steps, options| {
        debug(&format!("plan domain --after steps --json {options}"), &example(name), steps).json()
    };
    let result = after("b/blocks.act", "move(c, table)\nmove(a, b)", "");
    assert_eq!((&result["length"], &result["plans"][0]["steps"][1]), (&json!(5), &json!({"move(a,b)": true})));
    assert_eq!(after("b/river.act", "row_alone", "")["outcome"], "unsolvable");
    assert_eq!(after("bmv/rover.act", "drive\ndrive\ndrive\nswap", "-c budget=11")["length"], 7);
    assert_eq!(after("bmv/rover.act", "drive\ndrive\ndrive\nswap", "-c budget=10")["outcome"], "unsolvable");
    assert_eq!(after("bmv/rover.act", "swap", "")["step"], 1);
}

#[test]
fn a_plan_goes_on_from_more_states_than_can_be_listed() {
    let domain = "fluent(f(I)) :- between(1, 12, I).
fluent(g). action(a). action(b). executable(a, []).
executable(b, Fs) :- findall(f(I), between(1, 12, I), Fs).
causes(b, g, []). initially(neg(g)). goal(g).";
    let result = debug("plan domain --after steps --json", domain, "a").json();
    assert_eq!(result["plans"][0]["steps"], serde_json::json!([{"a": true}, {"b": true}]));
}

fn situation(domain: &str, steps: &str) -> Value {
    debug("step domain --plan steps --json", domain, steps).json()
}

/// The names of the actions at these positions.
fn actions<'a>(situation: &'a Value, positions: &Value) -> Vec<&'a str> {
    let name = |position: &Value| situation["actions"][position.as_u64().unwrap() as usize]["action"].as_str().unwrap();
    positions.as_array().unwrap().iter().map(name).collect()
}

#[test]
fn each_action_that_cannot_be_done_is_in_one_of_a_few_groups() {
    let result = situation(&std::fs::read_to_string(repository().join("benchmarks/b/blocks-16.act")).unwrap(), "");
    let groups = result["blocked"].as_array().unwrap();
    let summaries = groups.iter().map(|group| group["summary"].as_str().unwrap()).collect_vec();
    assert_eq!(summaries, ["228 actions", "12 actions"]);
    let grouped = groups.iter().flat_map(|group| actions(&result, &group["actions"])).sorted().collect_vec();
    let blocked = result["actions"].as_array().unwrap().iter().filter(|action| action["executable"] == false);
    assert_eq!(grouped, blocked.map(|action| action["action"].as_str().unwrap()).sorted().collect_vec());
    assert_eq!(result.get("parts"), None);
}

#[test]
fn a_group_has_the_reason_that_its_actions_share() {
    let step = |name, steps| debug("step domain --plan steps", &example(name), steps).transcript();
    let transcripts = [
        step("b/blocks.act", ""),
        step("b/river.act", "row_alone"),
        step("al/courier.al", ""),
        step("functional/hanoi.act", ""),
    ];
    insta::assert_snapshot!(transcripts.join("\n\n"));
}

#[test]
fn every_alternative_condition_is_given() {
    let domain = "fluent key, card, code, guard. action enter.
enter executable_if key, -guard.
enter executable_if card.
enter executable_if code.
initially -key, -card, -code, guard. goal key.";
    let result = situation(domain, "");
    let reasons = result["actions"][0]["reasons"].as_array().unwrap().iter().map(|reason| &reason["message"]);
    assert_eq!(
        reasons.collect_vec(),
        [
            "`enter` has alternative conditions: it needs `card`, but `card` is false",
            "or it needs `code`, but `code` is false",
            "or it needs `key` and `-guard`, but `key` is false, `guard` is true",
        ]
    );
}

#[test]
fn concurrent_actions_are_offered_one_by_one() {
    let lift = example("cplus/lift.cp");
    let result = situation(&lift, "");
    assert_eq!(
        actions(&result, &result["parts"]),
        ["enter(ann)", "enter(bob)", "enter(cy)", "up", "override", "forced"]
    );
    assert_eq!(actions(&result, &result["blocked"][0]["actions"]), ["leave(ann)", "leave(bob)", "leave(cy)"]);
    insta::assert_snapshot!(debug("step domain", &lift, "").transcript());
}

#[test]
fn an_action_that_needs_company_is_not_blocked_though_its_steps_are_not_listed() {
    let cplus = ":- variables N :: 1..9. :- constants a(1..9), last, never :: exogenousAction; f :: inertialFluent.
nonexecutable last if -a(N). nonexecutable never if -f. :- query 0: -f; maxstep: f.";
    let functional = "sort n = {1..9}. var N : n. fluent f : boolean = false.
action a : n -> boolean = false. action last : boolean = false. action never : boolean = false.
:- last, not a(N). :- never, not f. goal f.";
    for domain in [cplus, functional] {
        let result = situation(domain, "");
        assert_eq!(result["allListed"], false);
        assert!(actions(&result, &result["parts"]).contains(&"last"), "{}", result["parts"]);
        assert_eq!(actions(&result, &result["blocked"][0]["actions"]), ["never"]);
    }
}

#[test]
fn a_condition_is_spelt_as_the_file_spells_it() {
    let reason = |domain: &str| situation(domain, "")["actions"][0]["reasons"][0]["message"].clone();
    for negated in ["-on(a, b)", "¬on(a, b)", "neg(on(a, b))", "mneg(on(a, b))"] {
        let domain = format!("fluent(on(a, b)). action(go). executable(go, [{negated}]). initially(on(a, b)).");
        assert_eq!(reason(&domain), format!("`go` needs `{}`, but `on(a,b)` is true", negated.replace(' ', "")));
    }
    for (less, equal) in [("lt", "eq"), ("<", "=")] {
        let domain = format!("fluent(n, 0, 3). action(go). executable(go, [n {less} 2]). initially(n {equal} 3).");
        assert_eq!(reason(&domain), format!("`go` needs `n {less} 2`, but `n` is 3"));
    }
}

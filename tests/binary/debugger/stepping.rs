//! `actlang why`, `actlang step` and `plan --after`.

use serde_json::json;

use super::{COIN, debug};
use crate::example;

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

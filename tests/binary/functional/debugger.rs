//! The debugger, on the examples and on broken copies of them.

use itertools::Itertools;
use serde_json::json;

use crate::debugger::{blames, broken, debug};
use crate::example;

const BLOCKS: &str = "functional/blocks.fal";
const HANOI: &str = "functional/hanoi.act";
const PUZZLE: &str = "functional/puzzle.act";

/// The missing prime lets the action decide `lit` in its own state.
const LAMP: &str = "fluent lit : boolean = false.\naction press : boolean = false.\nlit :- press.\ngoal lit.\n";

#[test]
fn a_dropped_rule_is_missed() {
    blames(&broken(BLOCKS, "loc'(B) = move(B).", ""), "", "loc : block", "no rule changes `loc`");
    blames(
        &broken(HANOI, "top'(source) = loc(top(source)).", ""),
        "",
        "fluent top",
        "`top(p1)` takes only the value `1`",
    );
    blames(&broken(HANOI, "source = P :- move(P) = Q.", ""), "", "event source", "no rule makes `source` happen");
}

#[test]
fn a_flipped_literal_is_blamed() {
    blames(&broken(BLOCKS, ":- move(B) = B.", ":- move(B) != B."), "", ":- move(B) != B", "given `move(a) = b`");
    blames(&broken(HANOI, "size(loc(D)) < size(D)", "size(loc(D)) > size(D)"), "", ":- size", "violated in state 0");
}

#[test]
fn a_wrong_name_is_traced() {
    blames(&broken(HANOI, "dest = Q", "dest = P"), "", "top'(dest)", "`top(p1)` gets two values");
    blames(&broken(PUZZLE, "move = left", "move = right"), "", "hole_col - 1", "never fires");
}

#[test]
fn a_missing_initial_fact_is_named() {
    blames(&broken(PUZZLE, ", hole_row = 3", ""), "", "fluent hole_row", "nothing gives `hole_row` an initial value");
}

#[test]
fn goals_that_conflict_and_a_bound_that_is_too_low() {
    blames(
        &broken(BLOCKS, "loc(b) = c.", "loc(b) = a."),
        "",
        "goal",
        "`loc(a) = b` and `loc(b) = a` cannot hold together",
    );
    let result = debug("plan domain --max-length 3 --explain 100 --json", &example(HANOI), "").json();
    let messages = result["reasons"].as_array().unwrap().iter().map(|reason| &reason["message"]).collect_vec();
    assert_eq!(messages, ["only the bound is in the way: the shortest plan has 7 steps"]);
}

#[test]
fn what_plan_prints_validates() {
    let by_default = "fluent x : {0..2} = 0. action rest : boolean = true. x' = x + 1 :- not rest. goal x = 2.";
    let unwritten = "fluent x : {0..2} = 0. action rest : boolean. x' = x + 1 :- not rest. goal x = 2.";
    let chosen = "s : {1..3}. s in {1..3}. fluent n : integer = 0. action a : {-1}. n' = n + s * a. goal n = -4.";
    let backward = "fluent x : {0..2} = 0. event e : {0..2}. action a : {1}. x' = x + a. e = x'. goal x = 2.";
    let written = [by_default, unwritten, chosen, backward, LAMP].map(str::to_owned);
    for domain in [BLOCKS, HANOI, PUZZLE].map(example).into_iter().chain(written) {
        for format in ["", " --json"] {
            let plan = debug(&format!("plan domain{format}"), &domain, "").output;
            let run = debug("validate domain --plan steps", &domain, &plan);
            assert_eq!(run.status, 0, "{plan}\n{}", run.transcript());
        }
    }
}

#[test]
fn a_failing_plan_names_the_step_and_the_rules() {
    let forced = "fluent x : {0..3} = 0.\naction a : {1, 2}.\nx' = x + a.\na = 1 :- x = 0.\ngoal x = 2.";
    let restless = "fluent x : {0..3} = 0.\nevent e : boolean = false.\naction a : {1}.\nx' = x + a.\ne :- a = 1.\n\
                    :- x = 1, not e.\ngoal x > 0.";
    let cases = [
        (example(HANOI), "move(p1) = p3\nmove(p1) = p3"),
        (example(HANOI), "move(p1) = p2, move(p1) = p3"),
        (example(BLOCKS), "move(c) = table, move(b) = table"),
        (example(BLOCKS), "move(c) = table\n(nothing)"),
        (example(PUZZLE), "move = down"),
        (forced.to_owned(), "a = 2"),
        (restless.to_owned(), "a = 1"),
        (LAMP.to_owned(), "(nothing)"),
    ];
    let validate = |(domain, steps): (String, _)| debug("validate domain --plan steps", &domain, steps).transcript();
    insta::assert_snapshot!(cases.map(validate).join("\n\n"));
}

#[test]
fn a_value_leads_to_its_rule_its_default_or_inertia() {
    let why = |name, steps, fluent| {
        debug(&format!("why domain --plan steps --fluent {fluent}"), &example(name), steps).transcript()
    };
    let transcripts = [
        why(HANOI, "move(p1) = p3\nmove(p1) = p2", "top(p3)"),
        why(HANOI, "move(p1) = p3", "size(2)"),
        why(HANOI, "move(p1) = p3", "source"),
        why(BLOCKS, "move(b) = c", "covered(c)"),
        why(BLOCKS, "move(b) = c", "loc(a)"),
    ];
    insta::assert_snapshot!(transcripts.join("\n\n"));
}

#[test]
fn stepping_and_planning_on() {
    insta::assert_snapshot!(debug("step domain --plan steps", &example(PUZZLE), "move = up").transcript());
    let after = |domain: &str, steps| debug("plan domain --after steps --json", domain, steps).json();
    let result = after(&example(HANOI), "move(p1) = p2\nmove(p2) = p3");
    assert_eq!((&result["length"], &result["plans"][0]["steps"][1]), (&json!(8), &json!({"move(p2)": "p3"})));
    assert_eq!(
        after("fluent x : {0..3} = 0. action a : {1, 2}. x' = x + a. goal x = 1.", "a = 2")["outcome"],
        "unsolvable"
    );
    assert_eq!(after(LAMP, "(nothing)")["length"], 2);
}

#[test]
fn a_saved_state_picks_the_outcome_and_stays_text() {
    let coin = "fluent side : {heads, tails}. action toss : boolean = false. side' in {heads, tails} :- toss. goal side = heads.";
    let outcomes = |side: &str| {
        let steps = json!({"steps": [{"toss": true}], "states": [{}, {"side": side}]}).to_string();
        debug("step domain --plan steps --json", coin, &steps).json()["plans"].as_array().unwrap().len()
    };
    assert_eq!(["tails", "no such side", "not"].map(outcomes), [1, 2, 2]);
}

#[test]
fn deep_checks() {
    let codes = |domain: &str| {
        let result = debug("check domain --deep --budget 100 --json", domain, "").json();
        result["diagnostics"]
            .as_array()
            .unwrap()
            .iter()
            .map(|diagnostic| diagnostic["code"].as_str().unwrap())
            .sorted()
            .join(" ")
    };
    assert_eq!(codes(&example(HANOI)), "constant-fluent dead-action no-successor");
    let sound = "fluent x : {0..2} = 0. action a : {1}. x' = x + a. goal x = 2.";
    assert_eq!(codes(sound), "");
    assert_eq!(codes(&format!("{sound} x' = 0 :- x > 2.")), "dead-law");
    assert_eq!(codes(&format!("{sound} fluent y : {{0, 1}} = 0. y' in {{0, 1}} :- a = 1.")), "nondeterministic");

    let timeless = debug("check domain --deep", &example("functional/sets.act"), "");
    assert!(timeless.status == 0 && timeless.transcript().contains("nothing deep to check"));
    let refused = debug("check domain --deep", LAMP, "").transcript();
    assert!(refused.contains("`lit` has no prime here") && refused.contains("domain:3"), "{refused}");
}

#[test]
fn a_conflict_is_told_for_the_length_asked() {
    let domain = broken(BLOCKS, "loc(b) = c.", "loc(b) = a.");
    blames(&domain, "--length 2", "goal", "together in exactly 2 steps, and a few more steps would not help");
}

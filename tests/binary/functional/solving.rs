//! Models and plans, and the reasons when there are none.

use serde_json::{Value, json};

use crate::cli::{json, run};

fn count(result: &Value, key: &str) -> usize {
    result[key].as_array().unwrap_or_else(|| panic!("{result}")).len()
}

#[test]
fn the_papers_examples() {
    assert_eq!(count(&json("models examples/functional/hamilton.act --all", ""), "models"), 6);
    assert_eq!(count(&json("models examples/functional/hamilton.act --all -c n=5", ""), "models"), 24);
    assert_eq!(count(&json("models examples/functional/sets.act --all", ""), "models"), 4);
    let hanoi = json("plan examples/functional/hanoi.act --all", "");
    assert_eq!((&hanoi["length"], count(&hanoi, "plans")), (&json!(7), 1));
    let puzzle = json("plan examples/functional/puzzle.act", "");
    assert_eq!((&puzzle["length"], &puzzle["plans"][0]["states"][8]["board(3,3)"]), (&json!(8), &json!("empty")));
}

#[test]
fn the_search_finds_long_plans_and_proves_that_there_is_none() {
    assert_eq!(json("plan examples/functional/hanoi.act -c n=5 --engine search", "")["length"], 31);
    let odd = "fluent x : {0..199} = 0. action add : {2, 4}. x' = (x + add) mod 200. goal x = 7.";
    assert_eq!(json("plan - --explain 0", odd)["outcome"], "unsolvable");
}

#[test]
fn answers_are_shown_as_values_of_functions() {
    let transcripts = ["plan examples/functional/blocks.fal", "models examples/functional/hamilton.act -c n=2"];
    insta::assert_snapshot!(transcripts.map(|arguments| run(arguments, "").transcript()).join("\n\n"));
}

#[test]
fn the_papers_symbols_and_implied_sorts() {
    let text = "sort node = {1, ..., 3}.
arc : node × node → boolean = false.
next : node → node ∪ {none} = none.
arc(X, X + 1).
next(X) ∈ {Y | arc(X, Y)} ∩ [1, 3] ← X ≤ 2.
⊥ ← ¬arc(X, next(X)), X ≠ 3.";
    let result = json("models - --all", text);
    let next = ["next(1)", "next(2)", "next(3)"].map(|name| &result["models"][0][name]);
    assert_eq!((count(&result, "models"), json!(next)), (1, json!([2, 3, "none"])));
}

#[test]
fn defaults_hold_initially_for_fluents_and_always_for_events() {
    let text = "fluent level : {0..9} = 0. event ring : {0..4} = 0. action fill : {0..2} = 0.
level' = level + fill. ring' = 3 :- level = 0, fill > 0. fill in {2}. goal level = 4.";
    let plan = &json("plan -", text)["plans"][0];
    assert_eq!(plan["steps"], json!([{"fill": 2}, {"fill": 2}]));
    assert_eq!(plan["states"], json!([{"level": 0, "ring": 0}, {"level": 2, "ring": 3}, {"level": 4, "ring": 0}]));
}

#[test]
fn a_constraint_on_actions_spares_the_last_state() {
    let text = "fluent x : {0..9} = 0. action add : {1, 2}. x' = x + add. :- unknown(add). goal x = 3.";
    assert_eq!(count(&json("plan - --length 3 --all", text), "plans"), 1);
}

#[test]
fn a_false_action_is_not_done() {
    let text = "fluent x : {0..3} = 0. action up : boolean. action hum : boolean. x' = x + 1 :- up. goal x = 2.";
    assert_eq!(count(&json("plan - --all", text), "plans"), 4);
}

#[test]
fn reasons_name_the_function_and_its_rules() {
    let cases = [
        ("models", "f : {1..3}. p : boolean = false.\nf = 1.\nf = 2 :- not p."),
        ("models", "f : {1..3}. g : {1..3} = 3.\nf = g + 1."),
        ("models", "f : {1..3}.\nf in {1, 2}.\n:- f < 3."),
        ("models", "f : {1..3}.\nf in {X | X > 5, X : {1..3}}."),
        ("models", "p : boolean = false.\np :- not p."),
        ("plan --explain 100", "fluent x : {0..3}.\ninitially x = 1.\ninitially x = 2.\ngoal x = 1."),
        (
            "plan --explain 100",
            "fluent x : {0..3} = 0. action a : boolean = false.\nx' = 1 :- a.\nx' = 2 :- a.\ngoal x = 1.",
        ),
        ("plan --explain 100 --length 4", "fluent x : {0..3} = 0.\nx' = x + 1.\ngoal x > 0."),
        ("plan --explain 100", "fluent x : {0..3} = 0. action a : {1}.\nx' = (x + 2) mod 4 :- a = 1.\ngoal x = 1."),
    ];
    let transcripts =
        cases.map(|(command, text)| format!("{text}\n{}\n", run(&format!("{command} -"), text).transcript()));
    insta::assert_snapshot!(transcripts.join("\n"));
}

#[test]
fn integers_never_wrap() {
    let factorial = |last: u32| format!("f : {{0..20}} -> integer. f(0) = 1. f(N) = N * f(N - 1) :- N <= {last}.");
    assert_eq!(json("models -", &factorial(12))["models"][0]["f(12)"], 479_001_600);
    let others = ["f + f", "-f - f", "f ^ 2"].map(|term| format!("f : integer = 2000000000. :- {term} = 1."));
    for text in others.into_iter().chain([factorial(13)]) {
        let result = json("models -", &text);
        assert!(
            result["diagnostics"].as_array().unwrap().iter().any(|diagnostic| diagnostic["code"] == "integer-overflow"),
            "{result}"
        );
    }
}

#[test]
fn what_cannot_be_asked_is_refused_with_the_way_out() {
    for (arguments, advice) in [
        ("plan examples/functional/sets.act", "use `actlang models`"),
        ("models examples/functional/hanoi.act", "use `actlang plan`"),
        ("plan examples/functional/hanoi.act --engine smt", "use `--engine asp`"),
        ("plan examples/functional/hanoi.act --engine search --all", "use `--engine asp`"),
        ("plan examples/functional/hanoi.act -c nn=2", "no `const nn`"),
        ("plan examples/functional/hanoi.act -c n=1).x(", "neither a name nor an integer"),
    ] {
        let run = run(arguments, "");
        assert!(run.status == 2 && run.transcript().contains(advice), "{}", run.transcript());
    }
}

#[test]
fn a_binding_in_the_body_holds_for_each_part_of_a_goal() {
    let text = "sort s = {1..2}. bad : s -> boolean = false.
fluent f : s -> boolean = false. fluent alarm : boolean = false.
goal f(X), alarm :- X : bad.";
    assert_eq!(json("plan -", text)["length"], 0);
}

#[test]
fn a_name_that_starts_with_goal_is_no_goal() {
    let result = json("check -", "fluent f : {0..3}. goal_place : {0..3} = 1. initially f = 0.");
    assert_eq!(result["diagnostics"][0]["code"], "no-goal");
}

#[test]
fn a_constant_may_be_a_name() {
    let result = json("models -", "const start = home. sort place = {start, work}. at : place = start.");
    assert_eq!(result["models"][0]["at"], "home");
}

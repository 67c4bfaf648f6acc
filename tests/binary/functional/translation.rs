//! What `translate` prints is readable, and runs in stock clingo with the planner's answers.

use crate::cli::stock_clingo::clingo;
use crate::cli::{json, run};
use crate::example;

/// Names that the translation uses too.
const AWKWARD_NAMES: &str = "sort time = {t, step}. sort set_0 = {1, 2}. sort query = set_0.
fluent holds : time -> query = 1. action known : time.
holds'(T) in {V + 1 | V = holds(T)} :- known = T, V0 = 1, V0 : set_0.
goal holds(T) = 2.";

#[test]
fn answer_sets_are_the_models_and_the_plans() {
    for (name, models) in [("hamilton.act", 6), ("sets.act", 4)] {
        let program = run("translate - --to asp", &example(&format!("functional/{name}"))).output;
        assert_eq!(clingo(&program)["Models"]["Number"], models);
    }
    let texts = ["hanoi.act", "puzzle.act", "blocks.fal"].map(|name| example(&format!("functional/{name}")));
    for text in texts.iter().map(String::as_str).chain([AWKWARD_NAMES]) {
        let shortest = json("plan - --all", text);
        let length = shortest["length"].as_u64().unwrap();
        let count = shortest["plans"].as_array().unwrap().len();
        let models =
            |options: String| clingo(&run(&format!("translate - --to asp {options}"), text).output)["Models"].clone();
        assert_eq!(models(format!("--length {length}"))["Number"], count, "{text}");
        assert_eq!(models(format!("--length {}", length - 1))["Number"], 0, "{text}");
        assert_eq!(models(format!("--max-length {}", length + 1))["Costs"][0], length, "{text}");
    }
}

#[test]
fn the_translation_is_not_ground() {
    insta::assert_snapshot!(run("translate examples/functional/hamilton.act --to asp", "").output);
}

#[test]
fn repeated_terms_and_sets_are_shared() {
    let text = "f : {0..9} -> {0..9}. var A, B : {0..4}.\n:- f(A + B) > 0, f(B + A) < f(A).";
    let output = run("translate - --to asp", text).output;
    let constraint = ":- holds(f,A+B,V0), V0 > 0, holds(f,A,V1), V0 < V1, set_0(A), set_0(B).";
    assert!(output.contains(constraint) && !output.contains("set_1"), "{output}");
}

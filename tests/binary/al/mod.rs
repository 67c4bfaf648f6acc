//! AL.

mod checks;
mod debugger;
mod editor;
mod exports;
mod laws;
mod recognition;

use itertools::Itertools;
use serde_json::Value;

use crate::cli::json;

const DOOR: &str = "fluent open, locked.
action push, unlock.
push causes open.
unlock causes -locked.
impossible push if locked.
initially locked, -open.
goal open.
";

/// The actions of the first plan, or else the outcome.
fn answer(result: &Value) -> String {
    match result["plans"][0]["steps"].as_array() {
        Some(steps) => steps.iter().flat_map(|step| step.as_object().unwrap().keys()).join(" "),
        None => result["outcome"].as_str().unwrap().to_owned(),
    }
}

fn codes(result: &Value) -> Vec<&str> {
    result["diagnostics"].as_array().into_iter().flatten().map(|found| found["code"].as_str().unwrap()).collect()
}

/// What all engines answer within six steps, with "none" for no plan.
fn plan(text: &str) -> String {
    let answers = ["search", "asp", "smt"].map(|engine| {
        let answer = answer(&json(&format!("plan - --language al --max-length 6 --engine {engine}"), text));
        if answer == "unsolvable" || answer == "none-within-bound" { "none".to_owned() } else { answer }
    });
    assert!(answers.iter().all_equal(), "{answers:?} for\n{text}");
    answers[0].clone()
}

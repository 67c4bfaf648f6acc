//! FLUX, through the command line and the server.

mod checks;
mod editor;
mod kernel;
mod runs;
mod worlds;

use itertools::Itertools;
use serde_json::Value;

use crate::cli::json;

/// The answers to `goals`, after `program`.
fn answers(program: &str, goals: impl IntoIterator<Item = impl std::fmt::Display>) -> Vec<Value> {
    let text = format!("{program}\n{}", goals.into_iter().map(|goal| format!("?- {goal}.\n")).join(""));
    let result = json("query - --language flux", &text);
    result["queries"].as_array().unwrap_or_else(|| panic!("{result}")).clone()
}

/// Each goal with what it gives: `no`, or the value of `R`, or `yes` if it has none.
fn check(program: &str, cases: &[(&str, &str)]) {
    for ((goal, expected), answer) in cases.iter().zip_eq(answers(program, cases.iter().map(|case| case.0))) {
        assert_eq!(answer["bindings"].get("R").unwrap_or(&answer["verdict"]), expected, "{goal}");
    }
}

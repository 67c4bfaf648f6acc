//! C+, BC, BC+, ASPMT, and the exports to SMT and CLP(FD).

mod bc;
mod bc_editing;
mod checks;
mod debugger;
mod declarations;
mod editing;
mod exports;
mod laws;
mod reals;
mod reasons;
mod search;

use serde_json::Value;

use crate::cli::json;

/// The number of distinct plans, on which the engines must agree. The search may refuse the query.
fn plans(options: &str, text: &str) -> usize {
    let count = |engine| {
        let result = json(&format!("plan - --all --engine {engine} {options}"), text);
        assert!(matches!(result["outcome"].as_str(), Some("plan" | "none-within-bound")), "{result}\n{text}");
        result["plans"].as_array().map_or(0, Vec::len)
    };
    let found = count("asp");
    assert_eq!(found, count("smt"), "{text}");
    let searched = json(&format!("plan - --all --engine search {options}"), text);
    if !searched["diagnostics"].to_string().contains("one numbered state") {
        assert_eq!(found, searched["plans"].as_array().map_or(0, Vec::len), "{searched}\n{text}");
    }
    found
}

#[track_caller]
fn assert_near(value: &Value, expected: f64) {
    assert!((value.as_f64().unwrap() - expected).abs() < 1e-9, "{value} is not {expected}");
}

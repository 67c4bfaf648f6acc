//! A fluent is open only if initial states differ in it.

use serde_json::{Value, json};

use super::codes;

fn open(text: &str) -> Value {
    let open = crate::cli::json("plan -", text)["open"].clone();
    assert_eq!(codes(text).contains(&"initial-incomplete".to_owned()), open != json!([]), "{text}");
    open
}

#[test]
fn a_value_that_the_static_laws_force_is_not_open() {
    let lamp = "fluent on, lit. action flip. flip executable_if true. flip causes on. lit if on. goal lit.";
    assert_eq!(open(&format!("{lamp} initially -lit.")), json!([]));
    assert_eq!(open(&format!("{lamp} initially lit.")), json!(["on"]));
}

#[test]
fn reasoning_by_cases_is_not_hindered_by_other_open_fluents() {
    let text = "fluent(f(I)) :- between(1, 40, I). fluent p, q, r.
r if p, q. r if p, -q. f(I) if f(J) :- between(1, 20, I), J is I + 20. initially -r. goal -p.";
    let open = open(text);
    assert_eq!(open.as_array().unwrap().len(), 41);
    assert!(!open.as_array().unwrap().contains(&json!("p")));
}

#[test]
fn equations_fix_values_among_many_initial_states() {
    let text = "fluent(f(I), 0, 1) :- between(1, 30, I). fluent(x, 0, 99). fluent(y, 0, 99).
initially([x + y eq 70, x - y eq 10]). goal(x eq 40).";
    let open = open(text);
    assert_eq!(open.as_array().unwrap().len(), 30);
    assert!(!open.as_array().unwrap().contains(&json!("x")));
}

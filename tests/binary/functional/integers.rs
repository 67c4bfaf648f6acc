//! Near the ends of clingo's integers, an answer is right or there is a located error.

use serde_json::Value;

use crate::cli::json;

fn model(text: &str) -> Value {
    let result = json("models - --language functional", text);
    assert_eq!(result["outcome"], "models", "{result}");
    result["models"][0].clone()
}

fn error(text: &str) -> (Value, Value) {
    let result = json("models - --language functional", text);
    (result["diagnostics"][0]["code"].clone(), result["diagnostics"][0]["line"].clone())
}

#[test]
fn constants_that_would_wrap_if_folded() {
    let start = "f : {0..3}. g : {999999..1000001}. p : boolean. f = 0. g in {999999..1000001}. :- unknown(p).";
    for term in ["(g - 1000000) * 3000", "3000 * (1000000 - g)", "(g - 1000000) * 1000 * 3"] {
        assert_eq!(model(&format!("{start} p :- f = {term}."))["g"], 1_000_000, "{term}");
    }
}

#[test]
fn an_interval_may_end_at_the_largest_integer() {
    assert_eq!(model("sort s = {2147483646..2147483647}. f : s. f in s. :- f = 2147483646.")["f"], i32::MAX);
}

#[test]
fn a_member_may_overflow_where_its_rule_does_not_apply() {
    let start = "sort s = {3, 100000}. f : s -> integer.\n";
    assert_eq!(model(&format!("{start}f(X) in {{X * X}} :- X < 10."))["f(3)"], 9);
    assert_eq!(model(&format!(r"{start}f(X) in {{X * X}} \ {{0}} :- X < 10."))["f(3)"], 9);
    assert_eq!(model(&format!("{start}f(X) = 1 :- 9 in {{X * X}}, X < 10."))["f(3)"], 1);
    assert_eq!(error(&format!("{start}f(X) in {{X * X}}.")), ("integer-overflow".into(), 2.into()));
    assert_eq!(error(&format!("{start}f(X) = 1 :- 9 in {{X * X}}.")), ("integer-overflow".into(), 2.into()));
}

#[test]
fn an_overflow_is_an_error_at_its_rule() {
    for rule in [
        "g = (-2147483647 - f) / -1",
        "g = (-2147483647 - f) mod -1",
        ":- g = f * 65536 * 65536",
        ":- f * 65536 * 65536 = 0",
    ] {
        let text = format!("f : {{0..1}}. g : integer. f = 1. g = 0 :- f = 0.\n{rule}.");
        assert_eq!(error(&text), ("integer-overflow".into(), 2.into()), "{rule}");
    }
}

#[test]
fn a_huge_interval_is_refused() {
    assert_eq!(error("f : t.\nsort t = {1..1000000000}."), ("evaluation-limit".into(), 2.into()));
}

#[test]
fn clingo_is_not_led_to_divide_the_least_integer_by_minus_one() {
    assert_eq!(model("f : integer. g : integer. p : boolean. f = -2147483647. g = 1. p :- f = 1 - g.")["g"], 1);
    assert_eq!(model("f : {0}. g : {0..3}. p : boolean. f = 0. g = 0. p :- g = f * 65536 * 65536.")["p"], true);
    let text = "f : {0..1}. g : integer. h : integer. f = 1. h = g / -1.\ng = -2147483647 - f.";
    assert_eq!(error(text), ("integer-overflow".into(), 2.into()));
}

#[test]
fn a_chain_of_divisions_has_a_short_translation() {
    let text = format!("f : integer. d : integer. g : integer. f = 1023. d = 2. g = (f + 1){}.", " / d".repeat(10));
    assert_eq!(model(&text)["g"], 1);
    assert!(crate::cli::run("translate - --to asp", &text).output.len() < 2_000);
}

//! Which instances a keyword law has, and the warnings about statements that may not mean what they seem to.

use serde_json::Value;

use crate::cli::json;

const PLACES: &str = "place(1). place(2). place(3).
fluent at(P) :- place(P).
action go(P) :- place(P).
initially at(1), -at(2), -at(3).
goal at(3), -at(1).
";

fn length(laws: &str) -> Value {
    json("plan -", &format!("{PLACES}{laws}"))["length"].clone()
}

fn codes(text: &str) -> Vec<Value> {
    json("check -", text)["diagnostics"]
        .as_array()
        .unwrap()
        .iter()
        .map(|diagnostic| diagnostic["code"].clone())
        .collect()
}

#[test]
fn a_comparison_filters_each_of_several_effects() {
    assert_eq!(length(r"go(P) executable_if true. go(X) causes at(X), -at(Y) if X \= Y."), 1);
    assert_eq!(length("go(P) executable_if true. go(X) causes at(X), -at(Y) if Y < X."), 1);
}

#[test]
fn eq_and_neq_evaluate_arithmetic() {
    let moves = "go(X) causes at(X). -at(X) if at(Y), X neq Y.";
    assert_eq!(length(&format!("{moves} go(X) executable_if at(Y), X neq Y + 2.")), 2);
    assert_eq!(length(&format!("{moves} go(X) executable_if at(Y), X eq Y + 1.")), 2);
    let pairs = "n(a). n(b). fluent f(X) :- n(X). initially f(X) :- n(X). goal f(a). f(X) if f(Y), X-Y neq Y-X.";
    assert_eq!(json("plan -", pairs)["length"], 0);
}

#[test]
fn a_cut_keeps_the_later_parts_of_a_law() {
    let result = json("plan -", "n(1). n(2). fluent f(N), g(N) :- n(N), !. initially f(1), g(1). goal f(1), g(1).");
    assert_eq!(result["plans"][0]["states"][0], serde_json::json!({"f(1)": true, "g(1)": true}));
}

#[test]
fn defaults_that_share_a_name_are_reported() {
    let birds =
        |name| format!("b(tweety). b(polly). holds(bird(X)) :- b(X). default({name}, flies(X), [bird(X)]) :- b(X).");
    assert_eq!(codes(&birds("birds")), ["name-clash"]);
    assert!(codes(&birds("birds(X)")).is_empty());
}

#[test]
fn a_preference_that_is_read_as_a_helper_is_noted() {
    let text = "fluent(g). action(a). action(b). executable(A, []) :- prefer(A, _). executable(b, []).
causes(a, g, []). prefer(a, b). initially(neg(g)). goal(g).";
    assert_eq!(codes(text), ["unknown-statement"]);
    assert!(codes(&format!("% language: b\n{text}")).is_empty());
}

#[test]
fn an_empty_goal_answers_no_other_query() {
    let result = json("query examples/defaults/building.act --goal=", "");
    assert_eq!(result["outcome"], "invalid-input", "{result}");
}

#[test]
fn a_count_of_models_says_if_it_was_cut() {
    let text = "i(1). i(2). default(y(I), p(I), []) :- i(I). default(n(I), -p(I), []) :- i(I).";
    let first_line =
        |limit| crate::cli::run(&format!("models - --limit {limit}"), text).output.lines().next().map(str::to_owned);
    assert_eq!([first_line(3).unwrap(), first_line(5).unwrap()], ["The first 3 models", "4 models"]);
}

#[test]
fn arithmetic_in_a_comparison_needs_nothing_of_the_program() {
    let moves = "number(1). number(2). small(N) :- number(N). go(X) causes at(X). -at(X) if at(Y), X neq Y.";
    assert_eq!(length(&format!("{moves} go(X) executable_if at(Y), X neq Y + 2.")), 2);
    assert_eq!(length(&format!("{moves} go(X) executable_if at(Y), Y neq X div 3.")), 2);
}

const TWO_LAMPS: &str = "fluent f, g. action a, b. a, b executable_if true. a causes f, g. b causes -g.\n";

#[test]
fn a_body_finds_a_negative_literal_in_either_spelling() {
    for (stated, asked) in [("-f, -g", "neg(F)"), ("neg(f), neg(g)", "-F")] {
        let text = format!(r"{TWO_LAMPS}initially {stated}. goal f. goal -F :- initially({asked}), F \== f.");
        assert_eq!(json("plan -", &text)["length"], 2, "{text}");
    }
}

#[test]
fn minus_before_a_bracket_negates_a_conjunction() {
    assert_eq!(json("plan -", &format!("{TWO_LAMPS}initially f, g. goal -(f, g)."))["length"], 1);
}

#[test]
fn the_order_of_a_formulas_parts_does_not_break_a_chain_of_preferences() {
    let text = format!("{TWO_LAMPS}prefer_final(f and g, -f). prefer_final(-f, g and f).");
    assert_eq!(codes(&text), ["preference-cycle"]);
}

#[test]
fn a_test_before_its_variable_has_a_value_is_reported() {
    let law = |body| format!("{PLACES}go(X) causes at(X). go(X) executable_if true :- {body}.");
    assert_eq!(codes(&law(r"X \== 2")), ["unbound-variable"]);
    assert!(codes(&law(r"place(X), X \== 2")).is_empty());
}

#[test]
fn a_bound_may_be_stated_twice() {
    assert!(codes("max_length(3). max_length(1 + 2).").is_empty());
}

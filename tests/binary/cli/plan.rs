//! `actlang plan`

use serde_json::json;

use super::{json, run};
use crate::{ENDLESS, example};

const COIN: &str = "fluent(tossed). fluent(heads). fluent(tails). action(toss).
executable(toss, [neg(tossed)]). causes(toss, tossed, []).
caused([tossed, neg(heads)], tails). caused([tossed, neg(tails)], heads).
initially(neg(F)) :- fluent(F). goal(tossed).";

#[test]
fn every_engine_finds_the_shortest_plans_of_the_examples() {
    for (arguments, length) in [
        ("b/barrels.act -c size=8", 7),
        ("b/blocks.act", 3),
        ("b/hanoi.act", 7),
        ("b/river.act", 7),
        ("bmv/barrels.act -c size=8", 7),
        ("bmv/rover.act", 7),
        ("bmv/rover.act -c budget=6", 9),
    ] {
        for engine in ["auto", "search", "asp"] {
            let result = json(&format!("plan examples/{arguments} --engine {engine}"), "");
            assert_eq!(
                (&result["length"], &result["shortest"], &result["diagnostics"]),
                (&json!(length), &json!(true), &json!([])),
                "{arguments} {engine}"
            );
        }
    }
}

#[test]
fn auto_takes_whichever_engine_can() {
    let result = json("plan examples/bmv/barrels.act -c size=128", "");
    assert_eq!((&result["length"], &result["engine"]), (&json!(127), &json!("search")));

    let open = "fluent(free(N)) :- between(1, 60, N).\naction(wait). executable(wait, []).\ngoal(free(N)) :- between(1, 60, N).";
    assert_eq!(json("plan -", open)["engine"], "asp");
    let refusal = &json("plan - --engine search", open)["diagnostics"][1];
    assert!(
        refusal["code"] == "unsupported" && refusal["message"].as_str().unwrap().contains("initial states"),
        "{refusal}"
    );
}

#[test]
fn integers_beyond_clingo_are_refused_there_and_not_wrapped() {
    let text = "fluent(n, 0, 100000). action(a). executable(a, []).\ncauses(a, n eq 65536, []). initially(n eq 0).\ngoal(n * n gt 4000000000).";
    assert_eq!(json("plan -", text)["length"], 1);
    for command in ["plan - --engine asp", "translate - --to asp"] {
        let refusal = &json(command, text)["diagnostics"][0];
        assert_eq!((&refusal["code"], &refusal["line"]), (&json!("unsupported"), &json!(3)));
    }
}

#[test]
fn plans_for_people() {
    insta::assert_snapshot!([
        run("plan examples/b/blocks.act", ""),
        run("plan examples/bmv/rover.act", ""),
        run("plan - --all --engine search", COIN),
        run("plan -", "fluent(key). fluent(open). action(turn). executable(turn, [key]).\ncauses(turn, open, []). initially(neg(open)). goal(open)."),
        run("plan examples/b/hanoi.act --max-length 6 --engine search", ""),
        run("plan - --engine search", &format!("{COIN} goal(heads). goal(tails).")),
    ]
    .map(|run| run.transcript())
    .join("\n\n"));
}

#[test]
fn plans_as_json() {
    let text = "fluent('Tank 1', 0, 3).\naction(fill(1, big)).\nexecutable(fill(1, big), []).\ncauses(fill(1, big), 'Tank 1' eq 3, []).\ninitially('Tank 1' eq 0).\ngoal('Tank 1' gt 0).";
    insta::assert_snapshot!(serde_json::to_string_pretty(&json("plan - --engine search", text)).unwrap());
}

#[test]
fn lengths_and_limits() {
    for engine in ["search", "asp"] {
        let plan = |options: &str| json(&format!("plan examples/b/river.act --engine {engine} {options}"), "");
        let count = |options| plan(options)["plans"].as_array().unwrap().len();
        assert_eq!((count("--all"), count("--limit 1"), count("--length 9 --limit 3")), (2, 1, 3));
        assert_eq!(plan("--length 9")["shortest"], false);
        assert_eq!(plan("--length 6")["outcome"], "none-within-bound");
        assert_eq!(plan("--max-length 6")["outcome"], "none-within-bound");
        assert_eq!(
            json(&format!("plan - --engine {engine}"), &format!("{COIN} goal(heads). goal(tails)."))["outcome"],
            "unsolvable"
        );
    }
}

#[test]
fn giving_up_is_not_no_plan() {
    let result = json("plan - --timeout 0.3", ENDLESS);
    assert!(
        result["outcome"] == "timeout" && result["message"].as_str().unwrap().starts_with("gave up after 0.3 s; "),
        "{result}"
    );
    let result = json("plan - --memory 40 --engine asp", &ENDLESS.replace("initially(n eq 0).", ""));
    assert!(
        result["outcome"] == "out-of-memory" && result["message"].as_str().unwrap().contains("limit of 40 MiB"),
        "{result}"
    );
}

#[test]
fn an_error_stops_planning_and_a_warning_does_not() {
    let hanoi = example("b/hanoi.act");
    assert_eq!(json("plan -", &format!("{hanoi} action(nap)."))["outcome"], "plan");
    let result =
        json("plan - --evaluation-limit 100000", &format!("{hanoi} action(wait(N)) :- between(1, inf, N), N < 0."));
    assert_eq!((&result["outcome"], result["diagnostics"].as_array().unwrap().len()), (&json!("invalid-input"), 1));
    assert_eq!(result["diagnostics"][0]["code"], "evaluation-limit");
}

#[test]
fn the_language_can_be_named() {
    let text = "fluent(a). fluent(b). fluent(c). fluent(n, 1, 1).";
    let fluents = |options: &str, comment: &str| {
        json(&format!("plan - {options}"), &format!("{comment}\n{text}"))["plans"][0]["states"][0].clone()
    };
    assert_eq!(fluents("", "").as_object().unwrap().len(), 3);
    assert_eq!(fluents("", "% language: bmv"), json!({"n": 1}));
    assert_eq!(fluents("--language bmv", "% language: b"), json!({"n": 1}));
}

#[test]
fn a_file_without_statements_has_no_plan() {
    assert_eq!(json("plan -", "% to do\n")["outcome"], "invalid-input");
}

#[test]
fn a_name_cannot_steer_the_terminal() {
    let text = r"fluent(f). action('x\e[2J'). executable(A, []) :- action(A). causes(A, f, []) :- action(A).
initially(neg(f)). goal(f).";
    let output = run("plan -", text).output;
    assert!(output.contains(r"'x\u001b[2J'"), "{output}");
    assert!(run("query - --language flux", r"?- write('\e[2J').").output.contains("\u{fffd}[2J"));
}

#[test]
fn clingo_refuses_costs_whose_sum_is_too_large() {
    let text = "fluent(n, 0, 9). action(a(I)) :- between(1, 600, I). executable(A, []) :- action(A).
causes(A, n eq n^(-1) + 1, []) :- action(A).
action_cost(a(I), C) :- action(a(I)), C is 1000000 + I.
plan_cost(plan leq 900000000). initially(n eq 0). goal(n eq 8).";
    assert_eq!(json("plan - --engine asp --length 8", text)["diagnostics"][0]["code"], "unsupported");
}

#[test]
fn an_impossible_comparison_inside_rei_is_no_error() {
    let text = "fluent(n, 0, 1). fluent(m, 0, 1). initially(n eq rei(m eq 7)). goal(n eq 0).";
    assert_eq!(json("plan -", text)["length"], 0);
}

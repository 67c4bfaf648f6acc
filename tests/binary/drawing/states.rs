//! Folded variables, remaining goals, and saving.

use itertools::Itertools;
use serde_json::{Value, json};

use super::{fixture, planned, texts_of};
use crate::cli::json;
use crate::example;

/// Each with its values, as in `on(a, _): table, 3: b`.
fn variables(plan: &Value) -> Vec<String> {
    let value = |value: &Value| {
        let text = value["value"].as_str().map_or_else(|| value["value"].to_string(), str::to_owned);
        if value["from"] == 0 { text } else { format!("{}: {text}", value["from"]) }
    };
    let line = |variable: &Value| {
        let chosen = if variable["chosen"] == true { " (chosen)" } else { "" };
        let values = variable["values"].as_array().unwrap().iter().map(value).join(", ");
        format!("{}{chosen}: {values}", variable["name"].as_str().unwrap())
    };
    plan["display"]["variables"].as_array().unwrap().iter().map(line).collect()
}

#[test]
fn exclusive_fluents_are_folded_and_others_are_not() {
    let (_, plan) = planned("blocks.act", &example("b/blocks.act"));
    let expected = [
        "covered(a): true, 1: false",
        "covered(b): false, 3: true",
        "covered(c): false, 2: true",
        "on(a, _): table, 3: b",
        "on(b, _): table, 2: c",
        "on(c, _): a, 1: table",
    ];
    assert_eq!(variables(&plan), expected);
    assert_eq!(plan["display"]["variables"][3]["values"][1]["fluent"], "on(a,b)");
}

#[test]
fn several_arguments_make_one_value() {
    let (_, plan) = planned(
        "cellar.act",
        &fixture("views/cellar.act")
            .replace("cell(1, C) :-", "cell(R, C) :- member(R, [1, 3]),")
            .replace("goal", "initially -robot(3, C), -box(3, C) :- cell(3, C).\ngoal"),
    );
    assert_eq!(variables(&plan)[..2], ["box(_, _): 1, 2, 1: 1, 3", "robot(_, _): 1, 1, 1: 1, 2"]);
}

#[test]
fn only_what_was_chosen_is_marked_and_hidden_constants_are_left_out() {
    let text = ":- constants p, q, r, secret :: inertialFluent; a :: exogenousAction.
        constraint p <-> q. a causes secret. :- hide secret.
        :- query maxstep :: 0..1; 0: p, -secret; maxstep: secret, r.";
    let (_, plan) = planned("chosen.cp", text);
    assert_eq!(variables(&plan), ["p: true", "q: true", "r (chosen): true"]);
}

#[test]
fn the_command_line_has_no_display() {
    let plan = json("plan -", &example("b/blocks.act"))["plans"][0].take();
    assert_eq!(plan.as_object().unwrap().keys().collect_vec(), ["steps", "states", "laws"]);
}

#[test]
fn each_state_has_its_remaining_goals() {
    let (mut editor, plan) = planned("blocks.act", &example("b/blocks.act"));
    let remaining = editor.request("actlang/goals", json!({"uri": editor.uri("blocks.act"), "plan": plan}));
    let goal = |position: &Value| remaining["goals"][position.as_u64().unwrap() as usize]["message"].as_str().unwrap();
    let unmet = remaining["unmet"].as_array().unwrap().iter();
    let unmet = unmet.map(|goals| goals.as_array().unwrap().iter().map(goal).sorted().join(" ")).collect_vec();
    assert_eq!(unmet, ["`on(a,b)` `on(b,c)`", "`on(a,b)` `on(b,c)`", "`on(a,b)`", ""]);
}

#[test]
fn a_saved_plan_names_its_problem_and_is_valid() {
    let (mut editor, plan) = planned("my blocks.act", &example("b/blocks.act"));
    editor.folder.write("plans/first.plan", "");
    let path = editor.folder.path("plans/first.plan");
    let params = json!({"uri": editor.uri("my blocks.act"), "format": "plan", "plan": plan, "path": path});
    let saved = editor.request("actlang/export", params)["text"].take();
    assert_eq!(saved, "%! with '../my blocks.act'\nmove(c,table)\nmove(b,c)\nmove(a,b)\n");
    editor.folder.write("plans/first.plan", saved.as_str().unwrap());
    editor.folder.write("blocks.act", example("b/blocks.act"));
    assert_eq!(editor.folder.run("validate blocks.act --plan plans/first.plan").status, 0);
}

#[test]
fn without_a_view_an_svg_lists_what_holds_and_what_changes() {
    let (mut editor, plan) = planned("barrels.act", &example("bmv/barrels.act"));
    let mut export = |state: Value| {
        let params = json!({"uri": editor.uri("barrels.act"), "format": "svg", "plan": plan, "state": state});
        editor.try_request("actlang/export", params).map(|result| texts_of(result["text"].as_str().unwrap()))
    };
    assert_eq!(export(json!(1)).unwrap(), ["litres(5) = 0, litres(7) = 7, litres(12) = 5"]);
    assert_eq!(export(json!(null)).unwrap()[2..4], ["After 1. pour(12,7)", "litres(7) = 7, litres(12) = 5"]);
    assert!(export(json!(99)).unwrap_err().contains("no state 99"));
}

#[test]
fn a_chosen_fluent_is_not_folded_into_a_given_one() {
    let text = "fluent at(1), at(2), at(3). action go. go executable_if at(1). go causes at(2), -at(1).
        initially at(1), -at(2). goal at(2), -at(3).";
    assert_eq!(variables(&planned("chosen.act", text).1)[2], "at(3) (chosen): false");
}

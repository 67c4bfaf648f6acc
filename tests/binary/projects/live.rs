//! Results that follow the typing, and a result that only looks like a success.

use serde_json::{Value, json};

use super::{FAR, FILES, ROW, hints, with_plugin};
use crate::ENDLESS;
use crate::lsp::Editor;

fn live_editor() -> Editor {
    with_plugin(&FILES, json!({"liveResults": true}))
}

fn length_and_liveness(result: &Value) -> Value {
    json!([result["result"]["length"], result["live"]])
}

#[test]
fn the_shown_plan_is_found_again_after_an_edit_to_any_of_its_files() {
    let mut editor = live_editor();
    editor.open("row.act", ROW);
    editor.open("far.act", FAR);
    assert_eq!(length_and_liveness(&editor.plan("far.act")), json!([2, null]));
    editor.edit("row.act", [0, 5], [0, 6], "4");
    let result = editor.result();
    assert_eq!((length_and_liveness(&result), &result["stale"]), (json!([3, true]), &json!(false)));

    // A text with an error keeps the last result.
    editor.edit("row.act", [0, 5], [0, 6], "(");
    editor.shows("row.act", &["syntax"]);
    editor.edit("row.act", [0, 5], [0, 6], "5");
    assert_eq!(length_and_liveness(&editor.result()), json!([4, true]));
}

#[test]
fn an_edit_stops_a_live_search() {
    let mut editor = live_editor();
    editor.open("a.act", FAR);
    editor.plan("a.act");
    editor.receive(|message| message["params"]["value"]["kind"] == "end");
    editor.edit("a.act", [0, 0], [3, 0], ENDLESS);
    editor.receive(|message| {
        message["params"]["value"]["kind"] == "begin" && message["params"]["token"] != "actlang/plan/0"
    });
    editor.edit("a.act", [0, 0], [99, 0], &format!("%! set size = 4\n{FAR}"));
    assert_eq!(length_and_liveness(&editor.result()), json!([3, true]));
}

#[test]
fn shown_verdicts_and_new_expectations_are_decided_again() {
    let mut editor = live_editor();
    editor.open("t.act", "%! with far.act\n%! expect plan of 2 steps\n%! expect no plan\n");
    editor.command("actlang.runTests", "t.act", json!({"lines": [1]}));
    let next = |editor: &mut Editor| {
        let test = editor.notification("actlang/verdict")["test"].take();
        json!([test["expectation"], test["verdict"]])
    };
    assert_eq!(next(&mut editor), json!(["expect plan of 2 steps", "passed"]));
    editor.edit("t.act", [3, 0], [3, 0], "%! set size = 4\n%! expect plan\n");
    assert_eq!(next(&mut editor), json!(["expect plan of 2 steps", "failed"]));
    assert_eq!(next(&mut editor), json!(["expect plan", "passed"]));
}

/// A live result for another document would come before the second of `busy.act`, which takes two pauses.
#[test]
fn nothing_runs_on_opening_or_where_nothing_is_shown() {
    let mut editor = live_editor();
    editor.open("row.act", ROW);
    assert_eq!(editor.plan("row.act")["problem"], editor.uri("far.act"));
    // This makes it the domain's problem, so that the result is stale.
    editor.open("near.act", super::NEAR);
    let lamp = "fluent lit. action press. press executable_if true. press causes lit. initially -lit. goal lit.\n";
    editor.open("quiet.act", lamp);
    editor.edit("quiet.act", [0, 0], [0, 0], "\n");
    editor.open("busy.act", lamp);
    assert_eq!(editor.plan("busy.act")["uri"], editor.uri("busy.act"));
    for _ in 0..2 {
        editor.edit("busy.act", [0, 0], [0, 0], "\n");
        assert_eq!(editor.result()["uri"], editor.uri("busy.act"));
    }
}

#[test]
fn a_plan_of_no_steps_from_chosen_values_is_a_warning() {
    const WARNING: u8 = 2;
    let mut editor = Editor::new(&FILES);
    editor.open("a.act", "%! with row.act\ngoal at(2).\n");
    let result = editor.plan("a.act");
    assert_eq!(result["summary"], "The goal holds already, but in an initial state that was chosen: a plan of 0 steps");
    assert_eq!(editor.notification("window/showMessage")["type"], WARNING);
    assert!(hints(&mut editor, "a.act")[0].contains("Chosen initially: +at(2)"));
}

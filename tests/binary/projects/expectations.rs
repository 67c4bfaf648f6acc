//! Expectations in an editor.

use serde_json::{Value, json};

use super::{FILES, ROW, column, hints, lens_command, lens_titles, with_plugin};
use crate::lsp::Editor;
use crate::lsp::editor::covered;
use crate::{ENDLESS, eventually};

const TESTS: &str = "%! with far.act\n%! expect plan of 2 steps\n%! never at(3)\n";

fn run(editor: &mut Editor, name: &str, lines: Value) -> Value {
    editor.request("actlang/test", json!({"uri": editor.uri(name), "lines": lines}))
}

/// Without the messages.
fn verdicts(editor: &mut Editor, name: &str) -> Vec<String> {
    hints(editor, name).iter().map(|hint| hint.splitn(3, ": ").take(2).collect::<Vec<_>>().join(": ")).collect()
}

#[test]
fn a_folder_lists_its_expectations_from_buffers_and_from_disk() {
    let mut editor = Editor::new(&[&FILES[..], &[("deep/t.pddl", ";! expect plan\n"), ("t.act", TESTS)]].concat());
    editor.open("near.act", "%! expect no plan % for now\n");
    let listed =
        |editor: &mut Editor, name| editor.request("actlang/tests", json!({"uri": editor.uri(name)}))["files"].take();
    let all = listed(&mut editor, "");
    assert_eq!(column(&all, "/uri"), ["deep/t.pddl", "near.act", "t.act"].map(|name| editor.uri(name)));
    assert_eq!(column(&all, "/tests/0/expectation"), ["expect plan", "expect no plan", "expect plan of 2 steps"]);
    assert_eq!(covered(TESTS, &all[2]["tests"][1]["range"]), "%! never at(3)");
    assert_eq!(listed(&mut editor, "deep"), json!([all[0]]));
    assert_eq!(listed(&mut editor, "t.act"), json!([all[2]]));
    assert_eq!([listed(&mut editor, "row.act"), listed(&mut editor, "gone.act")], [json!([]), json!([])]);
}

#[test]
fn a_closed_file_is_tested_with_the_buffers_that_it_names() {
    let mut editor = Editor::new(&[&FILES[..], &[("t.act", TESTS)]].concat());
    let answer = run(&mut editor, "t.act", Value::Null);
    assert_eq!(
        (&answer["outcome"], column(&answer["tests"], "/verdict")),
        (&json!("failed"), vec!["passed", "failed"])
    );
    assert_eq!(editor.notification("actlang/verdict")["test"], answer["tests"][0]);
    editor.open("row.act", &ROW.replace("size(3)", "size(4)"));
    assert_eq!(column(&run(&mut editor, "t.act", json!([1]))["tests"], "/verdict"), ["failed"]);
    let refusal = editor.try_request("actlang/test", json!({"uri": editor.uri("gone.act")})).unwrap_err();
    assert!(refusal.ends_with("gone.act: there is no such file"), "{refusal}");
}

#[test]
fn verdicts_stand_beside_their_lines_until_they_are_cleared() {
    let mut editor = with_plugin(&FILES, json!({}));
    editor.open("t.act", TESTS);
    assert_eq!(lens_titles(&mut editor, "t.act"), ["Run", "Run all", "Run"]);
    let run_all = lens_command(&mut editor, "t.act", "Run all");
    editor.request("workspace/executeCommand", run_all);
    let failure = editor.diagnostics("t.act", &["failed-expectation"]);
    assert_eq!(covered(TESTS, &failure[0]["range"]), "%! never at(3)");
    assert_eq!(verdicts(&mut editor, "t.act"), ["2: passed", "3: failed"]);

    let mut witness = lens_command(&mut editor, "t.act", "Open witness");
    assert_eq!(witness["command"], "actlang.stepThrough");
    assert_eq!(witness["arguments"][0]["plan"]["steps"], json!([{"go(2)": true}, {"go(3)": true}]));
    assert_eq!(editor.request("actlang/walk", witness["arguments"][0].take())["position"]["goal"], true);

    editor.edit("t.act", [1, 0], [1, 0], "\n");
    editor.diagnostics("t.act", &[]);
    assert_eq!(verdicts(&mut editor, "t.act"), ["3: (stale) passed", "4: (stale) failed"]);
    editor.edit("t.act", [1, 0], [2, 0], "");
    editor.diagnostics("t.act", &["failed-expectation"]);

    editor.command("actlang.clearPlan", "t.act", json!({}));
    editor.shows("t.act", &[]);
    assert_eq!(editor.hints("t.act"), json!([]));
}

#[test]
fn a_verdict_on_a_plan_file_follows_its_buffer() {
    let mut editor = Editor::new(&FILES);
    editor.open("far.plan", "go(2)\ngo(3)\n");
    editor.open("t.act", "%! with far.act\n%! expect valid far.plan\n");
    editor.command("actlang.runTests", "t.act", json!({}));
    assert_eq!(editor.notification("window/showMessage")["message"], "1 of 1 expectation passed");
    editor.edit("far.plan", [1, 0], [2, 0], "");
    assert_eq!(verdicts(&mut editor, "t.act"), ["2: (stale) passed"]);
    assert_eq!(run(&mut editor, "t.act", Value::Null)["outcome"], "failed");
}

#[test]
fn a_time_out_does_not_stop_the_rest() {
    let mut editor = with_plugin(&[], json!({"timeout": 0.2}));
    editor.open("t.act", &format!("%! expect plan\n%! expect no plan\n{ENDLESS}"));
    assert_eq!(column(&run(&mut editor, "t.act", Value::Null)["tests"], "/verdict"), ["undecided", "undecided"]);
}

#[test]
fn a_cancelled_run_gives_no_verdict() {
    let mut editor = Editor::new(&[]);
    editor.open("t.act", &format!("%! expect plan\n{ENDLESS}"));
    for cancels_by_token in [false, true] {
        editor.command("actlang.runTests", "t.act", json!({}));
        let token = editor.receive(|message| message["params"]["value"]["kind"] == "begin")["params"]["token"].take();
        if cancels_by_token {
            editor.notify("window/workDoneProgress/cancel", json!({"token": token}));
        } else {
            editor.command("actlang.cancel", "t.act", json!({}));
        }
        editor.receive(|message| message["params"]["token"] == token && message["params"]["value"]["kind"] == "end");
        assert_eq!(editor.hints("t.act"), json!([]));
    }
}

#[test]
fn tests_leave_a_shown_plan_alone() {
    let mut editor = Editor::new(&FILES);
    editor.open("t.act", "%! with row.act\n%! expect plan\ninitially at(1).\ngoal at(2).\n");
    editor.plan("t.act");
    run(&mut editor, "t.act", Value::Null);
    eventually(|| (verdicts(&mut editor, "t.act") == ["4: Shortest plan", "2: passed"]).then_some(()));
}

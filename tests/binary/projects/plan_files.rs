//! Plan files that name their problem.

use serde_json::{Value, json};

use super::{FILES, HALL_PDDL, LAMP_CPLUS, LAMP_PDDL, QUERY_CPLUS, ROW, column, hints, lens_command, with_plugin};
use crate::lsp::Editor;
use crate::lsp::editor::{apply, covered};
use crate::{Folder, eventually};

const PLAN: &str = "%! with far.act\ngo(2) % first\n\ngo(3)\n";
const PDDL_FILES: [(&str, &str); 2] = [("domain.pddl", LAMP_PDDL), ("hall.pddl", HALL_PDDL)];

fn wait_for_hints(editor: &mut Editor, name: &str, count: usize) -> Vec<String> {
    eventually(|| Some(hints(editor, name)).filter(|hints| hints.len() == count))
}

/// Each diagnostic as the text under it, its severity and its message.
fn findings(editor: &mut Editor, text: &str, count: usize) -> Vec<String> {
    editor.open("a.plan", text);
    let found = editor.diagnostics("a.plan", &vec!["invalid-plan"; count]);
    let shown = |one: &Value| {
        format!("{} [{}] {}", covered(text, &one["range"]), one["severity"], one["message"].as_str().unwrap())
    };
    found.as_array().unwrap().iter().map(shown).collect()
}

fn completions(editor: &mut Editor, marked: &str) -> Vec<String> {
    let at = editor.open("a.plan", marked);
    let answer = editor.ask("completion", "a.plan", at);
    let items = answer.get("items").unwrap_or(&answer).as_array().cloned().unwrap_or_default();
    let last_line =
        |item: &Value| apply(&marked.replace('‸', ""), &json!([item["textEdit"]])).lines().last().unwrap().to_owned();
    items.iter().map(last_line).collect()
}

#[test]
fn each_step_shows_its_changes_and_follows_the_domain() {
    let mut editor = Editor::new(&FILES);
    editor.open("a.plan", &PLAN.replace('\n', "\r\n"));
    assert_eq!(
        wait_for_hints(&mut editor, "a.plan", 3),
        ["1: the plan is valid: it always reaches the goal, in 2 steps", "2: +at(2) -at(1)", "4: +at(3) -at(2)"]
    );
    editor.open("row.act", ROW);
    editor.edit("row.act", [4, 0], [4, 5], "go(2)");
    editor.edit("row.act", [4, 0], [4, 0], "N = 2 ");
    let prevented = editor.shows("a.plan", &["invalid-plan"]);
    assert!(prevented[0]["message"].as_str().unwrap().starts_with("the steps are not checked: row.act:5: "));
    assert_eq!(editor.hints("a.plan"), json!([]));

    editor.edit("row.act", [4, 0], [5, 0], "go(2) executable_if at(1).\ngo(N) executable_if at(3).\n");
    assert_eq!(wait_for_hints(&mut editor, "a.plan", 1), ["2: +at(2) -at(1)"]);
    let failure = &editor.shows("a.plan", &["invalid-plan"])[0];
    assert_eq!(covered(PLAN, &failure["range"]), "go(3)");
    assert_eq!(failure["relatedInformation"][0]["location"]["uri"], editor.uri("row.act"));
}

#[test]
fn the_first_step_that_fails_and_each_line_that_cannot_be_read_are_underlined() {
    let mut editor = Editor::new(&FILES);
    let text = "\u{feff}%! with far.act\ngo(2)\ngo(2)\nfly(3)\ngo(1\ngo(2)\n";
    let found = findings(&mut editor, text, 3);
    assert!(found[0].starts_with("go(2) [1] step 2, `go(2)`, cannot be done; "), "{found:?}");
    assert_eq!(
        found[1..],
        ["fly(3) [1] `fly(3)` is not an action of the domain", "( [1] this `(` is not closed on its line"]
    );
    assert_eq!(hints(&mut editor, "a.plan"), ["2: +at(2) -at(1)"]);
}

#[test]
fn an_unmet_goal_is_a_warning_at_the_last_step() {
    let mut editor = Editor::new(&FILES);
    assert_eq!(
        findings(&mut editor, "%! with far.act\n%! set size = 4\ngo(2)\ngo(3)\n", 1),
        ["go(3) [2] every step can be done, but the goal is not reached; the goal `at(4)` does not hold"]
    );
}

#[test]
fn a_step_without_actions_has_its_line() {
    let mut editor = Editor::new(&[("lamp.cp", &format!("{LAMP_CPLUS}{QUERY_CPLUS}"))]);
    editor.open("a.plan", "%! with lamp.cp\n% (nothing)\n(nothing)\npress\n");
    assert_eq!(wait_for_hints(&mut editor, "a.plan", 3)[1..], ["3: changes nothing", "4: +lit"]);
}

#[test]
fn completion_offers_what_can_be_done_at_the_line() {
    let mut editor = Editor::new(&[&FILES[..], &PDDL_FILES].concat());
    let mut offered = |marked: &str| completions(&mut editor, marked);
    assert_eq!(offered("%! with far.act\n‸"), ["go(2)"]);
    assert_eq!(offered("%! with far.act\ngo(2)\n2. go(‸) % then"), ["2. go(1) % then", "2. go(3) % then"]);
    assert_eq!(offered("%! with far.act\ngo(2)\ngo( 3‸"), ["go(3)"]);
    assert_eq!(offered(";! with hall.pddl\n(turn-on ‸"), ["(turn-on a)", "(turn-on b)"]);
    for hopeless in ["%! with far.act\ngo(3)\n‸", "%! with far.act\ngo(2\n‸", "%! with far.act\n% g‸", "go(2)\n‸"]
    {
        assert_eq!(offered(hopeless), [""; 0], "{hopeless}");
    }
}

#[test]
fn names_have_colours_and_definitions() {
    let mut editor = Editor::new(&PDDL_FILES);
    for mark in ["%!", ";!"] {
        let at = editor.open("a.plan", &format!("{mark} with hall.pddl\n(TURN-‸ON a)\n"));
        assert_eq!(column(&editor.ask("definition", "a.plan", at), "/uri"), [editor.uri("domain.pddl")]);
        let tokens = editor.ask("semanticTokens/full", "a.plan", json!({}));
        let tokens = tokens["data"].as_array().unwrap();
        // Each is a line, a column, a length, a type and modifiers: a function, and then a member of an enum.
        assert_eq!(json!(tokens[tokens.len() - 10..]), json!([1, 1, 7, 1, 0, 0, 8, 1, 3, 0]));
        assert_eq!(
            editor.ask("formatting", "a.plan", json!({"options": {"tabSize": 4, "insertSpaces": true}})),
            json!([])
        );
    }
}

#[test]
fn the_debugger_speaks_of_the_problem() {
    let mut editor = with_plugin(&FILES, json!({}));
    editor.open("a.plan", "%! with far.act\n%! set size = 2\ngo(2)\n");
    wait_for_hints(&mut editor, "a.plan", 2);
    let mut arguments = lens_command(&mut editor, "a.plan", "Step through")["arguments"][0].take();
    assert_eq!(editor.request("actlang/walk", arguments.clone())["position"]["goal"], true);
    arguments["format"] = "plan".into();
    assert_eq!(editor.request("actlang/export", arguments)["text"], "%! with far.act\n%! set size = 2\ngo(2)\n");
}

#[test]
fn a_plan_that_names_no_problem_is_left_alone() {
    let mut editor = Editor::new(&FILES);
    editor.open("a.plan", "go(2\nwhatever. :- else\n");
    editor.diagnostics("a.plan", &[]);
    assert_eq!(editor.ask("codeLens", "a.plan", json!({})), json!([]));
}

#[test]
fn the_command_line_reads_past_the_annotations() {
    let folder = Folder::new(&[&FILES[..], &PDDL_FILES].concat());
    folder.write("far.plan", PLAN);
    folder.write("hall.plan", ";! with hall.pddl\n(turn-on a)\n(turn-on b)\n");
    for (problem, plan) in [("far.act", "far.plan"), ("hall.pddl", "hall.plan")] {
        assert_eq!(folder.run(&format!("validate {problem} --plan {plan} --json")).json()["valid"], true);
        assert_eq!(folder.run(&format!("plan {problem} --after {plan} --json")).json()["length"], 2);
    }
}

#[test]
fn a_plan_file_alone_is_enough_for_the_command_line() {
    let folder = Folder::new(&FILES);
    folder.write("far.plan", PLAN);
    folder.write("short.plan", "%! with far.act\n%! set size = 4\ngo(2)\n");
    folder.write("wrong.plan", "%! with near.act\ngo(3)\n");
    folder.write("bare.plan", "go(2)\n");
    let json = |arguments: &str| folder.run(&format!("{arguments} --json")).json();
    assert_eq!(json("validate --plan far.plan")["valid"], true);
    assert_eq!(json("plan --after short.plan")["length"], 3);
    assert_eq!(column(&json("validate --plan bare.plan")["diagnostics"], "/code"), ["invalid-option"]);
    assert_eq!(json("check far.plan"), json!({"outcome": "ok", "diagnostics": []}));
    let checked = json("check far.plan short.plan wrong.plan");
    assert_eq!(checked["outcome"], "invalid-input");
    assert_eq!(column(&checked["diagnostics"], "/file"), ["short.plan", "wrong.plan"]);
    assert_eq!(column(&checked["diagnostics"], "/severity"), ["warning", "error"]);

    let untidy = "  ;! with a.pddl\n(go   a)\n\n\n\n\n(go\n";
    folder.write("untidy.plan", untidy);
    assert_eq!(json("fmt untidy.plan")["outcome"], "ok");
    assert_eq!(std::fs::read_to_string(folder.path("untidy.plan")).unwrap(), untidy);
}

//! A domain with several problems.

use serde_json::json;

use super::{FAR, FILES, HALL_PDDL, LAMP_CPLUS, LAMP_PDDL, NEAR, QUERY_CPLUS, ROW, lens_command, lens_titles};
use crate::eventually;
use crate::lsp::Editor;

fn choose(editor: &mut Editor, domain: &str, problem: &str) {
    editor.command("actlang.chooseProblem", domain, json!({"problem": editor.uri(problem)}));
    wait_for_problem(editor, domain, problem);
}

fn wait_for_problem(editor: &mut Editor, domain: &str, problem: &str) {
    eventually(|| (lens_titles(editor, domain)[0] == format!("Find plan ({problem})")).then_some(()));
}

#[test]
fn the_lens_and_the_result_name_the_problem_and_the_user_can_change_it() {
    let mut editor = Editor::new(&FILES);
    editor.open("row.act", ROW);
    assert_eq!(lens_titles(&mut editor, "row.act")[..2], ["Find plan (far.act)", "Change problem…"]);
    assert_eq!(
        editor.request("actlang/problems", json!({"uri": editor.uri("row.act")})),
        json!({"problems": [editor.uri("far.act"), editor.uri("near.act")], "current": editor.uri("far.act")})
    );
    let result = editor.plan("row.act");
    assert_eq!(result["summary"], "far.act: Shortest plan: 2 steps");
    assert_eq!(result["problem"], editor.uri("far.act"));

    choose(&mut editor, "row.act", "near.act");
    editor.receive(|message| message["params"]["status"] == "stale");
    // An open problem comes first only until the user has chosen.
    editor.open("far.act", FAR);
    assert_eq!(editor.plan("row.act")["summary"], "near.act: Shortest plan: 1 step");

    std::fs::remove_file(editor.folder.path("near.act")).unwrap();
    assert_eq!(editor.plan("row.act")["summary"], "Shortest plan: 2 steps");
}

#[test]
fn a_client_without_a_picker_is_asked() {
    let mut editor = Editor::new(&[("row.act", ROW)]);
    (1..=8).for_each(|number| editor.folder.write(&format!("p{number}.act"), NEAR));
    editor.open("row.act", ROW);
    let change = lens_command(&mut editor, "row.act", "Change problem…");
    editor.request("workspace/executeCommand", change);
    // This client always takes the seventh.
    wait_for_problem(&mut editor, "row.act", "p7.act");

    editor.command("actlang.chooseProblem", "row.act", json!({"problem": editor.uri("other.act")}));
    let refusal = editor.notification("window/showMessage");
    assert!(refusal["message"].as_str().unwrap().contains("other.act is no problem of"), "{refusal}");
}

#[test]
fn expectations_and_plans_are_no_problems() {
    let mut editor = Editor::new(&[
        ("row.act", ROW),
        ("near.act", NEAR),
        ("a.act", "%! with row.act\n%! never at(1), at(2)\n"),
        ("b.act", "%! with near.act\n%! expect plan\n"),
        ("c.plan", "%! with near.act\ngo(2)\n"),
    ]);
    editor.open("b.act", "%! with near.act\n%! expect plan\n");
    editor.open("row.act", ROW);
    assert_eq!(lens_titles(&mut editor, "row.act")[..2], ["Find plan", "With length…"]);
    assert_eq!(editor.plan("row.act")["problem"], editor.uri("near.act"));
    assert_eq!(lens_titles(&mut editor, "b.act"), ["Run"]);
    editor.diagnostics("b.act", &[]);
}

#[test]
fn a_domain_without_a_query_gets_the_lens_of_its_problem() {
    let including = format!(":- include 'lamp.cp'.\n{QUERY_CPLUS}");
    let naming = format!("%! with ../lamp.cp\n{}", QUERY_CPLUS.replace("0..3", "2"));
    let mut editor = Editor::new(&[("lamp.cp", LAMP_CPLUS), ("a.cp", &including), ("more/b.cp", &naming)]);
    editor.open("lamp.cp", LAMP_CPLUS);
    choose(&mut editor, "lamp.cp", "more/b.cp");
    let find = lens_command(&mut editor, "lamp.cp", "Find plan (more/b.cp)");
    editor.request("workspace/executeCommand", find);
    assert_eq!(editor.result()["result"]["length"], 2);
}

#[test]
fn a_pddl_domain_takes_a_closed_problem_only_if_asked() {
    let closet = HALL_PDDL.replace(" (lit b)", "");
    let mut editor = Editor::new(&[("domain.pddl", LAMP_PDDL), ("hall.pddl", HALL_PDDL), ("closet.pddl", &closet)]);
    editor.open("domain.pddl", LAMP_PDDL);
    assert_eq!(lens_titles(&mut editor, "domain.pddl"), ["Choose problem…"]);
    editor.open("hall.pddl", HALL_PDDL);
    assert_eq!(editor.plan("domain.pddl")["summary"], "hall.pddl: Shortest plan: 2 steps");
    choose(&mut editor, "domain.pddl", "closet.pddl");
    assert_eq!(editor.plan("domain.pddl")["summary"], "closet.pddl: Shortest plan: 1 step");
}

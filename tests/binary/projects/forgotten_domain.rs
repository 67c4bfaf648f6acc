//! A problem that names no domain.

use serde_json::{Value, json};

use super::{FAR, FILES, LAMP_CPLUS, NEAR, QUERY_CPLUS, ROW, column};
use crate::Folder;
use crate::lsp::Editor;
use crate::lsp::editor::apply;

const LOST: &str = "initially at(1).\ngoal at(Last) :- size(Last).\n";
const OTHER_DOMAIN: &str = "fluent lit.\naction press.\npress executable_if true.\npress causes lit.\n";

fn diagnostics(folder: &Folder, arguments: &str) -> Value {
    folder.run(&format!("{arguments} --json")).json()["diagnostics"].take()
}

#[test]
fn it_gets_one_diagnostic_that_names_the_domain() {
    let folder = Folder::new(&[&FILES[..], &[("lamp.act", OTHER_DOMAIN), ("lost.act", LOST)]].concat());
    folder.write("more/lost.act", LOST);
    for (arguments, line) in
        [("check lost.act", "row.act"), ("plan lost.act", "row.act"), ("plan more/lost.act", "../row.act")]
    {
        let found = diagnostics(&folder, arguments);
        assert_eq!(column(&found, "/code"), ["missing-domain"], "{arguments}");
        assert_eq!(column(&found[0]["fixes"], "/title"), [format!("Add `%! with {line}`")]);
    }
    assert_eq!(["check lost.act", "plan lost.act"].map(|arguments| folder.run(arguments).status), [0, 2]);
    assert_eq!(diagnostics(&folder, "plan row.act lost.act"), json!([]));
}

#[test]
fn another_problem_or_a_domain_with_other_names_is_not_offered() {
    let whole = format!("{ROW}initially at(1).\ngoal at(2).\n");
    let folder = Folder::new(&[("in/whole.act", &whole), ("in/lamp.act", OTHER_DOMAIN), ("in/lost.act", LOST)]);
    let found = diagnostics(&folder, "check in/lost.act");
    assert!(column(&found, "/code").contains(&"undeclared-fluent"), "{found}");
}

#[test]
fn a_fragment_keeps_its_note_and_gets_all_the_files_that_it_needs() {
    let folder = Folder::new(&[
        ("rooms", ":- sorts room.\n:- constants at :: inertialFluent(room); go(room) :: exogenousAction.\n"),
        ("the house", ":- include rooms.\n:- variables R :: room.\ngo(R) causes at = R.\n"),
        ("objects", ":- objects hall, attic :: room.\n"),
        ("lamp", &format!("{LAMP_CPLUS}{QUERY_CPLUS}")),
        ("query", ":- query maxstep :: 0..3; 0: at = hall; maxstep: at = attic.\n"),
    ]);
    let found = diagnostics(&folder, "check query");
    assert_eq!(column(&found, "/code"), ["fragment"]);
    assert_eq!(found[0]["fixes"][0]["title"], "Add `%! with 'the house' objects`");
    assert_eq!(column(&diagnostics(&folder, "plan query"), "/severity"), ["error"]);
    // Now only the domain needs the objects.
    folder.write("query", ":- query maxstep :: 1; 0: at = R; 1: at \\= R.\n");
    assert_eq!(diagnostics(&folder, "check query")[0]["fixes"][0]["title"], "Add `%! with 'the house' objects`");
}

#[test]
fn the_fix_makes_it_a_problem_of_its_domain() {
    let mut editor = Editor::new(&[("near.act", NEAR)]);
    let text = LOST.replace('\n', "\r\n");
    editor.folder.write("row.act", ROW);
    editor.open("far.act", &text);
    let warning = editor.diagnostics("far.act", &["missing-domain"])[0].take();
    assert!(editor.plan("far.act")["summary"].as_str().unwrap().contains("`row.act` declares what it uses"));
    let fixes =
        editor.ask("codeAction", "far.act", json!({"range": warning["range"], "context": {"diagnostics": [warning]}}));
    let fixed = apply(&text, &fixes[0]["edit"]["changes"][editor.uri("far.act")]);
    assert_eq!(fixed, FAR.replace('\n', "\r\n"));
    editor.edit("far.act", [0, 0], [9, 0], &fixed);
    editor.diagnostics("far.act", &[]);
}

#[test]
fn an_editor_finds_the_file_that_joins_it_to_its_domain() {
    for joining in [":- include(row).\n:- include(lost).\n", "%! with row.act lost.act\n%! expect plan\n"] {
        let mut editor = Editor::new(&[("row.act", ROW), ("lost.act", LOST), ("main.act", joining)]);
        editor.open("lost.act", LOST);
        assert_eq!(editor.plan("lost.act")["summary"], "Shortest plan: 2 steps");
    }
}

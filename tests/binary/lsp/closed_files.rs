//! Included files that change on disk, in a client that watches none.

use serde_json::{Value, json};

use super::Editor;
use super::editor::{apply, covered};

const PROBLEM: &str = include_str!("../../fixtures/lamps/problem.act");
const TWO: &str = include_str!("../../fixtures/lamps/two.inc");
const THREE: &str = include_str!("../../fixtures/lamps/three.inc");

/// The problem is open and checked, and then its lamps change.
fn after_a_change() -> (Editor, Value) {
    let mut editor = Editor::new(&[("lamps.inc", TWO)]);
    let at = editor.open("problem.act", &PROBLEM.replacen("lamp(", "‸lamp(", 1));
    editor.folder.write("lamps.inc", THREE);
    (editor, at)
}

#[test]
fn a_search_reads_the_new_text() {
    let result = after_a_change().0.plan("problem.act");
    assert_eq!(json!([result["result"]["length"], result["stale"]]), json!([3, false]));
}

#[test]
fn the_encoding_and_the_stepper_read_the_new_text() {
    for method in ["actlang/encoding", "actlang/step"] {
        let (mut editor, _) = after_a_change();
        assert!(editor.request(method, json!({"uri": editor.uri("problem.act")})).to_string().contains("press(3)"));
    }
}

#[test]
fn edits_and_places_fit_the_new_text() {
    let (mut editor, at) = after_a_change();
    let changes = editor.rename("problem.act", &at, "bulb").unwrap();
    assert_eq!(apply(THREE, &changes[editor.uri("lamps.inc")]), THREE.replace("lamp(", "bulb("));

    let (mut editor, at) = after_a_change();
    let places = editor.ask("definition", "problem.act", at);
    let names: Vec<_> = places.as_array().unwrap().iter().map(|place| covered(THREE, &place["range"])).collect();
    assert_eq!(names, ["lamp"; 3]);
}

#[test]
fn a_fix_is_for_the_new_text() {
    let mut editor = Editor::new(&[("lamps.inc", &format!("{TWO}fluent(warm)."))]);
    editor.open("problem.act", &format!("{PROBLEM}goal(warn)."));
    editor.folder.write("lamps.inc", format!("{TWO}fluent(worn)."));
    let place = json!({"line": 6, "character": 6});
    let params = json!({"range": {"start": place, "end": place}, "context": {"diagnostics": []}});
    assert_ne!(editor.ask("codeAction", "problem.act", params.clone())[0]["title"], "Change to `warm`");
    editor.wait_for_grounding("problem.act");
    assert_eq!(editor.ask("codeAction", "problem.act", params)[0]["title"], "Change to `worn`");
}

#[test]
fn a_change_that_keeps_the_size_and_the_time_is_seen() {
    let mut editor = Editor::new(&[("lamps.inc", TWO)]);
    editor.open("problem.act", PROBLEM);
    let path = editor.folder.path("lamps.inc");
    let time = path.metadata().unwrap().modified().unwrap();
    editor.folder.write("lamps.inc", TWO.replace('2', "1"));
    std::fs::File::options().write(true).open(path).unwrap().set_modified(time).unwrap();
    assert_eq!(editor.plan("problem.act")["result"]["length"], 1);
}

#[test]
fn diagnostics_and_results_follow_unasked() {
    let mut editor = Editor::new(&[("lamps.inc", TWO)]);
    editor.open("problem.act", PROBLEM);
    let files = json!([editor.uri("lamps.inc"), editor.uri("problem.act")]);
    assert_eq!(editor.notification("actlang/files")["files"], files);
    editor.plan("problem.act");

    editor.folder.write("lamps.inc", format!("{TWO}broken("));
    editor.receive(|message| message["params"]["status"] == "stale");
    editor.shows("lamps.inc", &["syntax"]);
    assert_eq!(editor.notification("actlang/files")["files"], files);

    std::fs::remove_file(editor.folder.path("lamps.inc")).unwrap();
    editor.shows("problem.act", &["missing-include"]);
    editor.shows("lamps.inc", &[]);

    editor.folder.write("lamps.inc", TWO);
    editor.receive(|message| message["params"]["status"] == "current");
}

#[test]
fn a_search_finds_an_includer_that_is_new() {
    let mut editor = Editor::new(&[]);
    editor.open("lamps.inc", TWO);
    editor.folder.write("lamps.inc", TWO);
    editor.folder.write("problem.act", PROBLEM);
    assert_eq!(editor.plan("lamps.inc")["result"]["length"], 2);
}

//! Programs of several files.

use serde_json::json;

use super::Editor;
use super::editor::apply;

const DOMAIN: &str = "fluent(in(R)) :- room(R).\naction(go(R)) :- room(R).\nexecutable(go(R), []) :- room(R).\ncauses(go(R), in(R), []) :- room(R).\n";
const PROBLEM: &str = ":- include(domain).\nroom(hall).\ninitially(neg(in(hall))).\ngoal(in(hall)).\n";

#[test]
fn a_change_to_an_included_file_rechecks_its_includers() {
    let mut editor = Editor::new(&[]);
    editor.open("problem.act", PROBLEM);
    editor.diagnostics("problem.act", &["missing-include"]);

    editor.folder.write("domain.act", format!("{DOMAIN}broken("));
    editor
        .notify("workspace/didChangeWatchedFiles", json!({"changes": [{"uri": editor.uri("domain.act"), "type": 1}]}));
    editor.diagnostics("problem.act", &[]);
    editor.diagnostics("domain.act", &["syntax"]);

    editor.open("domain.act", DOMAIN);
    assert_eq!(editor.plan("problem.act")["result"]["length"], 1);
    editor.edit("domain.act", [0, 7], [0, 9], "at");
    editor.diagnostics("problem.act", &["undeclared-fluent", "undeclared-fluent"]);
    editor.receive(|message| message["params"]["status"] == "stale");

    editor.close("domain.act");
    editor.diagnostics("problem.act", &[]);
    editor.diagnostics("domain.act", &["syntax"]);
    editor.close("problem.act");
    editor.diagnostics("domain.act", &[]);
}

#[test]
fn a_file_that_needs_its_includer_is_read_with_it() {
    let mut editor =
        Editor::new(&[("problems/one.act", &PROBLEM.replace("domain", "'../domain'")), ("domain.act", DOMAIN)]);
    editor.open("domain.act", DOMAIN);
    editor.diagnostics("domain.act", &[]);
    assert_eq!(editor.plan("domain.act")["result"]["length"], 1);
}

#[test]
fn navigation_and_rename_cross_includes_both_ways() {
    let other = PROBLEM.replace("hall", "attic");
    let mut editor = Editor::new(&[("domain.act", DOMAIN), ("other.act", &other), ("unrelated.act", "fluent(in(x)).")]);
    let mut at = editor.open("problem.act", &PROBLEM.replace("goal(in", "goal(‸in"));
    assert_eq!(editor.ask("definition", "problem.act", at.clone())[0]["uri"], editor.uri("domain.act"));
    assert_eq!(
        editor.ask("definition", "problem.act", json!({"position": {"line": 0, "character": 12}}))[0]["uri"],
        editor.uri("domain.act")
    );

    at["newName"] = "at".into();
    let changes = &editor.ask("rename", "problem.act", at)["changes"];
    assert_eq!(changes.as_object().unwrap().len(), 3);
    for (name, text) in [("domain.act", DOMAIN), ("problem.act", PROBLEM), ("other.act", &other)] {
        assert_eq!(apply(text, &changes[editor.uri(name)]), text.replace("(in(", "(at(").replace(" in(", " at("));
    }
    let found = editor.request("workspace/symbol", json!({"query": "rm"}));
    assert_eq!(
        found.as_array().unwrap().iter().map(|symbol| symbol["name"].as_str().unwrap()).collect::<Vec<_>>(),
        ["room/1", "room/1"]
    );
}

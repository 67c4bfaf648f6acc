//! Programs of several files.

use itertools::Itertools;
use serde_json::json;
use tower_lsp::lsp_types::Url;

use super::Editor;
use super::editor::apply;
use crate::Folder;

pub const DOMAIN: &str = "fluent(in(R)) :- room(R).\naction(go(R)) :- room(R).\nexecutable(go(R), []) :- room(R).\ncauses(go(R), in(R), []) :- room(R).\n";
pub const PROBLEM: &str = ":- include(domain).\nroom(hall).\ninitially(neg(in(hall))).\ngoal(in(hall)).\n";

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

#[test]
fn rename_sees_the_unsaved_text_of_another_includer() {
    let mut editor = Editor::new(&[("domain.act", DOMAIN), ("other.act", PROBLEM)]);
    editor.open("other.act", PROBLEM);
    let at = editor.open("problem.act", &PROBLEM.replace("goal(in", "goal(‸in"));
    editor.edit("other.act", [0, 0], [0, 0], "% A new line.\n");
    let changes = editor.rename("problem.act", &at, "at").unwrap();
    let other = format!("% A new line.\n{PROBLEM}");
    assert_eq!(apply(&other, &changes[editor.uri("other.act")]), other.replace("(in(", "(at("));
}

#[test]
fn rename_follows_a_name_from_program_to_program() {
    let mut editor = Editor::new(&[
        ("domain.act", DOMAIN),
        ("start.inc", "initially(neg(in(hall)))."),
        ("second.lp", ":- include(domain), include('start.inc').\nroom(hall).\ngoal(in(hall))."),
        ("third.act", ":- include('start.inc').\nfluent(in(hall)). action(wait). goal(in(hall))."),
    ]);
    let at = editor.open("problem.act", &PROBLEM.replace("goal(in", "goal(‸in"));
    let changes = editor.rename("problem.act", &at, "at").unwrap();
    let files: Vec<_> = changes.as_object().unwrap().keys().map(|uri| editor.shown(uri)).sorted().collect();
    assert_eq!(files, ["/domain.act", "/problem.act", "/second.lp", "/start.inc", "/third.act"]);
}

#[test]
fn workspace_folders_come_and_go() {
    let elsewhere = Folder::new(&[]);
    let mut editor = Editor::new(&[("domain.act", DOMAIN)]);
    let include = format!("'{}'", editor.folder.path("domain.act").display());
    elsewhere.write("deep/down/far.act", PROBLEM.replace("domain", &include));
    let folder = json!([{"uri": Url::from_file_path(elsewhere.path("")).unwrap(), "name": "elsewhere"}]);
    let at = editor.open("domain.act", &DOMAIN.replacen("in(", "‸in(", 1));
    for (added, removed, codes, files) in
        [(&folder, &json!([]), &[][..], 2), (&json!([]), &folder, &["undefined-predicate"], 1)]
    {
        editor.notify("workspace/didChangeWorkspaceFolders", json!({"event": {"added": added, "removed": removed}}));
        assert_eq!(editor.rename("domain.act", &at, "at").unwrap().as_object().unwrap().len(), files);
        editor.shows("domain.act", codes);
    }
}

#[test]
fn a_misspelt_include_gets_the_nearest_name() {
    let files = [("domain.act", DOMAIN), ("Big Maps/rooms-2.inc", ""), ("notes.pdf", ""), ("zoo.cp", "")];
    for (name, written, mended) in [
        ("a.act", ":- include(domian).", Some(":- include(domain).")),
        ("a.act", ":- ['Domain.act'].", Some(":- ['domain.act'].")),
        ("a.act", ":- include('domain.pl').", Some(":- include('domain.act').")),
        ("a.act", ":- include('big maps/rooms-2').", Some(":- include('Big Maps/rooms-2.inc').")),
        ("a.act", ":- include(domain.act).", Some(":- include('domain.act').")),
        ("a.act", ":- include(note).", None),
        ("a.cp", ":- include 'zo0'.", Some(":- include 'zoo'.")),
    ] {
        let mut editor = Editor::new(&files);
        editor.open(name, written);
        let range = json!({"start": {"line": 0, "character": 0}, "end": {"line": 1, "character": 0}});
        let actions = editor.ask("codeAction", name, json!({"range": range, "context": {"diagnostics": []}}));
        let edits = &actions[0]["edit"]["changes"][editor.uri(name)];
        assert_eq!(edits.is_array().then(|| apply(written, edits)).as_deref(), mended, "{written}");
    }
    let folder = Folder::new(&[("domain.act", DOMAIN), ("a.act", ":- include(domian).\n:- [Domain].")]);
    assert!(folder.run("check a.act --json").output.contains("it is written `'Domain'`"));
    assert!(folder.run("check a.act --json").output.contains("did you mean `domain`?"));
}

#[test]
fn backups_and_documents_are_no_includers() {
    let readme = format!("# Rooms\n\nWrite this.\n\n{PROBLEM}");
    let copies = ["problem.act~", "#problem.act#", "problem.act.orig", "problem.bak"].map(|name| (name, PROBLEM));
    let mut editor = Editor::new(&[&copies[..], &[("domain.act", DOMAIN), ("README.md", &readme)]].concat());
    let at = editor.open("problem.act", &PROBLEM.replace("goal(in", "goal(‸in"));
    assert_eq!(editor.rename("problem.act", &at, "at").unwrap().as_object().unwrap().len(), 2);
}

#[test]
fn a_refusal_names_the_other_program_that_it_comes_from() {
    let other = PROBLEM.replace("goal(in(hall))", "goal(F) :- F =.. [in, hall]");
    let mut editor = Editor::new(&[("domain.act", DOMAIN), ("other.act", &other)]);
    let at = editor.open("problem.act", &PROBLEM.replace("goal(in", "goal(‸in"));
    assert!(editor.rename("problem.act", &at, "at").unwrap_err().starts_with("in the program of other.act, "));
}

#[test]
fn an_include_is_found_wherever_it_stands() {
    for include in
        [":- include(\n    % The rooms.\n    domain\n).", "note(1). :- [domain].", "/* A */ :- include(domain)."]
    {
        let mut editor = Editor::new(&[("problem.act", &PROBLEM.replace(":- include(domain).", include))]);
        editor.folder.write("domain.act", DOMAIN);
        editor.open("domain.act", DOMAIN);
        assert_eq!(editor.plan("domain.act")["result"]["length"], 1, "{include}");
    }
}

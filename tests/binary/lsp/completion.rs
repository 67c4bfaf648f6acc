//! Completion of directives, file names and guards. `‸` is the cursor.

use itertools::Itertools;
use serde_json::{Value, json};

use super::Editor;
use super::editor::apply;

const FILES: &[(&str, &str)] = &[("domain.act", ""), ("maps/Big One.act", ""), (".hidden", "")];

/// The line as each item would leave it.
fn completed(name: &str, marked: &str) -> Vec<String> {
    let mut editor = Editor::new(FILES);
    editor.folder.write(name, "");
    let at = editor.open(name, marked);
    let items = editor.ask("completion", name, at)["items"].take();
    let items = items.as_array().unwrap().iter().sorted_by_key(|item| item["sortText"].to_string());
    items.map(|item| apply(&marked.replace('‸', ""), &json!([item["textEdit"]]))).collect()
}

#[test]
fn directives_follow_a_neck() {
    assert_eq!(completed("a.act", ":- ‸"), [":- dynamic ${1:name}/${2:1}.", ":- include('$1')."]);
    assert!(completed("a.act", "% language: flux\n:- inc‸").iter().any(|text| text.ends_with("\n:- include('$1').")));
    assert!(completed("a.cp", ":- so‸").contains(&":- sorts\n    ${1:sort}.".into()));
    assert!(completed("a.cp", ":- query maxs‸").contains(&":- query maxstep".into()));
    assert!(completed("a.aspmt", ":-‸").contains(&":-sorts\n    ${1:sort}.".into()));
    assert!(completed("a.fal", "fluent lit : boolean.\n:- ‸").iter().any(|text| text.ends_with(":- lit")));
}

#[test]
fn files_follow_an_include() {
    assert_eq!(completed("a.act", ":- include(‸)."), [":- include('domain.act').", ":- include(maps/)."]);
    assert_eq!(completed("a.act", ":- consult('‸').")[0], ":- consult('domain.act').");
    assert_eq!(completed("a.act", ":- include(maps/‸)."), [":- include('maps/Big One.act')."]);
    assert_eq!(completed("a.act", ":- ['x', 'do‸m.pl']."), [":- ['x', 'domain.act'].", ":- ['x', 'maps/']."]);
    assert_eq!(completed("maps/a.cp", ":- include '../d‸"), [":- include '../domain.act", ":- include '../maps/"]);
}

#[test]
fn a_quote_or_a_slash_elsewhere_starts_no_completion() {
    let mut editor = Editor::new(FILES);
    let mut at = editor.open("a.act", "half(X, Y) :- Y is X /‸");
    at["context"] = json!({"triggerKind": 2, "triggerCharacter": "/"});
    assert_eq!(editor.ask("completion", "a.act", at), Value::Null);
}

#[test]
fn an_empty_file_gets_the_statements_of_its_extension() {
    for (name, statement) in [
        ("a.act", "fluent(${1:name})."),
        ("a.bmv", "fluent(${1:name}, ${2:0}, ${3:9})."),
        ("a.fal", "fluent ${1:f} : ${2:sort} -> ${3:sort}."),
        ("a.cp", "inertial ${1:fluent}."),
    ] {
        assert!(completed(name, "‸").contains(&statement.into()), "{name}");
    }
    assert!(!completed("a.bmv", "‸").contains(&"fluent(${1:name}).".into()));
}

const SAILING: &str = "port(p). port(q).
fluent(at(P)) :- port(P).
action(sail(A, B)) :- port(A), port(B).
action(rest).
";

/// The statement as the item with this `label` would leave it.
fn guarded(declarations: &str, marked: &str, label: &str) -> String {
    let mut editor = Editor::new(&[]);
    let text = format!("{declarations}{marked}\ngoal(true).");
    let at = editor.open("a.act", &text);
    let items = editor.ask("completion", "a.act", at)["items"].take();
    let item =
        items.as_array().unwrap().iter().find(|item| item["label"] == label).unwrap_or_else(|| panic!("{items}"));
    let edits = [&item["textEdit"]].into_iter().chain(item["additionalTextEdits"].as_array().into_iter().flatten());
    let completed = apply(&text.replace('‸', ""), &json!(edits.collect_vec()));
    completed[declarations.len()..].trim_end_matches("\ngoal(true).").to_owned()
}

#[test]
fn a_law_with_variables_gets_its_guard() {
    let rest_of_law = "executable(sail(${1:A}, ${2:B}), [$102]) :- action(sail(${1:A}, ${2:B})).";
    for (marked, label, completed) in [
        ("exe‸", "executable(sail(A, B), …)", rest_of_law),
        ("executable(sa‸", "sail", rest_of_law),
        ("executable(sa‸)", "sail", rest_of_law),
        ("causes(sa‸, at(B), []).", "sail", "causes(sail(A, B), at(B), []) :- action(sail(A, B))."),
        ("causes(‸, at(B),\n  [])", "sail", "causes(sail(A, B), at(B),\n  []) :- action(sail(A, B))."),
        ("causes(‸, at(C), []) :- port(C).", "sail", "causes(sail(A, B), at(C), []) :- action(sail(A, B)), port(C)."),
        ("causes(rest, neg(‸), []).", "at", "causes(rest, neg(at(P)), []) :- fluent(at(P))."),
    ] {
        assert_eq!(guarded(SAILING, marked, label), completed);
    }
    let levels = "fluent(level(T), 0, 3) :- member(T, [a, b]).\n";
    assert_eq!(guarded(levels, "caused([], ‸ gt 0).", "level"), "caused([], level(T) gt 0) :- fluent(level(T), _, _).");
}

#[test]
fn a_guard_is_added_only_where_needed_and_keeps_the_meaning_of_the_law() {
    for (marked, label, completed) in [
        ("executable(‸, []).", "rest", "executable(rest, [])."),
        ("executable(‸, []) :- port(A), port(B).", "sail", "executable(sail(${1:A}, ${2:B}), []) :- port(A), port(B)."),
        ("causes(‸, at(A), []) :- port(A).", "sail", "causes(sail(A1, B), at(A), []) :- action(sail(A1, B)), port(A)."),
        (
            "causes(‸, at(C), []) :- C = l ; C = r.",
            "sail",
            "causes(sail(A, B), at(C), []) :- action(sail(A, B)), (C = l ; C = r).",
        ),
        ("causes(sail(P, r), ‸, []).", "at", "causes(sail(P, r), at(P1), []) :- fluent(at(P1))."),
        ("initially(‸).", "at", "initially(at(${1:P}))."),
        ("rest causes ‸.", "at", "rest causes at(${1:P})."),
    ] {
        assert_eq!(guarded(SAILING, marked, label), completed);
    }
}

//! Completion of directives and of file names. `‸` is the cursor.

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
    assert!(completed("a.aspmt", ":-‸").contains(&":-sorts\n    ${1:sort}.".into()));
    assert!(completed("a.fal", "fluent lit : boolean.\n:- ‸").iter().any(|text| text.ends_with(":- lit")));
}

#[test]
fn files_follow_an_include() {
    assert_eq!(completed("a.act", ":- include(‸)."), [":- include('domain.act').", ":- include(maps/)."]);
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

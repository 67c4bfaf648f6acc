//! Keyword laws and default theories in the editor.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::example;
use crate::lsp::Editor;
use crate::lsp::editor::{apply, covered};

fn lenses(editor: &mut Editor, title: &str) -> Vec<Value> {
    let all = editor.ask("codeLens", "a.act", json!({}));
    all.as_array()
        .unwrap()
        .iter()
        .map(|lens| lens["command"].clone())
        .filter(|command| command["title"] == title)
        .collect()
}

fn hints(editor: &mut Editor) -> Vec<String> {
    editor
        .hints("a.act")
        .as_array()
        .unwrap()
        .iter()
        .map(|hint| format!("{}: {}", hint["position"]["line"], hint["label"].as_str().unwrap()))
        .collect()
}

#[test]
fn each_query_has_a_lens_and_keeps_its_verdict() {
    let mut editor = Editor::new(&[]);
    let text = example("defaults/airport.act");
    editor.open("a.act", &text);
    for (lens, summary) in lenses(&mut editor, "Run query").into_iter().zip_eq(["Yes.", "No."]) {
        editor.request("workspace/executeCommand", lens);
        let result = editor.result();
        assert!(
            result["summary"] == summary && covered(&text, &result["range"]).starts_with("query tired"),
            "{result}"
        );
    }
    editor.plan("a.act");
    insta::assert_snapshot!(hints(&mut editor).join("\n"));
}

#[test]
fn conclusions_and_the_fate_of_each_default() {
    let mut editor = Editor::new(&[]);
    editor.open("a.act", &example("defaults/penguin.act"));
    let lens = lenses(&mut editor, "Show conclusions").remove(0);
    editor.request("workspace/executeCommand", lens);
    assert_eq!(editor.result()["result"]["consequences"]["flies(tweety)"], false);
    insta::assert_snapshot!(hints(&mut editor).join("\n"));
}

#[test]
fn hover_shows_the_default_theory_and_its_program() {
    let mut editor = Editor::new(&[]);
    let at = editor.open("a.act", &example("defaults/airport.act").replace("take_bus causes", "take_bus cau‸ses"));
    insta::assert_snapshot!(editor.ask("hover", "a.act", at)["contents"]["value"].as_str().unwrap());
    let preview = editor.request("actlang/encoding", json!({"uri": editor.uri("a.act"), "target": "defaults"}));
    assert!(
        preview["text"].as_str().unwrap().contains("rule(dynamic(at(airport), take_bus, T)")
            && preview["mappings"][0].is_object()
    );
}

#[test]
fn rename_definition_and_completion() {
    for (name, marked, old) in [
        ("airport", "query ti‸red", "tired"),
        ("airport", "prefer(take_‸bus", "take_bus"),
        ("penguin", "prefer(pen‸guins", "penguins("),
    ] {
        let mut editor = Editor::new(&[]);
        let text = example(&format!("defaults/{name}.act"));
        let mut at = editor.open("a.act", &text.replacen(&marked.replace('‸', ""), marked, 1));
        let line = editor.ask("definition", "a.act", at.clone())[0]["range"]["start"]["line"].as_u64().unwrap();
        assert!(
            ["fluent", "action", "default"].iter().any(|start| text
                .lines()
                .nth(line as usize)
                .unwrap()
                .starts_with(start))
        );
        at["newName"] = "new".into();
        let renamed = apply(&text, &editor.ask("rename", "a.act", at)["changes"][editor.uri("a.act")]);
        assert!(renamed.lines().all(|line| line.starts_with('%') || !line.contains(old)), "{renamed}");
    }
    for (typed, first) in [
        ("walk causes ‸", "at"),
        ("tired if -‸", "at"),
        ("query tired after [walk, ‸", "take_bus"),
        ("prefer(‸", "take_bus"),
    ] {
        let mut editor = Editor::new(&[]);
        let at = editor.open("a.act", &(example("defaults/airport.act") + typed));
        let items = editor.ask("completion", "a.act", at);
        assert_eq!(
            items["items"].as_array().unwrap().iter().min_by_key(|item| item["sortText"].to_string()).unwrap()["label"],
            first
        );
    }
}

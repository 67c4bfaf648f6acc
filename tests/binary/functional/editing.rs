//! The server on functional programs. `‸` is the cursor.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::example;
use crate::lsp::Editor;
use crate::lsp::editor::apply;

/// An example with the cursor of `marked` in the first place that reads the same.
fn open(name: &str, marked: &str) -> (Editor, Value) {
    let mut editor = Editor::new(&[]);
    let text = example(&format!("functional/{name}"));
    let at = editor.open("a.act", &text.replacen(&marked.replace('‸', ""), marked, 1));
    (editor, at)
}

fn renamed(name: &str, marked: &str, new_name: &str) -> Result<String, String> {
    let (mut editor, mut at) = open(name, marked);
    at["newName"] = new_name.into();
    let edit = editor.try_ask("rename", "a.act", at)?;
    Ok(apply(&example(&format!("functional/{name}")), &edit["changes"][editor.uri("a.act")]))
}

#[test]
fn hover() {
    let places = [
        ("hamilton.act", "next(X) i‸n"),
        ("hanoi.act", "loc(t‸op(source))"),
        ("hanoi.act", "flu‸ent top"),
        ("hanoi.act", "sort loc‸ation"),
        ("hanoi.act", "D < ‸n"),
    ];
    let hovers = places.map(|(name, marked)| {
        let (mut editor, at) = open(name, marked);
        let hover = editor.ask("hover", "a.act", at);
        format!("===== {marked}\n{}\n", editor.shown(hover["contents"]["value"].as_str().unwrap()))
    });
    insta::assert_snapshot!(hovers.join("\n"));
}

#[test]
fn definitions() {
    for (marked, line) in [("to‸p'(dest)", 7), ("move(P) in p‸eg", 2), ("size(‸D) = D", 12), ("top(p‸1) = 1", 2)]
    {
        let (mut editor, at) = open("hanoi.act", marked);
        assert_eq!(editor.ask("definition", "a.act", at)[0]["range"]["start"]["line"], line, "{marked}");
    }
}

#[test]
fn rename_keeps_primes_and_refuses_to_capture() {
    let hanoi = example("functional/hanoi.act");
    assert_eq!(renamed("hanoi.act", "to‸p'(dest)", "summit"), Ok(hanoi.replace("top", "summit")));
    assert_eq!(renamed("hamilton.act", "{‸Z", "W"), Ok(example("functional/hamilton.act").replace('Z', "W")));
    assert!(renamed("hamilton.act", "{‸Z", "X").unwrap_err().contains("there already is the variable `X`"));
}

#[test]
fn completion_offers_what_fits() {
    let labels = |typed: &str| {
        let mut editor = Editor::new(&[]);
        let at = editor.open("a.act", &format!("sort peg = {{p1}}. fluent top : peg -> peg.\n{typed}"));
        let list = editor.ask("completion", "a.act", at);
        list["items"].as_array().unwrap().iter().map(|item| item["label"].as_str().unwrap().to_owned()).collect_vec()
    };
    assert_eq!(labels("action move : peg -> ‸"), ["peg", "boolean", "integer"]);
    assert_eq!(labels("top'(‸")[..2], ["top", "p1"]);
    assert!(labels("‸").contains(&"event".to_owned()));
}

#[test]
fn formatting() {
    let messy = "vars\n  X,Y : {1 .. 3}.\nrules  f:{1..3}*{1}->{1..3}=1 .\n:-not p,-q.\nf'(X,1)in{Y|Y>X}union{1}:-X<3.";
    let mut editor = Editor::new(&[]);
    editor.open("a.fal", &format!("‸{messy}"));
    let edits = editor.ask("formatting", "a.fal", json!({"options": {"tabSize": 4, "insertSpaces": true}}));
    let tidy = "vars\nX, Y : {1..3}.\nrules f:{1..3}*{1} -> {1..3} = 1.\n:- not p, -q.\nf'(X, 1) in {Y | Y > X} union {1} :- X < 3.\n";
    assert_eq!(apply(messy, &edits), tidy);
}

#[test]
fn the_lens_shows_models_without_time_and_finds_a_plan_with_it() {
    for (name, title, outcome) in [("sets.act", "Show models", "models"), ("hanoi.act", "Find plan", "plan")] {
        let (mut editor, _) = open(name, "‸sort");
        let lens = editor.ask("codeLens", "a.act", json!({}))[0]["command"].clone();
        assert_eq!(lens["title"], title);
        editor.request("workspace/executeCommand", lens);
        assert_eq!(editor.notification("actlang/result")["result"]["outcome"], outcome);
    }
}

//! FLUX in the server. `‸` is the cursor.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::lsp::Editor;
use crate::lsp::editor::apply;

const LAMP: &str = "init(Z0) :- Z0 = [in(hall) | Z], not_holds(lit(hall), Z), duplicate_free(Z0).
poss(walk(Room), Z) :- knows_not(in(Room), Z).
perform(walk(_), [true]).
state_update(Z1, walk(To), Z2, [Light]) :-
    holds(in(From), Z1), update(Z1, [in(To)], [in(From)], Z2),
    ( Light = true -> holds(lit(To), Z2) ; not_holds(lit(To), Z2) ).
loop :- loop.
?- init(_Z0), execute(walk(attic), _Z0, _Z), knows_val([Room], lit(Room), _Z).
?- loop.
";

fn open(marked: &str) -> (Editor, Value) {
    let mut editor = Editor::new(&[]);
    let at = editor.open("a.act", &LAMP.replacen(&marked.replace('‸', ""), marked, 1));
    (editor, at)
}

#[test]
fn hover() {
    let hovers = ["state_‸update", "in‸it(Z0)", "holds(i‸n(From)", "execute(wa‸lk", "knows_‸val"].map(|marked| {
        let (mut editor, at) = open(marked);
        let hover = editor.ask("hover", "a.act", at);
        format!("===== {marked}\n{}\n", editor.shown(hover["contents"]["value"].as_str().unwrap()))
    });
    insta::assert_snapshot!(hovers.join("\n"));
}

#[test]
fn hover_on_the_initial_state_says_what_its_variables_may_be() {
    let mut editor = Editor::new(&[]);
    let at =
        editor.open("a.act", "in‸it(Z) :- Z = [at(X) | T], X in 1..3, not_holds_all(at(_), T), duplicate_free(Z).");
    let hover = editor.ask("hover", "a.act", at);
    let text = hover["contents"]["value"].as_str().unwrap();
    assert!(text.contains("known true: at(_1)\nknown false: any other at(_)\nwhere _1 in 1..3"), "{text}");
}

#[test]
fn each_query_has_a_lens_and_its_answer_stands_beside_it() {
    let (mut editor, _) = open("‸init");
    let lenses = editor.ask("codeLens", "a.act", json!({}));
    let lenses = lenses.as_array().unwrap();
    let places = lenses
        .iter()
        .map(|lens| (lens["command"]["title"].as_str().unwrap(), lens["range"]["start"]["line"].as_u64().unwrap()));
    assert_eq!(places.collect_vec(), [("Run", 7), ("Run", 8)]);
    editor.request("workspace/executeCommand", lenses[0]["command"].clone());
    assert_eq!(editor.result()["result"]["queries"][0]["bindings"], json!({"Room": "attic"}));
    let expected = "Yes.  Room = attic  1 action executed:  1. walk(attic) senses [true]  learns lit(attic)";
    assert_eq!(editor.hints("a.act")[0]["label"], expected);
}

#[test]
fn a_runaway_agent_is_cancelled() {
    let (mut editor, _) = open("‸init");
    editor.command("actlang.runQuery", "a.act", json!({"query": "2"}));
    editor.command("actlang.cancel", "a.act", json!({}));
    assert_eq!(editor.result()["result"]["outcome"], "cancelled");
}

#[test]
fn fluents_and_actions_are_renamed_and_found() {
    for (marked, old) in [("holds(l‸it(To)", "lit("), ("poss(w‸alk", "walk(")] {
        let (mut editor, mut at) = open(marked);
        at["newName"] = "other".into();
        let edit = editor.ask("rename", "a.act", at);
        assert_eq!(apply(LAMP, &edit["changes"][editor.uri("a.act")]), LAMP.replace(old, "other("));
    }
    let (mut editor, at) = open("execute(wa‸lk");
    assert_eq!(editor.ask("definition", "a.act", at)[0]["range"]["start"]["line"], 3);
}

#[test]
fn completion_offers_what_fits() {
    for (typed, expected) in [("?- knows(‸", vec!["in", "lit"]), ("?- execute([‸", vec!["walk"])] {
        let mut editor = Editor::new(&[]);
        let at = editor.open("a.act", &format!("{LAMP}{typed}"));
        let list = editor.ask("completion", "a.act", at);
        let labels = list["items"].as_array().unwrap().iter().map(|item| item["label"].as_str().unwrap());
        assert_eq!(labels.sorted().collect_vec(), expected);
    }
}

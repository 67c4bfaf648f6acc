//! BC and BC+ in an editor.

use serde_json::json;

use super::editing::hover;
use crate::cli::run;
use crate::lsp::editor::{Editor, apply};

#[test]
fn hovers() {
    insta::assert_snapshot!("recursive_law", hover("bc/pipes.bc", "wet(Q) i‸f"));
    insta::assert_snapshot!("choice", hover("bc/raft.bcp", "2 i‸f cross(B)"));
}

#[test]
fn hover_tells_whether_a_cycle_can_support_itself() {
    for (name, other_law, verdict) in [
        ("a.bcp", "q if p", Some("cannot support itself")),
        ("a.bcp", "q ifcons p", Some("can support itself")),
        ("a.bcp", "q if p ifcons p", Some("cannot support itself")),
        ("a.bcp", "q if p | not not p", Some("can support itself")),
        ("a.bcp", "q if p \\= false", Some("can support itself")),
        ("a.cp", "q if p", Some("can support itself")),
        ("a.bcp", "q", None),
    ] {
        let mut editor = Editor::new(&[]);
        let at = editor.open(name, &format!(":- constants p, q :: inertialFluent.\np i‸f q.\n{other_law}."));
        let text = editor.ask("hover", name, at)["contents"]["value"].take();
        let said = text.as_str().unwrap().split_once("the cycle `p` ← `q` ← `p`, which ").map(|(_, rest)| rest);
        assert_eq!(said.and_then(|rest| rest.split(':').next()), verdict, "{text}");
    }
}

#[test]
fn rename_reaches_into_counts_and_prohibitions() {
    let text = ":- variables X :: 1..3. :- constants u‸p(1..3) :: inertialFluent.
1 {X | up(X)} 2 ifcons up(1). impossible(up(1) & up(2)). never up(3).";
    let mut editor = Editor::new(&[]);
    let at = editor.open("a.bcp", text);
    let changes = editor.rename("a.bcp", &at, "high").unwrap();
    let text = text.replace('‸', "");
    assert_eq!(apply(&text, &changes[editor.uri("a.bcp")]), text.replace("up(", "high("));
}

#[test]
fn completion_offers_the_laws_of_the_dialect() {
    for (name, is_offered) in [("a.bc", true), ("a.cp", false)] {
        let mut editor = Editor::new(&[]);
        let at = editor.open(name, ":- constants p :: inertialFluent.\nimpo‸");
        let answer = editor.ask("completion", name, at);
        let items = answer.get("items").unwrap_or(&answer).as_array().unwrap();
        assert_eq!(items.iter().any(|item| item["label"] == json!("impossible")), is_offered, "{name}");
    }
}

#[test]
fn formatting() {
    let text = "1{X,Y|p(X,Y)}2 if not q.\nimpossible   -p(1)|{X|p(X)}0.\nimpossible(p).\np<-q ifcons  r.\n";
    let expected =
        "1 {X, Y | p(X, Y)} 2 if not q.\nimpossible -p(1) | {X | p(X)} 0.\nimpossible(p).\np <- q ifcons r.\n";
    let formatted = |text| run("fmt -", &format!("% language: bc+\n{text}")).output;
    assert_eq!(formatted(text), format!("% language: bc+\n{expected}"));
}

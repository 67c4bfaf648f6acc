//! AL in the editor. `‸` is the cursor.

use itertools::Itertools;
use serde_json::{Value, json};

use crate::example;
use crate::lsp::Editor;
use crate::lsp::editor::{apply, covered};

/// The example, with the cursor where `marked` has it.
fn irrigation(marked: &str) -> String {
    let text = example("al/irrigation.al");
    let plain = marked.replace('‸', "");
    assert!(text.contains(&plain), "{plain}");
    text.replacen(&plain, marked, 1)
}

fn ask(method: &str, name: &str, marked: &str) -> Value {
    let mut editor = Editor::new(&[]);
    let at = editor.open(name, marked);
    editor.ask(method, name, at)
}

fn hover(name: &str, marked: &str) -> String {
    let mut editor = Editor::new(&[]);
    let at = editor.open(name, marked);
    let hover = editor.ask("hover", name, at);
    editor.shown(hover["contents"]["value"].as_str().unwrap())
}

#[test]
fn hover_shows_the_textbooks_rules() {
    let places = ["impos‸sible turn_on", "defi‸ned wet", "wet(To) i‸f", "goal w‸et", "action turn_‸on"];
    insta::assert_snapshot!(places.map(|place| hover("a.al", &irrigation(place))).join("\n\n========\n\n"));
}

#[test]
fn hover_names_the_cycle_that_a_static_law_is_on() {
    let keywords = "fluent p, q, r, s. q if p. r i‸f q. p if r. s if r.";
    for (name, text) in [
        ("a.al", keywords),
        ("a.act", keywords),
        ("a.act", "fluent(F) :- member(F, [p, q, r]). caused([p], q). cau‸sed([q], r). caused([r], p)."),
    ] {
        let shown = hover(name, text);
        assert!(shown.contains("`q` → `r` → `p` → `q`") && shown.contains("cannot support itself"), "{shown}");
    }
    for beside in ["fluent p, q, s. q if p. p if q. s i‸f q.", "fluent p, q. -q i‸f p. -p if q."] {
        assert!(!hover("a.al", beside).contains("cycle"), "{beside}");
    }
}

#[test]
fn names_are_found_and_renamed() {
    let text = example("al/irrigation.al");
    for (marked, old, declaration) in [
        ("impossible turn_‸off", "turn_off", "action"),
        ("turn_off(From, To) if w‸et", "wet", "defined"),
        ("defined w‸et", "wet", "defined"),
    ] {
        let mut editor = Editor::new(&[]);
        let at = editor.open("a.al", &irrigation(marked));
        let line = editor.ask("definition", "a.al", at.clone())[0]["range"]["start"]["line"].as_u64().unwrap();
        assert!(text.lines().nth(line as usize).unwrap().starts_with(declaration), "{marked}");
        let edits = &editor.rename("a.al", &at, "new").unwrap()[editor.uri("a.al")];
        assert_eq!(apply(&text, edits), text.replace(old, "new"));
    }
    let outline = ask("documentSymbol", "a.al", &irrigation("‸goal")).to_string();
    assert!(outline.contains("wet") && outline.contains("impossible"), "{outline}");
}

#[test]
fn completion_and_signature_help() {
    let domain = "fluent open(1). defined shut. action push(1).\n";
    let labels = |typed: &str| {
        let items = ask("completion", "a.al", &format!("{domain}{typed}"))["items"].take();
        let labels = items.as_array().into_iter().flatten().map(|item| item["label"].as_str().unwrap().to_owned());
        labels.sorted().collect_vec()
    };
    assert_eq!(labels("impossible ‸"), ["push"]);
    assert_eq!(labels("impossible push(1) if ‸"), ["open", "shut"]);
    assert_eq!(labels("defined ‸"), [""; 0]);
    let statements = ask("completion", "a.al", "‸").to_string();
    assert!(
        statements.contains("impossible ${1:action} if ${2:condition}.") && statements.contains("defined ${1:name}.")
    );
    assert!(!statements.contains("executable") && !statements.contains("by_default"), "{statements}");

    for (marked, label) in [("impossible turn_on(From, ‸To", "turn_on(From, To)"), ("To) if wet(‸From", "wet(P)")] {
        assert_eq!(ask("signatureHelp", "a.al", &irrigation(marked))["signatures"][0]["label"], label);
    }
}

#[test]
fn lenses_plan_and_answer_queries() {
    let mut editor = Editor::new(&[]);
    let text = example("al/irrigation.al");
    editor.open("a.al", &text);
    let lenses = editor.ask("codeLens", "a.al", json!({}));
    for (title, statement, summary) in [("Find plan", "goal", "5 steps"), ("Run query", "query", "No.")] {
        let lens = lenses.as_array().unwrap().iter().find(|lens| lens["command"]["title"] == title).unwrap();
        assert!(covered(&text, &lens["range"]).starts_with(statement));
        editor.request("workspace/executeCommand", lens["command"].clone());
        let result = editor.result();
        assert!(result["summary"].as_str().unwrap().contains(summary), "{result}");
    }
}

//! Every request gets an answer, whatever it points at.

use serde_json::{Value, json};

use super::Editor;
use crate::example;

const METHODS: &[&str] = &[
    "hover",
    "completion",
    "signatureHelp",
    "definition",
    "references",
    "documentHighlight",
    "prepareRename",
    "rename",
    "documentSymbol",
    "semanticTokens/full",
    "semanticTokens/range",
    "foldingRange",
    "selectionRange",
    "formatting",
    "rangeFormatting",
    "codeAction",
    "codeLens",
    "inlayHint",
];

/// What any of the requests needs, with a range that runs backwards.
fn parameters(line: u32, character: u32) -> Value {
    let position = json!({"line": line, "character": character});
    json!({
        "position": position,
        "positions": [position],
        "range": {"start": position, "end": {"line": 0, "character": 0}},
        "newName": "other",
        "options": {"tabSize": 4, "insertSpaces": true},
        "context": {"includeDeclaration": true, "diagnostics": [], "triggerKind": 1, "isRetrigger": false},
    })
}

#[test]
fn an_unknown_or_closed_document_has_no_answers() {
    let mut editor = Editor::new(&[]);
    editor.open("closed.act", "fluent(lit).");
    for name in ["closed.act", "unknown.act", "untitled:unknown"] {
        editor.close(name);
        editor.notify("textDocument/didSave", json!({"textDocument": {"uri": editor.uri(name)}}));
        for method in METHODS {
            assert_eq!(editor.ask(method, name, parameters(0, 8)), Value::Null, "{method}");
        }
        for method in ["actlang/encoding", "actlang/step", "actlang/why"] {
            let error = editor.try_request(method, json!({"uri": editor.uri(name), "fluent": "lit"})).unwrap_err();
            assert!(error.ends_with("is not open"), "{method}: {error}");
        }
    }
}

#[test]
fn no_place_in_a_broken_text_is_an_internal_error() {
    let mut editor = Editor::new(&[]);
    for name in ["bmv/rover.act", "defaults/airport.act", "functional/hanoi.act", "cplus/car.cp", "flux/office.act"] {
        let text = example(name).replace(", ", ",\u{a0}").replacen(")", "😀", 2).replace('\n', "\r");
        editor.open(name, &text[..text.floor_char_boundary(text.len() * 3 / 4)]);
        for (line, character) in [(0, 0), (4, 11), (9, 7), (12, 999), (u32::MAX, u32::MAX)] {
            for method in METHODS {
                let error = editor.try_ask(method, name, parameters(line, character)).err();
                assert!(
                    error.as_ref().is_none_or(|error| method.ends_with("ename") && !error.contains("internal")),
                    "{name} {method} {error:?}"
                );
            }
        }
    }
}

#[test]
fn half_a_surrogate_pair_loses_no_edit() {
    let mut editor = Editor::new(&[]);
    editor.open("half.act", "fluent(lit).");
    let params = json!({"textDocument": {"uri": editor.uri("half.act"), "version": 2}, "contentChanges": [{"text": "% HALF\nlamp(1)."}]});
    let message = json!({"jsonrpc": "2.0", "method": "textDocument/didChange", "params": params});
    editor.send_raw(&message.to_string().replace("HALF", r"\\ud83d \ud83d\ude00 \ud83d"));
    assert!(editor.ask("documentSymbol", "half.act", json!({})).to_string().contains("lamp"));
}

#[test]
fn the_settings_of_another_server_change_nothing() {
    let mut editor = Editor::new(&[]);
    for settings in [json!({"maxLength": 1}), json!({"python": {"strict": true}})] {
        editor.notify("workspace/didChangeConfiguration", json!({"settings": settings}));
    }
    editor.open("hanoi.act", &example("b/hanoi.act"));
    assert_eq!(editor.plan("hanoi.act")["result"]["outcome"], "none-within-bound");
}

#[test]
fn a_preview_of_very_many_steps_is_refused() {
    let mut editor = Editor::new(&[]);
    editor.open("blocks.act", &example("b/blocks.act"));
    let params = json!({"uri": editor.uri("blocks.act"), "target": "smt", "length": 100_000});
    assert!(editor.try_request("actlang/encoding", params).unwrap_err().contains("lines of SMT"));
}

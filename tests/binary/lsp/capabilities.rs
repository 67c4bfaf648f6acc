//! A client that has only the core of the protocol.

use std::process::{Command, Stdio};

use serde_json::{Value, json};

use super::Editor;
use super::editor::{apply, position};
use crate::ACTLANG;

const LAMP: &str = "% A *bright* lamp.
fluent(lit). fluent(spare).
action(press).
executable(press, [lti]).
causes(press, lit, []).
initially(lit). initially(neg(lit)).
goal(lit).
";

fn server(arguments: &[&str]) -> Editor {
    let mut actlang = Command::new(ACTLANG);
    actlang.arg("lsp").args(arguments);
    Editor::uninitialized(actlang, &[])
}

fn with_lamp(capabilities: Value) -> (Editor, Value) {
    let mut editor = server(&[]);
    let offered = editor.initialize(json!({"capabilities": capabilities}));
    editor.open("lamp.act", LAMP);
    (editor, offered)
}

fn at(text: &str) -> Value {
    json!({"position": position(LAMP, LAMP.find(text).unwrap())})
}

fn each(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().unwrap().iter()
}

#[test]
fn hovers_are_plain_text() {
    let (mut editor, _) = with_lamp(json!({"textDocument": {"hover": {"contentFormat": ["plaintext"]}}}));
    let hover = editor.ask("hover", "lamp.act", at("lit, [])"))["contents"].take();
    assert_eq!(hover["kind"], "plaintext");
    insta::assert_snapshot!(hover["value"].as_str().unwrap());
}

#[test]
fn only_the_first_kinds_and_shapes_are_used() {
    let (mut editor, offered) = with_lamp(json!({}));
    assert_eq!(offered["renameProvider"], true);

    let outline = editor.ask("documentSymbol", "lamp.act", json!({}));
    assert!(each(&outline).all(|symbol| symbol["location"]["uri"] == editor.uri("lamp.act")));
    let everywhere = editor.request("workspace/symbol", json!({"query": ""}));
    let completions = editor.ask("completion", "lamp.act", at("press, lit"))["items"].take();
    for list in [outline, everywhere, completions] {
        assert!(
            list.to_string().contains("press") && each(&list).all(|item| item["kind"].as_u64().unwrap() <= 18),
            "{list}"
        );
    }

    let help = editor.ask("signatureHelp", "lamp.act", at("press, lit"));
    assert_eq!(help["signatures"][0]["parameters"][1]["label"], "Effect");
}

#[test]
fn related_places_are_part_of_the_message() {
    let mut editor = server(&[]);
    editor.initialize(json!({"capabilities": {}}));
    editor.open("clash.act", "fluent(lit).\ninitially(lit).\ninitially(neg(lit)).\ngoal(lit).");
    let error = editor.shows("clash.act", &["initial-inconsistent"])[0].take();
    assert!(
        error.get("relatedInformation").is_none() && error["message"].as_str().unwrap().contains("\nclash.act:2: ")
    );
}

#[test]
fn code_actions_are_commands() {
    let place = at("lti")["position"].take();
    let params = json!({"range": {"start": place, "end": place}, "context": {"diagnostics": []}});
    let (mut editor, _) = with_lamp(json!({}));
    assert_eq!(editor.ask("codeAction", "lamp.act", params.clone())[0]["command"], "actlang.findPlan");

    let (mut editor, offered) = with_lamp(json!({"workspace": {"applyEdit": true}}));
    let fix = editor.ask("codeAction", "lamp.act", params)[0].take();
    assert!(each(&offered["executeCommandProvider"]["commands"]).any(|command| *command == fix["command"]));
    editor.request("workspace/executeCommand", fix);
    let edit = editor.notification("workspace/applyEdit")["edit"].take();
    assert_eq!(apply(LAMP, &edit["changes"][editor.uri("lamp.act")]), LAMP.replace("lti", "lit"));
}

#[test]
fn an_unknown_request_is_answered_whatever_its_name() {
    let mut editor = Editor::new(&[]);
    for method in ["$/unknown", "unknown"] {
        assert_eq!(editor.try_request(method, json!({})), Err("Method not found".into()));
    }
}

#[cfg(unix)]
#[test]
fn the_server_ends_with_the_editor() {
    for is_argument in [false, true] {
        let mut process = Command::new("cat").stdin(Stdio::piped()).spawn().unwrap();
        let argument = format!("--clientProcessId={}", process.id());
        let mut editor = if is_argument { server(&[&argument]) } else { server(&[]) };
        editor.initialize(json!({"capabilities": {}, "processId": (!is_argument).then(|| process.id())}));
        process.kill().unwrap();
        process.wait().unwrap();
        assert_eq!(editor.exit_status(), 1);
    }
}

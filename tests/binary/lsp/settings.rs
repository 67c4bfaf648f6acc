//! Each setting stands alone.

use std::process::Command;

use serde_json::{Value, json};

use super::Editor;
use crate::{ACTLANG, eventually, example};

fn send(editor: &mut Editor, settings: Value) {
    editor.notify("workspace/didChangeConfiguration", json!({"settings": settings}));
}

/// The river takes 7 steps.
fn is_bounded(editor: &mut Editor) -> bool {
    editor.open("river.act", &example("b/river.act"));
    editor.plan("river.act")["result"]["outcome"] == "none-within-bound"
}

#[test]
fn a_bad_setting_is_named_and_leaves_the_others() {
    for (name, value) in
        [("engine", json!("quantum")), ("timeout", json!(0)), ("memory", json!("2G")), ("z3", json!(3))]
    {
        let mut editor = Editor::new(&[]);
        send(&mut editor, json!({"actlang": {name: value, "maxLength": 2.0}}));
        let warning = editor.notification("window/showMessage")["message"].take();
        assert!(warning.as_str().unwrap().starts_with(&format!("The setting `actlang.{name}` is ignored: it must be")));
        assert!(is_bounded(&mut editor), "{name}");
    }
}

#[test]
fn a_missing_or_bad_value_keeps_the_old_one_and_null_is_the_default() {
    let mut editor = Editor::new(&[]);
    for settings in [json!({"maxLength": 2}), json!({"timeout": 30}), json!({"maxLength": -1}), json!({"actlang": {}})]
    {
        send(&mut editor, settings);
        assert!(is_bounded(&mut editor));
    }
    send(&mut editor, json!({"maxLength": null}));
    assert!(!is_bounded(&mut editor));
}

#[test]
fn the_configuration_adds_to_the_initial_options_until_it_is_taken_back() {
    let mut actlang = Command::new(ACTLANG);
    actlang.arg("lsp");
    let mut editor = Editor::uninitialized(actlang, &[]);
    editor.configuration = json!({"engine": "asp"});
    let capabilities = json!({"workspace": {"configuration": true}});
    editor.initialize(
        json!({"capabilities": capabilities, "initializationOptions": {"maxLength": 2, "engine": "search"}}),
    );
    for engine in ["asp", "search"] {
        assert!(is_bounded(&mut editor));
        eventually(|| (editor.plan("river.act")["result"]["engine"] == engine).then_some(()));
        assert!(is_bounded(&mut editor));
        editor.configuration = json!({});
        send(&mut editor, Value::Null);
    }
}

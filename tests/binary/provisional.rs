//! Plans that are not known to be shortest.

use serde_json::json;

use crate::cli;
use crate::lsp::editor::Editor;

const COVER: &str = include_str!("../fixtures/cover.act");

#[test]
fn the_editor_gets_a_first_plan_while_the_search_goes_on() {
    let mut editor = Editor::new(&[]);
    editor.open("cover.act", COVER);
    editor.command("actlang.findPlan", "cover.act", json!({}));
    let first = editor.result();
    assert_eq!(json!([first["provisional"], first["result"]["shortest"]]), json!([true, false]));
}

#[test]
fn a_search_that_reaches_a_limit_gives_its_best_plan() {
    let result = cli::json("plan - --engine search --memory 100 --timeout 600", COVER);
    assert_eq!(json!([result["outcome"], result["shortest"]]), json!(["plan", false]));
    assert!(result["message"].as_str().unwrap().starts_with("it may not be the shortest"), "{}", result["message"]);
}

#[test]
fn a_cancelled_search_keeps_its_best_plan() {
    let mut editor = Editor::new(&[]);
    editor.open("cover.act", COVER);
    editor.plan("cover.act");
    editor.command("actlang.cancel", "cover.act", json!({}));
    let last = editor.receive(|message| message["params"]["provisional"] == false)["params"]["result"].take();
    assert_eq!(json!([last["outcome"], last["shortest"]]), json!(["plan", false]));
    assert!(last["message"].as_str().unwrap().starts_with("it may not be the shortest: cancelled"), "{last}");
}

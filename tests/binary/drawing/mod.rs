//! Readable states, their pictures, and the transition diagram.

mod diagram;
mod pictures;
mod states;

use serde_json::Value;

use crate::lsp::Editor;
use crate::repository;

fn fixture(name: &str) -> String {
    std::fs::read_to_string(repository().join("tests/fixtures").join(name)).unwrap()
}

/// An editor with `text` open as `name`, and the plan that it has found.
fn planned(name: &str, text: &str) -> (Editor, Value) {
    let mut editor = Editor::new(&[(name, text)]);
    editor.open(name, text);
    let plan = editor.plan(name)["result"]["plans"][0].take();
    (editor, plan)
}

/// The texts of an SVG file, as an XML parser reads them.
fn texts_of(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    document
        .descendants()
        .filter(|node| node.has_tag_name("text"))
        .map(|node| node.text().unwrap().to_owned())
        .collect()
}

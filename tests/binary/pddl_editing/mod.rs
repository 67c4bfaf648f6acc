//! PDDL in an editor, and how its files find each other.

mod completion;
mod navigation;
mod pairing;
mod rename;

use serde_json::Value;

use crate::lsp::Editor;

const DOMAIN: &str = include_str!("../../fixtures/post/domain.pddl");
const PROBLEM: &str = include_str!("../../fixtures/post/problem.pddl");

/// With both files on disk.
fn editor() -> Editor {
    Editor::new(&[("domain.pddl", DOMAIN), ("problem.pddl", PROBLEM)])
}

/// `text` with the first occurrence of `marked` in it, which has a `‸` for the cursor.
fn mark(text: &str, marked: &str) -> String {
    let plain = marked.replace('‸', "");
    assert!(text.contains(&plain), "there is no `{plain}`");
    text.replacen(&plain, marked, 1)
}

fn each<'a>(list: &'a Value, field: &str) -> Vec<&'a str> {
    list.as_array().unwrap().iter().map(|item| item[field].as_str().unwrap()).collect()
}

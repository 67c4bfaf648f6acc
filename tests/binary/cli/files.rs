//! Several files, includes, and files as people save them.

use serde_json::json;

use crate::{Folder, example};

#[test]
fn files_are_one_text_and_includes_may_form_a_cycle() {
    let hanoi = example("b/hanoi.act");
    let (domain, goal) = hanoi.split_once("goal(").unwrap();
    let folder = Folder::new(&[
        ("my towers/règles.pl", &format!(":- ['../main'].\n{domain}")),
        ("main.act", ":- include('my towers/règles').\n"),
        ("goal.txt", &format!("goal({goal}")),
    ]);
    assert_eq!(folder.run("plan main.act goal.txt main.act --json").json()["length"], 7);
}

#[test]
fn a_file_that_cannot_be_read_gives_one_message() {
    let folder =
        Folder::new(&[("main.act", "goal(x).\n:- include(gone).\n"), ("binary", "\u{7f}ELF\0\0"), ("folder/x", "")]);
    for (file, code, message) in [
        ("gone.act", "unreadable-file", "cannot read `gone.act`: there is no such file"),
        ("binary", "unreadable-file", "cannot read `binary`: it is not a text file"),
        ("folder", "unreadable-file", "cannot read `folder`: it is a folder"),
        ("main.act", "missing-include", "there is no file `gone`"),
    ] {
        let diagnostics = &folder.run(&format!("plan {file} --json")).json()["diagnostics"];
        assert_eq!(diagnostics.as_array().unwrap().len(), 1);
        assert_eq!((&diagnostics[0]["code"], &diagnostics[0]["message"]), (&json!(code), &json!(message)));
    }
}

/// The text in each encoding and with each kind of line end.
pub fn variants(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    vec![
        format!("\u{feff}{text}").into(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.chars().map(|character| u8::try_from(character).unwrap()).collect(),
        utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
    ]
}

#[test]
fn encodings_and_line_ends_change_nothing() {
    let text = format!("% Tours de Hanoï\n{}action(café).", example("b/hanoi.act"));
    let folder = Folder::new(&[("a.act", &text)]);
    let expected = folder.run("plan a.act --engine search").transcript();
    assert!(expected.contains("`café` has no executability law") && expected.contains("7 steps"));
    for bytes in variants(&text) {
        folder.write("a.act", bytes);
        assert_eq!(folder.run("plan a.act --engine search").transcript(), expected);
    }
}

#[test]
fn a_plan_may_be_pasted_from_a_paper() {
    let domain = "action(go('West', -1)). executable(A, []) :- action(A).";
    let folder = Folder::new(&[("a.act", domain), ("plan", "1.\u{a0}go(‘West’,\u{a0}−1)\u{200b}\r")]);
    assert_eq!(folder.run("validate a.act --plan plan --json").json()["outcome"], "valid");
}

#[test]
fn a_file_that_is_too_large_is_refused() {
    let folder = Folder::new(&[("main.act", ":- include(large).\n")]);
    folder.write("large.act", vec![b' '; (32 << 20) + 1]);
    for file in ["main.act", "large.act"] {
        let message = folder.run(&format!("check {file} --json")).json()["diagnostics"][0]["message"].take();
        assert!(message.as_str().unwrap().ends_with("it is larger than 32 MiB"), "{message}");
    }
}

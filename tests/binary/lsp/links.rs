//! Files that are reached through symbolic links.

use std::os::unix::fs::symlink;
use std::process::Command;

use serde_json::{Value, json};

use super::Editor;
use super::editor::capabilities;
use super::includes::{DOMAIN, PROBLEM};

const MAIN: &str = ":- include(rooms).\ninitially(neg(in(R))) :- room(R).\ngoal(in(R)) :- room(R).\n";

#[test]
fn the_editor_and_the_command_line_find_the_same_includes() {
    let main = format!("{DOMAIN}{MAIN}");
    let mut editor = Editor::new(&[
        ("shared/main.act", &main),
        ("shared/rooms.act", "room(a)."),
        ("near/rooms.act", "room(a). room(b)."),
        ("near/top.act", ":- include(main)."),
        ("bare/readme", ""),
    ]);
    for link in ["near/main.act", "bare/main.act"] {
        symlink("../shared/main.act", editor.folder.path(link)).unwrap();
    }
    for (name, length) in [("shared/main.act", 1), ("near/main.act", 2), ("bare/main.act", 1), ("near/top.act", 2)] {
        let printed: Value = serde_json::from_str(&editor.folder.run(&format!("plan {name} --json")).output).unwrap();
        editor.open(name, &std::fs::read_to_string(editor.folder.path(name)).unwrap());
        assert_eq!(
            json!([editor.plan(name)["result"]["length"], printed["length"]]),
            json!([length, length]),
            "{name}"
        );
    }
}

#[test]
fn a_link_that_is_turned_elsewhere_is_followed() {
    let mut editor = Editor::new(&[("one.act", "room(a)."), ("two.act", "room(a). room(b).")]);
    symlink("one.act", editor.folder.path("rooms.act")).unwrap();
    editor.open("main.act", &format!("{DOMAIN}{MAIN}"));
    std::fs::remove_file(editor.folder.path("rooms.act")).unwrap();
    symlink("two.act", editor.folder.path("rooms.act")).unwrap();
    assert_eq!(editor.plan("main.act")["result"]["length"], 2);
}

#[test]
fn a_rename_edits_each_file_once_and_by_the_name_that_the_client_knows() {
    let mut actlang = Command::new(crate::ACTLANG);
    actlang.arg("lsp");
    let files = [("real/domain.act", DOMAIN), ("real/more/other.act", &PROBLEM.replace("domain", "alias"))];
    let mut editor = Editor::uninitialized(actlang, &files);
    symlink("real", editor.folder.path("link")).unwrap();
    symlink("../domain.act", editor.folder.path("real/more/alias.act")).unwrap();
    editor.initialize(json!({"capabilities": capabilities(), "rootUri": editor.uri("link")}));

    let at = editor.open("link/problem.act", &PROBLEM.replace("goal(in", "goal(‸in"));
    let changes = editor.rename("link/problem.act", &at, "at").unwrap();
    let mut files: Vec<_> = changes.as_object().unwrap().keys().map(|uri| editor.shown(uri)).collect();
    files.sort();
    assert_eq!(files, ["/link/domain.act", "/link/more/other.act", "/link/problem.act"]);
}

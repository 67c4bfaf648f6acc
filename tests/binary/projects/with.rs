//! `%! with` and `%! set`.

use serde_json::{Value, json};

use super::{FAR, FILES, HALL_PDDL, LAMP_CPLUS, LAMP_PDDL, NEAR, QUERY_CPLUS, ROW, column};
use crate::Folder;
use crate::lsp::Editor;
use crate::lsp::editor::{apply, covered};

fn length(folder: &Folder, arguments: &str) -> Value {
    let result = folder.run(&format!("plan {arguments} --json")).json();
    assert_eq!(result["diagnostics"], json!([]));
    result["length"].clone()
}

/// Its code, file, line and message.
fn only_diagnostic(folder: &Folder, arguments: &str) -> String {
    let result = folder.run(&format!("{arguments} --json")).json();
    let [only] = &result["diagnostics"].as_array().unwrap()[..] else { panic!("{result}") };
    let text = |field: &str| only[field].as_str().unwrap();
    format!("{} {}:{}: {}", text("code"), text("file"), only["line"], text("message"))
}

#[test]
fn a_file_is_read_once_however_often_it_is_named() {
    let folder = Folder::new(&FILES);
    folder.write("row.act", format!("%! with far.act\n{ROW}"));
    folder.write("deep/é t.act", "\u{feff}%! with ../far.act\r\n\t%! with '../row.act', ../far\r\n");
    folder.write("twice.act", "%! with \"deep/é t.act\" row.act row.act\n");
    for files in ["far.act", "row.act", "row.act far.act", "far.act row.act", "twice.act"] {
        assert_eq!(length(&folder, files), 2, "{files}");
    }
}

#[test]
fn the_named_files_are_read_first_and_in_order() {
    let main = "choice(3).\n%! with two.act one.act\ninitially at(1).\ngoal at(N) :- once(choice(N)).\n";
    let folder = Folder::new(&[("row.act", ROW), ("main.act", main), ("one.act", "choice(1).\n")]);
    folder.write("two.act", "%! with row.act\nchoice(2).\n");
    assert_eq!(length(&folder, "main.act"), 1);
}

#[test]
fn the_named_files_tell_the_language() {
    let folder = Folder::new(&[
        ("lamp", LAMP_CPLUS),
        ("query", QUERY_CPLUS),
        ("both.act", "%! with lamp query\n"),
        ("elsewhere/deep/lamp.pddl", LAMP_PDDL),
        ("hall.pddl", &format!(";! with elsewhere/deep/lamp.pddl\n{HALL_PDDL}")),
        ("elsewhere/deep/hall.pddl", HALL_PDDL),
        ("tests.pddl", ";! with elsewhere/deep/hall.pddl\n"),
        ("wrong.act", "%! with hall.pddl\n"),
        (
            "lamp.fal",
            "fluents\nlit : boolean = false.\nactions\npress : boolean.\nrules\nlit' = true :- press = true.\n",
        ),
        ("goal.act", "%! with lamp.fal\ngoal lit = true.\n"),
    ]);
    assert_eq!(["both.act", "hall.pddl", "tests.pddl", "goal.act"].map(|file| length(&folder, file)), [1, 2, 2, 1]);
    assert!(folder.run("check wrong.act").transcript().contains("in PDDL, an annotation starts with `;!`"));
}

#[test]
fn a_missing_file_is_one_error_at_its_name() {
    let folder = Folder::new(&[("row.act", ROW), ("near.act", &NEAR.replace("row", "rwo"))]);
    assert_eq!(
        only_diagnostic(&folder, "plan near.act"),
        "missing-include near.act:1: there is no file `rwo.act`; did you mean `row.act`?"
    );
}

#[test]
fn a_setting_overrules_the_files_that_its_own_names_and_an_option_overrules_all() {
    let folder = Folder::new(&FILES);
    folder.write("four.act", "%! with far.act\n%! set size = 4\n");
    folder.write("five.act", "%! set size = 5\n%! with four.act\n");
    folder.write("six.act", "%! set size = 6\n");
    let runs =
        ["four.act", "five.act", "five.act four.act", "five.act six.act", "six.act five.act", "five.act -c size=2"];
    assert_eq!(runs.map(|arguments| length(&folder, arguments)), [3, 4, 4, 5, 4, 1]);
}

#[test]
fn a_setting_gives_a_macro_its_value() {
    let query = ":- query maxstep :: steps; 0: -lit; maxstep: lit.\n";
    let folder = Folder::new(&[("lamp.cp", &format!("%! set steps = 3\n{LAMP_CPLUS}{query}"))]);
    assert_eq!(length(&folder, "lamp.cp"), 3);
}

#[test]
fn a_bad_setting_is_reported_at_its_line() {
    let folder = Folder::new(&FILES);
    folder.write("a.act", "%! with far.act\n%! set sise = 4\n");
    folder.write("b.cp", format!("{LAMP_CPLUS}%! set steps = 3\n"));
    folder.write("c.pddl", format!("{LAMP_PDDL};! set size = 3\n"));
    assert_eq!(
        ["a.act", "b.cp", "c.pddl"].map(|file| only_diagnostic(&folder, &format!("check {file}"))),
        [
            "invalid-annotation a.act:2: cannot set `sise`: the files neither define nor call `sise/1`; did you mean `size`?",
            "invalid-annotation b.cp:3: cannot set `steps`: the files do not use `steps`",
            "invalid-annotation c.pddl:3: cannot set `size`: PDDL has no parameters",
        ]
    );
}

#[test]
fn a_comment_that_only_looks_like_an_annotation_stops_no_plan_and_lets_no_expectation_pass() {
    let folder = Folder::new(&FILES);
    let length = folder.run("plan far.act --json").json()["length"].take();
    for comment in ["set size = 4 for the big one", "set speed = fast", "set size 4", "with care"] {
        folder.write("a.act", format!("%! with far.act\n%! {comment}\n%! expect plan\n"));
        assert_eq!(folder.run("plan a.act --json").json()["length"], length, "{comment}");
        let tested = folder.run("test a.act --json").json();
        assert_eq!([&tested["outcome"], &tested["tests"][0]["verdict"]], ["invalid-input", "undecided"], "{comment}");
    }
}

#[test]
fn an_editor_reads_the_buffers_of_the_named_files() {
    let mut editor = Editor::new(&FILES);
    let at = editor.open("far.act", &FAR.replace("row", "‸row"));
    assert_eq!(editor.ask("definition", "far.act", at)[0]["uri"], editor.uri("row.act"));
    assert_eq!(editor.plan("far.act")["result"]["length"], 2);
    editor.open("row.act", &ROW.replace("size(3)", "size(4)"));
    assert_eq!(editor.plan("far.act")["result"]["length"], 3);
    editor.edit("far.act", [1, 0], [1, 0], "%! set size = 5\n");
    assert_eq!(editor.plan("far.act")["result"]["length"], 4);
}

#[test]
fn the_definition_of_a_constant_is_its_setting() {
    let mut editor = Editor::new(&FILES);
    let text = format!("%! set size = 5\n{FAR}");
    let at = editor.open("far.act", &text.replace(":- size", ":- ‸size"));
    let definitions = editor.ask("definition", "far.act", at.clone());
    assert!(column(&definitions, "/uri").iter().all(|uri| *uri == editor.uri("far.act")));
    assert!(covered(&text, &definitions[0]["range"]).contains("size"));
    assert!(editor.ask("hover", "far.act", at).is_object());
}

#[test]
fn a_rename_reaches_settings_expectations_and_plans() {
    let others = [
        ("five.act", "%! with far.act\n%! set size = 5\n%! possible at(5)\n"),
        ("plans/far.plan", "%! with ../far.act\ngo(2) % go on\ngo(3)\n"),
    ];
    let files = [&FILES[..], &others].concat();
    let mut editor = Editor::new(&files);
    let mut renamed = |old: &str, new: &str| {
        let at = editor.open("row.act", &ROW.replacen(&format!("{old}("), &format!("‸{old}("), 1));
        let changes = editor.rename("row.act", &at, new).unwrap();
        let edited = files.iter().filter_map(|(name, text)| Some(apply(text, changes.get(editor.uri(name))?)));
        edited.collect::<Vec<_>>()
    };
    let replaced = |texts: &[&str], old, new| texts.iter().map(|text| text.replace(old, new)).collect::<Vec<_>>();
    assert_eq!(renamed("go", "walk"), replaced(&[ROW, others[1].1], "go(", "walk("));
    assert_eq!(renamed("at", "on"), replaced(&[ROW, NEAR, FAR, others[0].1], "at(", "on("));
    assert_eq!(renamed("size", "width"), replaced(&[ROW, FAR, others[0].1], "size", "width"));
}

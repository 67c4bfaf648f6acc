//! `F := Expression` frees only F.

use std::process::Command;

use super::codes;
use crate::cli::{json, run};
use crate::lsp::Editor;
use crate::{Folder, example};

const LIFT: &str = "fluent(floor, 1, 3). fluent(at, 0, 3).
action(up). action(leave).
executable(up, [floor lt 3]). executable(leave, [at eq 0]).
causes(up, floor eq floor^(-1) + 1, []).
causes(leave, at eq floor, []).
initially([floor eq 1, at eq 0]).
goal(at eq 3).
";

const ENGINES: [&str; 3] = ["search", "asp", "smt"];

fn length(text: &str, engine: &str) -> serde_json::Value {
    json(&format!("plan - --engine {engine} --max-length 12"), text)["length"].clone()
}

#[test]
fn an_effect_with_eq_frees_both_sides_and_one_with_an_assignment_only_its_left() {
    let assigning = LIFT.replace("at eq floor", "at := floor");
    assert_eq!(codes(LIFT), ["freed-fluent"]);
    assert!(codes(&assigning).is_empty());
    for engine in ENGINES {
        assert_eq!(length(LIFT, engine), 1, "{engine}");
        assert_eq!(length(&assigning, engine), 3, "{engine}");
    }
}

#[test]
fn a_static_law_derives_a_fluent_from_others_that_keep_their_values() {
    let lift = example("bmv/lift.act");
    let freeing = lift.replace("load :=", "load eq");
    assert_eq!(codes(&freeing), ["freed-fluent"]);
    for engine in ENGINES {
        assert_eq!(length(&freeing, engine), 1, "{engine}");
        assert_eq!(length(&lift, engine), 10, "{engine}");
    }
}

#[test]
fn the_right_side_is_read_in_the_new_state() {
    let text = format!("{}causes(up, at := floor, []).", LIFT.replace("causes(leave, at eq floor, []).", ""));
    assert_eq!(length(&text, "search"), 2);
}

#[test]
fn the_debugger_quotes_an_assignment() {
    let text = LIFT.replace("at eq floor", "at := floor + 3");
    let output = run("plan - --explain 100", &text).output;
    assert!(output.contains("`leave` causes `at := floor + 3`"), "{output}");
}

#[test]
fn the_clpfd_export_frees_the_same_fluents() {
    for (relation, length) in [("eq", 1), (":=", 3)] {
        let text = LIFT.replace("at eq floor", &format!("at {relation} floor"));
        let folder = Folder::new(&[("lift.pl", &run("translate - --to clpfd", &text).output)]);
        let output = Command::new("swipl").arg(folder.path("lift.pl")).output().unwrap().stdout;
        assert!(output.starts_with(format!("plan of length {length}\n").as_bytes()), "{relation}");
    }
}

#[test]
fn a_hover_lists_an_assignment_as_changing_only_its_left_side() {
    let mut editor = Editor::new(&[]);
    editor.open("lift.act", &LIFT.replace("at eq floor", "at := floor"));
    let mut hover = |character: u32| {
        let position = serde_json::json!({"position": {"line": 0, "character": character}});
        crate::eventually(|| {
            Some(editor.ask("hover", "lift.act", position.clone()).to_string())
                .filter(|text| text.contains("Changed by"))
        })
    };
    let floor = hover(8);
    let at = hover(29);
    assert!(!floor.contains("causes(leave") && at.contains("causes(leave"), "{floor}\n{at}");
}

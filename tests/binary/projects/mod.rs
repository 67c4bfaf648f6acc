//! Files that belong together: problems, expectations and plans beside their domain.

mod expectations;
mod forgotten_domain;
mod live;
mod plan_files;
mod problems;
mod with;

use serde_json::{Value, json};

use crate::ACTLANG;
use crate::lsp::Editor;
use crate::lsp::editor::capabilities;

/// A domain without an initial state or a goal. A walker goes along a row of `size` cells.
const ROW: &str = "size(3).
cell(N) :- size(Size), between(1, Size, N).
fluent at(N) :- cell(N).
action go(N) :- cell(N).
go(N) executable_if at(M) :- cell(N), cell(M), 1 is abs(N - M).
go(N) causes at(N).
-at(M) if at(N), M \\= N.
";
/// Its plan has 1 step.
const NEAR: &str = "%! with row.act\ninitially at(1).\ngoal at(2).\n";
/// Its plan has a step for each cell but the first.
const FAR: &str = "%! with row.act\ninitially at(1).\ngoal at(Last) :- size(Last).\n";

const LAMP_CPLUS: &str = ":- constants lit :: inertialFluent; press :: exogenousAction.\npress causes lit.\n";
const QUERY_CPLUS: &str = ":- query maxstep :: 0..3; 0: -lit; maxstep: lit.\n";

const LAMP_PDDL: &str = "(define (domain lamp) (:predicates (lit ?x))
  (:action turn-on :parameters (?x) :precondition (and) :effect (lit ?x)))\n";
const HALL_PDDL: &str = "(define (problem hall) (:domain lamp) (:objects a b) (:init) (:goal (and (lit a) (lit b))))\n";

const FILES: [(&str, &str); 3] = [("row.act", ROW), ("near.act", NEAR), ("far.act", FAR)];

/// An editor whose plugin draws the results.
fn with_plugin(files: &[(&str, &str)], mut options: Value) -> Editor {
    let mut actlang = std::process::Command::new(ACTLANG);
    actlang.arg("lsp");
    let mut editor = Editor::uninitialized(actlang, files);
    options["showsResults"] = true.into();
    editor.initialize(json!({"capabilities": capabilities(), "initializationOptions": options}));
    editor
}

fn column<'a>(list: &'a Value, pointer: &str) -> Vec<&'a str> {
    list.as_array().unwrap().iter().map(|item| item.pointer(pointer).unwrap().as_str().unwrap()).collect()
}

fn lens_titles(editor: &mut Editor, name: &str) -> Vec<String> {
    column(&editor.ask("codeLens", name, json!({})), "/command/title").into_iter().map(String::from).collect()
}

fn lens_command(editor: &mut Editor, name: &str, title: &str) -> Value {
    let lenses = editor.ask("codeLens", name, json!({}));
    lenses.as_array().unwrap().iter().find(|lens| lens["command"]["title"] == title).unwrap()["command"].clone()
}

/// Each as its line, from 1, and its label.
fn hints(editor: &mut Editor, name: &str) -> Vec<String> {
    let shown = |hint: &Value| {
        format!("{}: {}", hint["position"]["line"].as_u64().unwrap() + 1, hint["label"].as_str().unwrap())
    };
    editor.hints(name).as_array().unwrap().iter().map(shown).collect()
}

//! The views, as text and as pieces that move.

use itertools::Itertools;
use serde_json::{Value, json};

use super::{fixture, planned, texts_of};
use crate::cli::{run, run_in};
use crate::lsp::Editor;
use crate::lsp::editor::apply;
use crate::{Folder, example, repository};

/// The initial state and the next.
fn first_states(output: &str) -> String {
    output[output.find("Initially").unwrap()..].split("\nAfter 2.").next().unwrap().to_owned()
}

#[test]
fn each_kind_of_view_is_drawn_as_text_in_each_family_of_languages() {
    let names = [
        "b/blocks.act",
        "b/river.act",
        "bmv/lift.act",
        "cplus/river.cp",
        "functional/puzzle.act",
        "pddl/towers-sussman.pddl",
    ];
    let drawn = names.map(|name| {
        let output = run_in(&repository().join("examples"), &format!("plan {name} --view --engine search"), "").output;
        format!("{name}\n{}", first_states(&output))
    });
    insta::assert_snapshot!(drawn.join("\n"));
}

#[test]
fn several_views_share_a_board() {
    insta::assert_snapshot!(run("plan - --view", &fixture("views/cellar.act")).output);
}

#[test]
fn a_static_predicate_of_pddl_is_drawn() {
    let domain = "(define (domain maze) (:predicates (wall ?r ?c) (at ?r ?c) (next ?a ?b))
        (:action right :parameters (?r ?a ?b) :precondition (and (at ?r ?a) (next ?a ?b))
          :effect (and (at ?r ?b) (not (at ?r ?a)))))
;! view grid (wall ?row ?column)
;! view grid (at ?row ?column)";
    let problem = "(define (problem small) (:domain maze) (:objects r1 r2 c1 c2)
        (:init (at r1 c1) (next c1 c2) (wall r2 c1)) (:goal (at r1 c2)))";
    let output = Folder::new(&[("d.pddl", domain), ("p.pddl", problem)]).run("plan d.pddl p.pddl --view").output;
    insta::assert_snapshot!(first_states(&output));
}

#[test]
fn blocks_in_a_circle_or_side_by_side_are_all_drawn() {
    let text = "block(B) :- member(B, [a, b, c, d, e]). fluent on(X, Y) :- block(X), block(Y).
        fact(on(a, b)). fact(on(b, a)). fact(on(d, c)). fact(on(e, c)).
        initially(F) :- fact(F). initially(neg(F)) :- fluent(F), \\+ fact(F).
        action wait. wait executable_if on(a, b). goal on(a, b).
%! view stacks on(Top, Below)";
    insta::assert_snapshot!(first_states(&run("plan - --view", text).output));
}

#[test]
fn a_plan_that_was_printed_with_its_states_is_still_a_plan_file() {
    let folder = Folder::new(&[("cellar.act", &fixture("views/cellar.act"))]);
    folder.write("printed", folder.run("plan cellar.act --view").output);
    assert_eq!(folder.run("validate cellar.act --plan printed --json").json()["valid"], true);
}

#[test]
fn a_piece_moves_and_tells_which_fluent_puts_it_there() {
    let (_, plan) = planned("cellar.act", &fixture("views/cellar.act"));
    let piece = |piece: &Value| {
        let places = piece["places"].as_array().unwrap().iter();
        places.map(|place| format!("{}: {}", place["from"], place["at"]["fluent"].as_str().unwrap())).join(", ")
    };
    let pieces = plan["display"]["pictures"][0]["pieces"].as_array().unwrap().iter().map(piece).collect_vec();
    assert_eq!(pieces, ["0: wall(2,1)", "0: wall(2,3)", "0: robot(1,1), 1: robot(1,2)", "0: box(1,2), 1: box(1,3)"]);
}

#[test]
fn names_stay_text_in_a_saved_picture() {
    let (mut editor, plan) = planned("markup.act", &fixture("views/markup.act"));
    let saved =
        editor.request("actlang/export", json!({"uri": editor.uri("markup.act"), "format": "svg", "plan": plan}));
    let texts = texts_of(saved["text"].as_str().unwrap());
    for name in ["'<b>&amp;'", "'say \"hi\"'", r"After 1. go('back\\N')"] {
        assert!(texts.iter().any(|text| text == name), "{name} is not in {texts:?}");
    }
}

/// The annotation that is offered at `declaration`, once the example's own views are gone.
fn offered(name: &str, declaration: &str) -> Option<String> {
    let text = example(name).lines().filter(|line| !line.contains("! view")).join("\r\n");
    let problem = example("pddl/towers-sussman.pddl");
    let mut editor = Editor::new(&[(name, &text), ("pddl/problem.pddl", &problem)]);
    // A PDDL domain has its objects from a problem that is open.
    editor.open("pddl/problem.pddl", &problem);
    editor.open(name, &text);
    editor.wait_for_grounding(name);
    let line = text.lines().position(|line| line.contains(declaration)).unwrap();
    let at = json!({"line": line, "character": 0});
    let context = json!({"diagnostics": [], "only": ["refactor"]});
    let actions = editor.ask("codeAction", name, json!({"range": {"start": at, "end": at}, "context": context}));
    let edited = apply(&text, &actions.get(0)?["edit"]["changes"][editor.uri(name)]);
    let annotation = edited.split("\r\n").find(|line| line.contains("! view")).unwrap();
    assert_eq!(edited.replace(&format!("\r\n{annotation}"), ""), text);
    editor.folder.write(name, &edited);
    assert_eq!(editor.folder.run(&format!("check {name}")).output, "No problems found.\n");
    Some(annotation.to_owned())
}

#[test]
fn a_fluent_of_a_fitting_shape_is_offered_a_view() {
    assert_eq!(offered("b/blocks.act", "fluent(on(B, P)) :-").unwrap(), "%! view stacks on(Top, Below)");
    assert_eq!(offered("b/hanoi.act", "fluent(on(").unwrap(), "%! view places on(Thing, Place)");
    assert_eq!(offered("cplus/river.cp", "at(thing) ::").unwrap(), "%! view places at(Thing) = Place");
    assert_eq!(offered("functional/puzzle.act", "fluent board").unwrap(), "%! view grid board(Row, Column) = Label");
    assert_eq!(offered("pddl/towers.pddl", "(:predicates").unwrap(), ";! view stacks (on ?top ?below)");
    assert_eq!(offered("bmv/barrels.act", "fluent(litres"), None);
}

#[test]
fn an_offered_view_is_put_outside_quotes_and_comments() {
    let declarations = "place(a). place(b). thing(t). thing(u).\nfluent at(T, P) :- thing(T), place(P).";
    for rest in [" name('a\\\n b').\n", " /* a\n b */\n"] {
        let text = format!("{declarations}{rest}");
        let mut editor = Editor::new(&[]);
        editor.open("d.act", &text);
        editor.wait_for_grounding("d.act");
        let at = json!({"line": 1, "character": 0});
        let context = json!({"diagnostics": [], "only": ["refactor"]});
        let actions = editor.ask("codeAction", "d.act", json!({"range": {"start": at, "end": at}, "context": context}));
        let edited = apply(&text, &actions[0]["edit"]["changes"][editor.uri("d.act")]);
        assert_eq!(edited, format!("{text}%! view places at(Thing, Place)\n"));
    }
}

#[test]
fn a_view_that_is_read_twice_is_drawn_once() {
    let text = example("b/hanoi.act");
    let drawn = |text: &str| first_states(&run("plan - --view", text).output);
    assert_eq!(drawn(&format!("{text}%! view places on(Thing, Place)\n")), drawn(&text));
}

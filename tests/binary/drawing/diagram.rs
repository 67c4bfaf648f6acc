//! `actlang graph`, and `actlang/graph`.

use itertools::Itertools;
use serde_json::{Value, json};

use super::{fixture, planned, texts_of};
use crate::cli::{json, run, run_in};
use crate::lsp::Editor;
use crate::{example, repository};

fn size(graph: &Value) -> [usize; 2] {
    ["states", "transitions"].map(|list| graph[list].as_array().unwrap().len())
}

#[test]
fn the_same_domain_has_the_same_states_in_each_language() {
    let states = |name: &str| size(&json("graph -", &fixture(&format!("ferry/{name}"))))[0];
    assert_eq!(["b.act", "bmv.act", "cplus.cp", "functional.act"].map(states), [16; 4]);
    let towers = run_in(&repository().join("examples/pddl"), "graph towers-sussman.pddl --json", "").json();
    assert_eq!(size(&towers), [22, 42]);
}

#[test]
fn the_listing_and_the_json_mark_initial_goal_and_dead_end_states() {
    let text = "fluent lit, broken. action press, kick.
        press executable_if -broken, -lit. press causes lit.
        kick executable_if -broken. kick causes broken, -lit.
        initially -lit, -broken. goal lit.";
    insta::assert_snapshot!(
        run("graph -", text).output + &run("graph - --json", text).output + &run("graph - --to dot", text).output
    );
}

#[test]
fn a_large_space_is_cut_and_says_so() {
    let hanoi = example("b/hanoi.act");
    let graph = json("graph - -c disks=9 --max-states 50", &hanoi);
    assert_eq!(json!([size(&graph)[0], graph["complete"], graph["deadEnds"]]), json!([50, false, []]));
    assert_eq!(json("graph - --max-states 27", &hanoi)["complete"], true);
    let svg = run("graph - --max-states 5 --to svg", &hanoi);
    assert!(texts_of(&svg.output).last().unwrap().starts_with("Cut short at 5 states"));
    assert!(svg.errors.contains("cut short"));
}

#[test]
fn what_has_no_diagram_says_why() {
    let real = run("graph -", &example("cplus/car.cp"));
    assert!(real.status == 2 && real.errors.contains("cannot be listed"), "{}", real.errors);
    let clash =
        ":- constants p :: inertialFluent; a :: exogenousAction. constraint p. :- query maxstep :: 0..1; 0: -p.";
    assert!(run("graph - --to svg", clash).output.starts_with("There is no initial state."));
}

#[test]
fn names_stay_text_in_dot_and_svg() {
    let text = fixture("views/markup.act");
    let texts = texts_of(&run("graph - --to svg", &text).output);
    for name in ["at('<b>&amp;')", "go('say \"hi\"')", r"at('back\\N')"] {
        assert!(texts.iter().any(|text| text == name), "{name} is not in {texts:?}");
    }
    let dot = run("graph - --to dot", &text).output;
    for label in [r#""at('<b>&amp;amp;')""#, r#""go('say \"hi\"')""#, r#""at('back\\\\N')""#] {
        assert!(dot.contains(&format!("label={label}")), "{label} is not in {dot}");
    }
}

#[test]
fn no_two_states_overlap() {
    assert_apart(&run("graph - -c disks=5 --to svg", &example("b/hanoi.act")).output, 243);
    // The springs do not settle on this one.
    assert_apart(&run("graph - -c size=512 --to svg", &example("bmv/barrels.act")).output, 500);
}

fn assert_apart(svg: &str, states: usize) {
    let document = roxmltree::Document::parse(svg).unwrap();
    let frame = |node: roxmltree::Node| {
        let centre = node.parent()?.attribute("transform")?.strip_prefix("translate(")?.strip_suffix(')')?;
        let (x, y) = centre.split_once(' ')?;
        Some([x, y, node.attribute("width")?, node.attribute("height")?].map(|number| number.parse::<f64>().unwrap()))
    };
    let frames =
        document.descendants().filter(|node| node.attribute("class") == Some("box")).filter_map(frame).collect_vec();
    assert_eq!(frames.len(), states);
    let are_apart = |(one, other): (&[f64; 4], &[f64; 4])| {
        [0, 1].into_iter().any(|axis| (one[axis] - other[axis]).abs() * 2.0 > one[axis + 2] + other[axis + 2])
    };
    assert!(frames.iter().tuple_combinations().all(are_apart));
}

fn count(diagram: &Value, list: &str, mark: &str) -> usize {
    diagram[list].as_array().unwrap().iter().filter(|item| item[mark] == true).count()
}

/// The trajectory that a client makes to step from a state, or to unfold it.
fn way_to(diagram: &Value, mut position: usize) -> Value {
    let (mut steps, mut states) = (Vec::new(), Vec::new());
    loop {
        states.insert(0, diagram["states"][position]["values"].clone());
        let Some(via) = diagram["states"][position]["via"].as_u64() else {
            return json!({"steps": steps, "states": states});
        };
        steps.insert(0, diagram["transitions"][via as usize]["step"].clone());
        position = diagram["transitions"][via as usize]["from"].as_u64().unwrap() as usize;
    }
}

#[test]
fn the_plan_is_shown_past_the_cut_and_a_cut_state_unfolds() {
    let (mut editor, plan) = planned("hanoi.act", &example("b/hanoi.act"));
    let uri = editor.uri("hanoi.act");
    let mut graph = |unfolded: Value| {
        let params = json!({"uri": uri, "maxStates": 3, "plan": plan, "unfolded": unfolded});
        editor.request("actlang/graph", params)["diagram"].take()
    };
    let cut = graph(json!([]));
    assert_eq!(
        [count(&cut, "states", "onPlan"), count(&cut, "transitions", "onPlan"), count(&cut, "states", "goal")],
        [8, 7, 1]
    );
    let goal = cut["states"].as_array().unwrap().iter().position(|state| state["goal"] == true).unwrap();
    assert_eq!(cut["states"][goal]["cut"], true);

    let unfolded = graph(json!([way_to(&cut, goal)]));
    assert_eq!(json!([size(&unfolded)[0] - size(&cut)[0], unfolded["states"][goal]["cut"]]), json!([1, false]));
    let walk = editor.request("actlang/walk", json!({"uri": uri, "plan": way_to(&cut, goal)}));
    assert_eq!(walk["position"]["goal"], true);
}

#[test]
fn a_transition_has_its_laws_and_the_diagram_follows_the_buffer() {
    let mut editor = Editor::new(&[]);
    editor.open(
        "lamp.act",
        "fluent lit. action press.\npress executable_if -lit.\npress causes lit.\ninitially -lit. goal lit.",
    );
    let params = json!({"uri": editor.uri("lamp.act")});
    let transition = editor.request("actlang/graph", params.clone())["diagram"]["transitions"][0].take();
    assert_eq!(
        json!([transition["label"], transition["laws"][0]["line"], transition["laws"][1]["line"]]),
        json!(["press", 2, 3])
    );
    editor.edit("lamp.act", [2, 0], [2, 0], "(");
    let broken = editor.request("actlang/graph", params);
    assert_eq!(json!([broken["diagram"], broken["failure"]["outcome"]]), json!([null, "invalid-input"]));
}

#[test]
fn a_goal_that_always_holds_is_met_everywhere() {
    let text = "(define (domain d) (:requirements :negative-preconditions) (:predicates (on) (broken))
          (:action switch :effect (on)))
        (define (problem p) (:domain d) (:init) (:goal (not (broken))))";
    let graph = json("graph -", text);
    assert_eq!(json!([graph["goals"], graph["deadEnds"]]), json!([[0, 1], []]));
}

#[test]
fn a_step_of_hidden_actions_is_not_called_nothing() {
    let text =
        ":- constants p :: inertialFluent; a :: exogenousAction. a causes p. :- hide a. :- query 0: -p; maxstep: p.";
    assert!(run("graph -", text).output.contains("(nothing) → s0\n    (hidden) → s1"));
}

#[test]
fn an_initial_state_past_the_cut_is_marked() {
    let mut editor = Editor::new(&[]);
    editor.open("flip.act", "fluent p. action a. a executable_if true. a causes p if -p. a causes -p if p. goal p.");
    let params = json!({"uri": editor.uri("flip.act"), "maxStates": 1, "unfolded": [{"steps": []}]});
    assert_eq!(count(&editor.request("actlang/graph", params)["diagram"], "states", "initial"), 2);
}

//! The transition diagram against the transition system that the definition gives.

use std::collections::BTreeSet;

use actlang_lang::ide::Inquiry;
use actlang_lang::{Budget, Program};
use actlang_planner::debug::{Debugging, DiagramExtent, DiagramState};
use actlang_planner::{Engine, Found, Request, Task, Value};
use itertools::Itertools;
use proptest::prelude::*;

use crate::theory::{ACTIONS, Moment, NAMES, Theory, all_states};

/// Each state with the step that leaves it, and the state after that.
fn transitions(theory: &Theory) -> BTreeSet<(Moment, Moment)> {
    let mut reached = all_states().into_iter().filter(|state| theory.is_start(state)).collect_vec();
    let mut transitions = BTreeSet::new();
    let mut next = 0;
    while let Some(mut moment) = reached.get(next).copied() {
        for (step, state) in itertools::iproduct!([[0, 0], [0, 1], [1, 0], [1, 1]], all_states()) {
            moment[ACTIONS].copy_from_slice(&step);
            if theory.allows_step(&moment) && theory.allows_state(Some(&moment), &state) {
                transitions.insert((moment, state));
                reached.extend((!reached.contains(&state)).then_some(state));
            }
        }
        next += 1;
    }
    transitions
}

fn set(moment: &mut Moment, name: &str, value: &Value) {
    moment[NAMES.iter().position(|&known| known == name).unwrap()] = match *value {
        Value::Boolean(value) => value.into(),
        Value::Integer(value) => value,
        _ => panic!("`{name}` is {value}"),
    };
}

pub fn agrees(theory: &Theory) -> Result<(), TestCaseError> {
    let text = theory.text();
    let program = Program::from_text("random.cp", &text);
    let analysis = program.analyse(&Budget::default()).unwrap();
    let task = Task { program: &program, analysis: &analysis, request: &Request::new(Inquiry::Plan) };
    let question = Debugging::Diagram(DiagramExtent { most_states: 500, ..DiagramExtent::default() });
    let Found::Diagram(diagram) = task.debug(&question, &mut ()).unwrap().found else { panic!("{text}") };
    let moment = |state: &DiagramState| {
        let mut moment = Moment::default();
        diagram
            .fluents
            .iter()
            .zip(&state.values)
            .for_each(|(name, value)| set(&mut moment, name, value.as_ref().unwrap()));
        moment
    };
    let found = diagram.transitions.iter().map(|transition| {
        let mut from = moment(&diagram.states[transition.from]);
        transition.step.iter().for_each(|(name, value)| set(&mut from, name, value));
        (from, moment(&diagram.states[transition.to]))
    });
    let expected = transitions(theory);
    prop_assert!(diagram.is_complete, "{}", text);
    prop_assert_eq!(found.sorted().collect_vec(), expected.iter().copied().collect_vec(), "{}", text);

    let starts = all_states().into_iter().filter(|state| theory.is_start(state)).collect_vec();
    let initial = diagram.states.iter().filter(|state| state.is_initial).map(moment).sorted().collect_vec();
    prop_assert_eq!(&initial, &starts, "{}", text);
    let is_goal = |state: &DiagramState| state.is_goal || diagram.is_goal_trivial;
    prop_assert!(diagram.states.iter().all(|state| is_goal(state) == theory.is_goal(&moment(state))), "{}", text);
    if diagram.states.iter().any(is_goal) {
        let mut hopeful: BTreeSet<_> = all_states().into_iter().filter(|state| theory.is_goal(state)).collect();
        for _ in 0..diagram.states.len() {
            let before = expected
                .iter()
                .filter(|(_, to)| hopeful.contains(to))
                .map(|([p, s, c, n, ..], _)| [*p, *s, *c, *n, 0, 0]);
            hopeful.extend(before.collect_vec());
        }
        prop_assert!(
            diagram.states.iter().all(|state| state.is_dead_end != hopeful.contains(&moment(state))),
            "{}",
            text
        );
    }

    // A value is called chosen only if the initial states differ in it.
    if let Found::Plans(plans) = task.solve(Engine::Asp, &mut ()).unwrap().found {
        let varying = (0..ACTIONS.start).filter(|&fluent| !starts.iter().map(|start| start[fluent]).all_equal());
        let open = plans.open.iter().map(|&fluent| plans.fluents[fluent].as_str()).sorted().collect_vec();
        prop_assert_eq!(open, varying.map(|fluent| NAMES[fluent]).sorted().collect_vec(), "{}", text);
    }
    Ok(())
}

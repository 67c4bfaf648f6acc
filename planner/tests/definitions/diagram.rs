//! The transition diagram against the trajectories that a definition gives.

use std::collections::BTreeSet;

use actlang_lang::theories::transitions::Trajectory;
use actlang_lang::{Analysis, Program};
use actlang_planner::debug::{Debugging, Diagram, DiagramExtent};
use actlang_planner::{Found, Task, Value};
use itertools::Itertools;
use proptest::prelude::*;

use crate::{ACTIONS, Definition, request};

type State = Vec<i64>;
/// No law of a random theory looks further back than the state before the last, or at a state with a higher number.
const PAST: usize = 3;

/// One for each end that can be reached, since trajectories that end alike go on alike.
fn trajectories(definition: &impl Definition, starts: &[Trajectory]) -> Vec<Trajectory> {
    let end = |trajectory: &Trajectory| {
        let states = trajectory.states.iter().rev().take(PAST).cloned().collect_vec();
        (states, trajectory.actions.last().copied(), trajectory.actions.len().min(PAST + 1))
    };
    let states = definition.all_states();
    let mut seen: BTreeSet<_> = starts.iter().map(end).collect();
    let mut all = starts.to_vec();
    let mut next = 0;
    while let Some(shorter) = all.get(next).cloned() {
        let longer =
            itertools::iproduct!(0..ACTIONS, &states).map(|(action, state)| crate::extended(&shorter, action, state));
        all.extend(longer.filter(|longer| definition.allows_last(longer) && seen.insert(end(longer))));
        next += 1;
    }
    all
}

fn states(diagram: &Diagram) -> Vec<State> {
    let number = |value: &Option<Value>| match value {
        Some(Value::Boolean(value)) => i64::from(*value),
        Some(Value::Integer(value)) => *value,
        other => panic!("{other:?} is no value of a fluent"),
    };
    diagram.states.iter().map(|state| state.values.iter().map(number).collect()).collect()
}

fn transitions(diagram: &Diagram) -> Vec<(State, String, State)> {
    let states = states(diagram);
    let transitions = diagram.transitions.iter();
    transitions.map(|it| (states[it.from].clone(), it.step[0].0.clone(), states[it.to].clone())).sorted().collect()
}

pub fn agrees(
    definition: &impl Definition,
    program: &Program,
    analysis: &Analysis,
    starts: &[Trajectory],
) -> Result<(), TestCaseError> {
    let text = definition.text();
    let diagram = |most_states| {
        let question = Debugging::Diagram(DiagramExtent { most_states, ..DiagramExtent::default() });
        match (Task { program, analysis, request: &request() }).debug(&question, &mut ()).unwrap().found {
            Found::Diagram(diagram) => diagram,
            other => panic!("{other:?}"),
        }
    };
    let all = trajectories(definition, starts);
    let last_states = |is_meant: &dyn Fn(&Trajectory) -> bool| -> Vec<State> {
        all.iter().filter(|it| is_meant(it)).map(|it| it.states[it.actions.len()].clone()).sorted().dedup().collect()
    };
    let last_transition = |trajectory: &Trajectory| {
        let [.., from, to] = &trajectory.states[..] else { return None };
        Some((from.clone(), format!("a{}", trajectory.actions.last()?.0), to.clone()))
    };
    let expected = all.iter().filter_map(last_transition).sorted().dedup().collect_vec();
    let reachable = last_states(&|_| true);

    let whole = diagram(reachable.len());
    let marked = |positions: Vec<usize>| {
        positions.into_iter().map(|position| states(&whole)[position].clone()).sorted().collect_vec()
    };
    prop_assert!(whole.is_complete, "{}", text);
    prop_assert_eq!(&states(&whole).into_iter().sorted().collect_vec(), &reachable, "{}", text);
    prop_assert_eq!(&transitions(&whole), &expected, "{}", text);
    let initial = marked(whole.states.iter().positions(|state| state.is_initial).collect());
    prop_assert_eq!(initial, last_states(&|trajectory| trajectory.actions.is_empty()), "{}", text);
    // A bound on the cost is not about a state.
    if !text.contains("cost") {
        let goals = marked(whole.states.iter().positions(|state| state.is_goal || whole.is_goal_trivial).collect());
        prop_assert_eq!(goals, last_states(&|trajectory| definition.reaches_goal(trajectory)), "{}", text);
    }

    if reachable.len() > 1 {
        let part = diagram(reachable.len() - 1);
        prop_assert!(!part.is_complete && part.states.len() == reachable.len() - 1, "{}", text);
        prop_assert!(transitions(&part).iter().all(|transition| expected.contains(transition)), "{}", text);
    }
    Ok(())
}

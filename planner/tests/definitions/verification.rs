//! `always`, `never` and `possible`, against a breadth-first walk through the definition.

use std::collections::HashSet;

use actlang_lang::theories::transitions::{ActionId, Trajectory};
use actlang_planner::Engine;
use itertools::Itertools;
use proptest::prelude::*;

use crate::verdicts::{States, agree};
use crate::{ACTIONS, Definition, al, b, bmv, config};

/// The last `memory` states decide what may follow, once there have been more. `literal` writes a fluent with its value.
fn states(definition: &impl Definition, memory: usize, literal: fn((usize, &i64)) -> String) -> States {
    let all = definition.all_states();
    let mut unreached = all.clone();
    let mut layers = Vec::new();
    let mut seen = HashSet::new();
    let mut frontier = definition.trajectories(0).remove(0);
    while !frontier.is_empty() {
        let is_reached =
            |state: &mut Vec<i64>| frontier.iter().any(|trajectory| trajectory.states.last() == Some(state));
        layers.push(unreached.extract_if(.., is_reached).collect_vec());
        let longer =
            itertools::iproduct!(&frontier, 0..ACTIONS as u32, &all).map(|(start, action, state)| Trajectory {
                states: [&start.states[..], std::slice::from_ref(state)].concat(),
                actions: [&start.actions[..], &[ActionId(action)]].concat(),
            });
        let is_new = |longer: &Trajectory| {
            let recent = longer.states.iter().rev().take(memory).cloned().collect_vec();
            seen.insert((recent, longer.actions.len().min(memory + 1)))
        };
        frontier = longer.filter(|longer| definition.allows_last(longer)).filter(is_new).collect();
    }
    while layers.last().is_some_and(Vec::is_empty) {
        layers.pop();
    }
    let written =
        |states: &Vec<Vec<i64>>| states.iter().map(|state| state.iter().enumerate().map(literal).join(", ")).collect();
    States { layers: layers.iter().map(written).collect(), unreachable: written(&unreached), or: " or " }
}

/// The states are so few that an induction over paths without repetition always ends.
fn agrees_if_boolean(definition: &impl Definition, engines: &[Engine]) -> Result<(), TestCaseError> {
    let states = states(definition, 1, |(fluent, &value)| format!("{}f{fluent}", if value == 1 { "" } else { "-" }));
    engines.iter().try_for_each(|&engine| agree(&definition.text(), &states, engine, None))
}

fn multivalued_states(theory: &bmv::Theory) -> States {
    states(theory, 3, |(fluent, value)| format!("f{fluent} eq ({value})"))
}

#[test]
fn the_heuristics_allow_for_a_default_that_supports_itself() {
    let text = "fluent armed. defined guarded. action wait.
                guarded if armed. -armed if -guarded, -false_alarm. fluent false_alarm.
                initially armed, -false_alarm.";
    let layers = ["armed, guarded", "-armed, -guarded"].map(|state| vec![state.to_owned()]).into();
    agree(text, &States { layers, unreachable: Vec::new(), or: " or " }, Engine::Search, None).unwrap();
}

proptest! {
    #![proptest_config(config(50))]

    #[test]
    fn verdicts_in_b_are_those_of_the_reachable_states(
        theory in prop_oneof![b::theory(), b::with_distant_goal(ACTIONS)],
        default in prop::option::weighted(0.2, b::literal()),
    ) {
        let theory = default.into_iter().fold(theory, b::Theory::with_default);
        agrees_if_boolean(&theory, &[Engine::Search, Engine::Asp])?;
    }

    #[test]
    fn verdicts_in_al_are_those_of_the_reachable_states(theory in al::theory()) {
        agrees_if_boolean(&theory, &[Engine::Search, Engine::Asp])?;
    }
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn the_search_verifies_bmv(theory in bmv::theory()) {
        agree(&theory.text(), &multivalued_states(&theory), Engine::Search, None)?;
    }
}

proptest! {
    #![proptest_config(config(12))]

    #[test]
    fn induction_with_z3_is_right_in_b(theory in b::theory()) {
        agrees_if_boolean(&theory, &[Engine::Smt])?;
    }

    #[test]
    fn induction_with_z3_is_right_in_bmv(theory in bmv::theory()) {
        agree(&theory.text(), &multivalued_states(&theory), Engine::Smt, Some(4))?;
    }
}

//! B as causal laws has the trajectories that the definition of B gives.

use actlang_lang::theories::causal::Founding;
use actlang_lang::theories::formulas::{Evaluation, Reading, Valuation};
use actlang_lang::theories::transitions::{ActionId, Dialect, Theory, Trajectory};
use actlang_lang::{Budget, Program};
use itertools::iproduct;
use proptest::prelude::*;

use crate::{ACTIONS, Definition};

/// The fluents, and then the actions.
fn history(Trajectory { states, actions }: &Trajectory) -> Valuation {
    let of_fluent = |fluent: usize| states.iter().map(|state| Reading::Position(state[fluent] as usize)).collect();
    let of_action = |action| actions.iter().map(|done| Reading::Position((done.index() == action).into())).collect();
    (0..states[0].len()).map(of_fluent).chain((0..ACTIONS).map(of_action)).collect()
}

pub fn agrees(definition: &impl Definition) -> Result<(), TestCaseError> {
    let text = definition.text();
    let analysis = Program::from_text("random.act", &text).analyse(&Budget::default()).unwrap();
    let theory = analysis.meaning.get::<Theory>().unwrap();
    let Dialect::Boolean(boolean) = &theory.dialect else { panic!("this is not B:\n{text}") };
    let description = boolean.description(theory);
    let completion = description.completion(Founding::Definitions).system;
    let is_tight = boolean.laws.statics.iter().all(|law| law.conditions.is_empty());

    let states = definition.all_states();
    let starts = states.iter().map(|state| Trajectory { states: vec![state.clone()], actions: Vec::new() });
    let sound_starts = definition.trajectories(0).remove(0);
    let steps = iproduct!(&sound_starts, 0..ACTIONS as u32, &states).map(|(start, action, state)| Trajectory {
        states: vec![start.states[0].clone(), state.clone()],
        actions: vec![ActionId(action)],
    });
    for candidate in starts.chain(steps) {
        let (history, length) = (history(&candidate), candidate.actions.len() as u32);
        let is_trajectory = definition.allows_last(&candidate);
        prop_assert_eq!(description.replay(&history, length).is_ok(), is_trajectory, "{:?}\n{}", candidate, text);
        if is_trajectory || is_tight {
            let is_model = Evaluation::new(&completion, &history).violation(length).is_none();
            prop_assert_eq!(is_model, is_trajectory, "the completion, on {:?}\n{}", candidate, text);
        }
        if length == 1 {
            let mut with_all_actions = history;
            with_all_actions[theory.fluents.len()..].fill(vec![Reading::Position(1)]);
            prop_assert!(description.replay(&with_all_actions, 1).is_err(), "{}", text);
        }
    }
    Ok(())
}

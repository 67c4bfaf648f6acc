//! Replaying accepts the histories of the definition, and no others.

use actlang_lang::languages::cplus::CausalTheory;
use actlang_lang::theories::formulas::Reading;
use actlang_lang::{Budget, Program};
use itertools::iproduct;
use proptest::prelude::*;

use crate::theory::{ACTIONS, NAMES, Theory, all_states};

/// The `theory` has no contributions, which would be further constants.
pub fn agrees(theory: &Theory) -> Result<(), TestCaseError> {
    let text = theory.text();
    let analysis = Program::from_text("random.cp", &text).analyse(&Budget::default()).unwrap();
    let description = analysis.meaning.get::<CausalTheory>().unwrap().description();
    let is_accepted = |moments: &[[i64; 6]]| {
        let length = moments.len() - 1;
        let readings = |name: &str| {
            let constant = NAMES.iter().position(|&known| known == name).unwrap();
            let times = if ACTIONS.contains(&constant) { &moments[..length] } else { moments };
            times.iter().map(|moment| Reading::Position(moment[constant] as usize)).collect()
        };
        let history = description.constants.iter().map(|constant| readings(&constant.name)).collect();
        description.replay(&history, length as u32).is_ok()
    };

    let states = all_states();
    for state in &states {
        prop_assert_eq!(is_accepted(&[*state]), theory.allows_state(None, state), "{:?}\n{}", state, text);
    }
    let starts = states.iter().filter(|state| theory.allows_state(None, state)).step_by(5);
    for (start, a, b, state) in iproduct!(starts, 0..2, 0..2, &states) {
        let mut moment = *start;
        moment[ACTIONS].copy_from_slice(&[a, b]);
        let is_transition = theory.allows_step(&moment) && theory.allows_state(Some(&moment), state);
        prop_assert_eq!(is_accepted(&[moment, *state]), is_transition, "{:?} {:?}\n{}", moment, state, text);
    }
    Ok(())
}

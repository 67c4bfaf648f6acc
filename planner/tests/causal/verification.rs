//! `always`, `never` and `possible`, against the states that the completion reaches.

use actlang_planner::Engine;
use itertools::Itertools;
use proptest::prelude::*;

use crate::config;
use crate::theory::{self, FLUENTS, Theory, all_states, atom_text};
use crate::verdicts::{States, agree};

fn agrees(theory: Theory, engine: Engine, bound: Option<u32>) -> Result<(), TestCaseError> {
    let theory = theory.without_numbered_condition();
    let layers = theory.layers();
    let written = |state: &[i64; 6]| FLUENTS.map(|fluent| atom_text((fluent, state[fluent]))).join(" & ");
    let is_unreachable = |state: &&[i64; 6]| !layers.iter().flatten().contains(state);
    let states = States {
        layers: layers.iter().map(|layer| layer.iter().map(written).collect()).collect(),
        unreachable: all_states().iter().filter(is_unreachable).map(written).collect(),
        or: " ++ ",
    };
    agree(&theory.text(), &states, engine, bound)
}

proptest! {
    #![proptest_config(config(80))]

    #[test]
    fn the_search_decides_claims_by_the_reachable_states(theory in theory::any()) {
        agrees(theory, Engine::Search, None)?;
    }

    #[test]
    fn induction_with_clingo_is_right(theory in theory::any()) {
        agrees(theory, Engine::Asp, Some(6))?;
    }
}

proptest! {
    #![proptest_config(config(8))]

    #[test]
    fn induction_with_z3_is_right(theory in theory::any()) {
        agrees(theory, Engine::Smt, Some(3))?;
    }
}

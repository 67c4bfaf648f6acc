//! Each kind of theory as states and steps: a [`Space`] that can be searched.

pub mod boolean;
pub mod causal;
pub mod functional;
pub mod multivalued;
pub mod operators;
mod trie;

use std::ops::RangeInclusive;

use actlang_lang::theories::transitions::{ActionId, State, Theory, Trajectory};
use itertools::Itertools;

use crate::search::{Space, StepCost};

/// The space of a theory of B or B^MV, in which a step is one action.
pub trait TransitionSpace: Space<Step = ActionId> + Sized {
    fn state(&self, node: &[u64]) -> State;

    fn trajectory(&self, nodes: &[&[u64]], actions: &[ActionId]) -> Trajectory {
        Trajectory { states: nodes.iter().map(|node| self.state(node)).collect(), actions: actions.to_vec() }
    }
}

/// What the search of such a space minimises.
pub struct ActionCosts {
    pub by_action: Vec<StepCost>,
    range: RangeInclusive<StepCost>,
}

impl ActionCosts {
    pub fn new(by_action: Vec<StepCost>) -> Self {
        let (least, most) = by_action.iter().copied().minmax().into_option().unwrap_or((1, 1));
        Self { by_action, range: least..=most }
    }

    /// They count the steps.
    pub fn unit(theory: &Theory) -> Self {
        Self::new(vec![1; theory.actions.len()])
    }
}

//! What a history must satisfy besides the laws, in a form that a search can check one state after another.

use std::collections::BTreeMap;

use actlang_lang::theories::formulas::NodeId;

/// Each formula speaks of one state, and perhaps of the step after it, at time 0.
pub struct Conditions {
    /// It reads no action.
    pub initial: NodeId,
    /// By the number of the state.
    pub numbered: BTreeMap<u32, NumberedCondition>,
    /// About the last state. It reads no action.
    pub goal: NodeId,
    pub fewest_steps: u32,
}

#[derive(Clone, Copy)]
pub struct NumberedCondition {
    /// For a history that goes on after the state.
    pub going_on: NodeId,
    /// For one that ends in it. It reads no action.
    pub ending: NodeId,
}

impl Conditions {
    /// Every history meets them.
    pub const NONE: Self =
        Self { initial: NodeId::TRUE, numbered: BTreeMap::new(), goal: NodeId::TRUE, fewest_steps: 0 };

    /// The first time that the conditions cannot tell from any later one.
    pub(super) fn horizon(&self) -> u32 {
        self.numbered.last_key_value().map_or(0, |(time, _)| time + 1).max(self.fewest_steps)
    }
}

impl NumberedCondition {
    pub const NONE: Self = Self { going_on: NodeId::TRUE, ending: NodeId::TRUE };
}

//! A set of constraints that can be unrolled to any number of steps.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Domain, NodeId, Nodes};
use crate::base::source::StatementId;

#[derive(Clone, Debug, Default)]
pub struct System {
    pub variables: Vec<Variable>,
    pub nodes: Nodes,
    pub assertions: Vec<Assertion>,
    /// For each [`Node::Founded`](super::Node::Founded), the formulas that make it true. They may have such nodes in
    /// them, and mean their least fixpoint. Only clingo takes a system that has any.
    pub definitions: FxHashMap<NodeId, Vec<(When, NodeId)>>,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: Arc<str>,
    pub life: Life,
    pub domain: Arc<Domain>,
    /// Made by a translation, and no part of an answer.
    pub is_auxiliary: bool,
}

/// What a variable has a value for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Life {
    Rigid,
    State,
    Step,
}

#[derive(Clone, Copy, Debug)]
pub struct Assertion {
    pub when: When,
    pub formula: NodeId,
    pub source: Option<StatementId>,
}

/// The states at which a formula is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum When {
    /// If there is such a state.
    At(u32),
    Always,
    /// Every state but the first.
    Later,
    Last,
}

impl Variable {
    pub fn is_real(&self) -> bool {
        matches!(*self.domain, Domain::Numeric { is_integer: false, .. })
    }
}

impl Life {
    pub fn times(self, length: u32) -> Range<u32> {
        match self {
            Self::Rigid => 0..1,
            Self::State => 0..length.saturating_add(1),
            Self::Step => 0..length,
        }
    }

    /// Which of a variable's values is meant at `time`.
    pub fn index(self, time: u32) -> u32 {
        if self == Self::Rigid { 0 } else { time }
    }
}

impl When {
    pub fn states(self, length: u32) -> Range<u32> {
        let end = length.saturating_add(1);
        match self {
            Self::At(state) => state..end.min(state.saturating_add(1)),
            Self::Always => 0..end,
            Self::Later => 1..end,
            Self::Last => length..end,
        }
    }
}

impl System {
    pub fn assert(&mut self, when: When, formula: NodeId, source: Option<StatementId>) {
        if formula != NodeId::TRUE {
            self.assertions.push(Assertion { when, formula, source });
        }
    }
}

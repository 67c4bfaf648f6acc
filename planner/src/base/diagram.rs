//! The transition diagram, in the user's names.

use actlang_lang::source::Span;
use serde::{Deserialize, Serialize};

use super::{Notation, Valuation, Value};

/// The part of a transition system that can be reached from its initial states, or the start of that.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Diagram {
    pub fluents: Vec<String>,
    /// The fluents and actions that text for people leaves out.
    pub hidden: Vec<String>,
    pub notation: Notation,
    /// The nearest first.
    pub states: Vec<DiagramState>,
    pub transitions: Vec<Transition>,
    /// Whether it has every state and transition that can be reached.
    pub is_complete: bool,
    /// Whether there is no goal, or one that holds whatever the fluents are. No state is then marked as a goal or a dead end.
    pub is_goal_trivial: bool,
    /// Whether what can be done in a state depends on how it was reached, so that not every path is a trajectory.
    pub depends_on_past: bool,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct DiagramState {
    /// With a place for every fluent.
    pub values: Vec<Option<Value>>,
    pub is_initial: bool,
    pub is_goal: bool,
    /// No goal state can be reached from it. Where there is no goal state, no other state can.
    pub is_dead_end: bool,
    /// It has successors that the diagram leaves out.
    pub is_cut: bool,
    pub is_on_plan: bool,
    /// The last transition of a way to it from an initial state.
    pub via: Option<usize>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Transition {
    pub from: usize,
    pub step: Valuation,
    pub to: usize,
    /// Those that fire on the step or in the state after it, if they were asked for.
    pub laws: Vec<Span>,
    pub is_on_plan: bool,
}

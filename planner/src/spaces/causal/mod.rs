//! Finite causal laws as states and steps. A step may hold several actions.

mod space;
mod transitions;
mod truths;
mod window;

use actlang_lang::theories::formulas::{Node, NodeId, Nodes};
pub use space::CausalSpace;
pub use transitions::{Role, Snapshot, Source, Stage, TransitionSolver};
pub use truths::Truths;
pub use window::Assumption;

/// That a constant has the value at this position of its domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Atom {
    pub constant: usize,
    pub value: usize,
}

impl Atom {
    /// The atom that `formula` is, at whatever time.
    pub fn of(nodes: &Nodes, formula: NodeId) -> Option<Self> {
        if let Node::Is(slot, value) = nodes[formula] { Some(Self { constant: slot.variable, value }) } else { None }
    }
}

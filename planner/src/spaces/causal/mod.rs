//! Finite causal laws as states and steps. A step may hold several actions.

mod conditions;
mod programs;
mod pruning;
mod relaxation;
mod space;
mod transitions;
mod truths;
mod window;

use actlang_lang::theories::causal::Constant;
use actlang_lang::theories::formulas::{Node, NodeId, Nodes, Value};
pub use conditions::{Conditions, NumberedCondition};
pub use pruning::without_inapplicable_laws;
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

/// The position of the value with which an action is not done, and which a plan leaves out: `none`, or else `false`.
pub fn idle_value(action: &Constant) -> Option<usize> {
    action.domain.position(&Value::none()).or(action.domain.position(&Value::Boolean(false)))
}

//! Ground formulas over variables that change with time. Causal laws are made of them, and solvers get a [`System`] of them.

mod evaluation;
mod nodes;
mod system;
mod times;
mod value;

pub use evaluation::{Evaluation, Reading, Valuation, reaches};
pub use nodes::{Node, NodeId, Nodes, Operation, Slot};
pub use system::{Assertion, Life, System, Variable, When};
pub use value::{Domain, Number, Value, approximately};

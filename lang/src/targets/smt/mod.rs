//! The SMT-LIB 2 of a [`System`](crate::theories::formulas::System). C+, ASPMT, B and B^MV all come to one.

mod propagation;
mod script;
mod transitions;

pub use script::Script;
pub use transitions::{encode_transitions, system_of_transitions};

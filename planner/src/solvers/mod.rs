//! The solvers that the engines call: clingo, Z3, and a propagator for the many small questions of a search.
//! They know no action language.

pub mod clingo;
pub mod grounding;
pub mod propagation;
pub mod rule_sink;
pub mod rules;
pub mod unrolling;
pub mod z3;

//! clingo and Z3. They know no action language.

pub mod clingo;
pub mod unrolling;
pub mod z3;

//! Theories in the languages of other tools.

pub mod asp;
pub(crate) mod clpfd;
pub mod encoding;
pub(crate) mod pddl;
pub mod smt;

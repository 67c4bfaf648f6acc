//! The ground formula of an expectation about a transition theory.

use super::transitions::{Constraint, Formula, Literal};

/// What holds in the states that decide an expectation: those that break `always` or `never`, or show `possible`.
#[derive(Clone, Debug)]
pub enum Sought {
    /// It has negation only in its literals.
    Boolean(Formula<Literal>),
    /// It has no time shifts.
    MultiValued(Constraint),
}

//! What the loop for a cheapest plan needs of clingo: a theory that is ground step by step, and the atoms of its steps.

use actlang_lang::theories::transitions::Trajectory;
use clingo::{Backend, SolverLiteral};
use rustc_hash::FxHashMap;

use crate::base::Failure;

/// For each fluent and each value that it may have in one state, the literal which says that it has.
pub type ValueAtoms = FxHashMap<(usize, i64), SolverLiteral>;

/// Where a trajectory must end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    AtGoal,
    Anywhere,
}

/// A theory with one action a step, whose answer sets are its trajectories of the latest length.
pub trait Unrolled {
    /// As [`crate::bounded::BoundedSolver::extend_to`].
    fn extend_to(&mut self, length: u32) -> Result<bool, Failure>;

    /// For adding ground rules.
    fn backend(&mut self) -> Result<Backend<'_>, Failure>;

    /// The actions that may be done in a step, from 0, each with the literal which says that it is.
    fn occurrences(&mut self, step: u32) -> Result<Vec<(usize, SolverLiteral)>, Failure>;

    fn values(&mut self, state: u32) -> Result<ValueAtoms, Failure>;

    /// Up to `limit` of those in which the `assumptions` hold.
    fn trajectories(
        &mut self,
        ending: Ending,
        assumptions: &[SolverLiteral],
        limit: usize,
    ) -> Result<Vec<Trajectory>, Failure>;
}

/// A new atom that holds if one of the bodies does.
pub fn define(
    backend: &mut Backend,
    bodies: impl IntoIterator<Item = Vec<SolverLiteral>>,
) -> Result<SolverLiteral, Failure> {
    let atom = backend.add_atom(None)?;
    bodies.into_iter().try_for_each(|body| backend.rule(false, &[atom], &body))?;
    Ok(atom.into())
}

//! What a theory must supply to be searched.

use std::hash::Hash;
use std::ops::{ControlFlow, RangeInclusive};

use actlang_lang::encoding::Refusal;

use super::heuristics::{Heuristic, StripsTask};
use crate::base::Failure;

/// The cost of one step, which may be zero.
pub type StepCost = u32;

/// The cost of a path. A search numbers its nodes in 32 bits too, so no path without a cycle overflows it.
pub type Cost = u64;

/// A graph whose paths are the trajectories of a theory, one for one.
///
/// A node is a state, and whatever else of the past decides what may follow, in a fixed number of words.
/// Two nodes are the same if their words are. [`Packer`](super::Packer) lays out finite-domain variables in them.
pub trait Space {
    /// What leads from a node to a successor: an action, or several at once. A search keeps one for each node, so it
    /// should be small.
    type Step: Clone + Eq + Hash;

    /// The size of a node, which is at least 1.
    fn words(&self) -> usize;

    /// Stops when `emit` breaks.
    fn initial_nodes(&mut self, emit: &mut dyn FnMut(&[u64]) -> ControlFlow<()>) -> Result<(), SpaceError>;

    /// A step may have several successors, but each pair comes once. Among equals, a search prefers the earlier.
    fn successors(&mut self, node: &[u64], emit: &mut dyn FnMut(Self::Step, &[u64])) -> Result<(), SpaceError>;

    /// Those of the [`successors`](Self::successors) to which `step`, which has one, leads. They come in the same order.
    fn successors_by(
        &mut self,
        node: &[u64],
        step: &Self::Step,
        emit: &mut dyn FnMut(&[u64]),
    ) -> Result<(), SpaceError> {
        self.successors(node, &mut |other, successor| {
            if other == *step {
                emit(successor);
            }
        })
    }

    fn is_goal(&mut self, node: &[u64]) -> Result<bool, SpaceError>;

    fn cost(&self, _: &Self::Step) -> StepCost {
        1
    }

    /// A range that has the [`cost`](Self::cost) of every step.
    fn step_costs(&self) -> RangeInclusive<StepCost> {
        1..=1
    }

    /// How many parts of the goal do not hold. It only guides the search for a first plan.
    fn unmet_goals(&mut self, _node: &[u64]) -> usize {
        0
    }

    /// The searches derive their heuristics from it.
    fn relaxation(&self) -> Option<StripsTask> {
        None
    }

    /// The position of a step among the actions of the relaxation, if that is [`exact`](StripsTask::exact).
    fn action(_: &Self::Step) -> Option<usize> {
        None
    }

    /// What heuristics read of a node: one bit for each atom of the [`relaxation`](Self::relaxation).
    fn atoms<'a>(&self, node: &'a [u64], _buffer: &'a mut Vec<u64>) -> &'a [u64] {
        node
    }

    /// Of a space without a relaxation, for the nodes that can be reached from the `initial` ones.
    fn heuristic(&self, _initial: &[&[u64]]) -> Option<Box<dyn Heuristic>> {
        None
    }
}

/// Why a space cannot be searched any further. The search that meets one must not be resumed.
#[derive(Debug)]
pub enum SpaceError {
    /// There are too many initial nodes, or successors of one node, to list. Another engine may do better.
    TooWide(Box<Refusal>),
    /// The solver behind the space failed, or found a mistake in the theory.
    Failed(Box<Failure>),
}

impl SpaceError {
    pub fn too_wide(reason: impl Into<String>) -> Self {
        Self::TooWide(Box::new(Refusal::new(reason)))
    }
}

impl From<Failure> for SpaceError {
    fn from(failure: Failure) -> Self {
        Self::Failed(Box::new(failure))
    }
}

impl From<SpaceError> for Failure {
    fn from(error: SpaceError) -> Self {
        match error {
            SpaceError::TooWide(refusal) => Self::Refused(*refusal),
            SpaceError::Failed(failure) => *failure,
        }
    }
}

//! A space whose nodes also count their steps, for a cheapest path among those of some lengths.

use std::ops::{ControlFlow, RangeInclusive};

use super::heuristics::{Heuristic, StripsTask};
use super::{Space, SpaceError, StepCost};

/// The count is the last word of a node. Heuristics know nothing of it, and so stay lower bounds.
pub struct Counted<S> {
    pub inner: S,
    /// Those of the paths to a goal.
    pub lengths: RangeInclusive<u64>,
}

fn split(node: &[u64]) -> (&[u64], u64) {
    (&node[..node.len() - 1], node[node.len() - 1])
}

impl<S: Space> Space for Counted<S> {
    type Step = S::Step;

    fn words(&self) -> usize {
        self.inner.words() + 1
    }

    fn initial_nodes(&mut self, emit: &mut dyn FnMut(&[u64]) -> ControlFlow<()>) -> Result<(), SpaceError> {
        self.inner.initial_nodes(&mut |node| emit(&[node, &[0]].concat()))
    }

    fn successors(&mut self, node: &[u64], emit: &mut dyn FnMut(S::Step, &[u64])) -> Result<(), SpaceError> {
        let (inner, steps) = split(node);
        if steps == *self.lengths.end() {
            return Ok(());
        }
        let mut next = [inner, &[steps + 1]].concat();
        self.inner.successors(inner, &mut |step, successor| {
            next[..successor.len()].copy_from_slice(successor);
            emit(step, &next);
        })
    }

    fn is_goal(&mut self, node: &[u64]) -> Result<bool, SpaceError> {
        let (inner, steps) = split(node);
        Ok(self.lengths.contains(&steps) && self.inner.is_goal(inner)?)
    }

    fn cost(&self, step: &S::Step) -> StepCost {
        self.inner.cost(step)
    }

    fn step_costs(&self) -> RangeInclusive<StepCost> {
        self.inner.step_costs()
    }

    fn unmet_goals(&mut self, node: &[u64]) -> usize {
        self.inner.unmet_goals(split(node).0)
    }

    fn relaxation(&self) -> Option<StripsTask> {
        self.inner.relaxation()
    }

    fn action(step: &S::Step) -> Option<usize> {
        S::action(step)
    }

    fn atoms<'a>(&self, node: &'a [u64], buffer: &'a mut Vec<u64>) -> &'a [u64] {
        self.inner.atoms(split(node).0, buffer)
    }

    fn heuristic(&self, initial: &[&[u64]]) -> Option<Box<dyn Heuristic>> {
        self.inner.heuristic(&Vec::from_iter(initial.iter().map(|node| split(node).0)))
    }
}

//! Works out the members and the bounds of sorts, each after those that it rests on.

use std::cell::Cell;

use super::bounds::{Bounds, Estimator};
use super::dependence::{Graph, Vertex};
use super::evaluate::Evaluator;
use super::{Set, Theory};
use crate::base::budget::{Budget, Cancelled};

/// A set that takes more is left to the solver.
const STEPS_OF_A_SET: u64 = 200_000;
/// For all sorts together, and again for all the checks on their members.
const STEPS_IN_ALL: u64 = 2_000_000;

/// Lends steps to one evaluation after another.
pub struct Allowance(Cell<u64>);

impl Allowance {
    pub fn new() -> Self {
        Self(Cell::new(STEPS_IN_ALL))
    }

    /// Gives nothing if a function decides the answer, or it takes too long.
    pub fn evaluate<T, E>(&self, theory: &Theory, work: impl FnOnce(&mut Evaluator) -> Result<T, E>) -> Option<T> {
        let lent = self.0.get().min(STEPS_OF_A_SET);
        let left = Cell::new(lent);
        let result = work(&mut Evaluator::rigid(theory, &left));
        self.0.set(self.0.get() - (lent - left.get()));
        result.ok()
    }
}

pub fn measure(theory: &mut Theory, graph: &Graph, budget: &Budget) -> Result<(), Cancelled> {
    let allowance = Allowance::new();
    for vertex in graph.components().flatten() {
        budget.check()?;
        let estimator = Estimator::new(theory);
        match vertex {
            Vertex::Sort(id) => {
                let bounds = Bounds::of_all(theory.sorts[id.0].parts.iter().map(|(_, part)| estimator.set(part)));
                let members = allowance.evaluate(theory, |evaluator| evaluator.members(&Set::Sort(id)));
                (theory.sorts[id.0].bounds, theory.sorts[id.0].members) = (bounds, members);
            }
            Vertex::Definition(id) => {
                let function = theory.function(id);
                let bounds =
                    (estimator.set(&function.range), function.domain.iter().map(|set| estimator.set(set)).collect());
                (theory.functions[id.0].bounds, theory.functions[id.0].domain_bounds) = bounds;
            }
            Vertex::Extension(_) | Vertex::Function(_) => {}
        }
    }
    Ok(())
}

//! Literals for "the first steps cost at least so much", as a decision diagram with one level for each step.
//!
//! A node stands for the whole interval of bounds that mean the same (Abío, Nieuwenhuis, Oliveras and
//! Rodríguez-Carbonell, 2011), so large costs need no more nodes than small ones with as many sums. All lengths and
//! bounds share the nodes, and so what clingo has learnt about them.

use std::collections::BTreeMap;

use clingo::{Backend, SolverLiteral};
use itertools::Itertools;

use super::unrolled::{Unrolled, define};
use crate::base::Failure;
use crate::base::costs::Costs;

pub struct Sums<'a> {
    costs: &'a Costs,
    truth: SolverLiteral,
    /// By the number of steps, from 0.
    levels: Vec<Level>,
}

#[derive(Default)]
struct Level {
    /// The costs that the last of its steps may have, each with the literal which says that it has at least that.
    thresholds: Vec<(i64, SolverLiteral)>,
    /// The least and the greatest sum of its steps.
    least: i64,
    most: i64,
    /// By their highest bound.
    nodes: BTreeMap<i64, Node>,
}

/// For each bound from `low` to `high`, the literal says that the sum reaches it.
#[derive(Clone, Copy)]
struct Node {
    low: i64,
    high: i64,
    literal: SolverLiteral,
}

impl<'a> Sums<'a> {
    pub fn new(solver: &mut impl Unrolled, costs: &'a Costs) -> Result<Self, Failure> {
        Ok(Self { costs, truth: define(&mut solver.backend()?, [Vec::new()])?, levels: vec![Level::default()] })
    }

    /// That the first `steps` cost `bound` or more.
    pub fn at_least(&mut self, solver: &mut impl Unrolled, steps: u32, bound: u64) -> Result<SolverLiteral, Failure> {
        while self.levels.len() <= steps as usize {
            self.add_level(solver)?;
        }
        let wanted = (steps as usize, i64::try_from(bound).unwrap_or(i64::MAX));
        // A plan may be too long for recursion.
        let mut pending = Vec::new();
        let mut backend = solver.backend()?;
        loop {
            if let Some(node) = self.node(wanted) {
                return Ok(node.literal);
            }
            let (steps, bound) = pending.last().copied().unwrap_or(wanted);
            let mut children = self.levels[steps].thresholds.iter().map(|&(cost, _)| (steps - 1, bound - cost));
            match children.find(|&child| self.node(child).is_none()) {
                Some(missing) => pending.push(missing),
                None => {
                    self.add_node(&mut backend, steps, bound)?;
                    pending.pop();
                }
            }
        }
    }

    fn add_level(&mut self, solver: &mut impl Unrolled) -> Result<(), Failure> {
        let step = self.levels.len() - 1;
        let mut bodies_by_cost = BTreeMap::<i64, Vec<_>>::new();
        for (action, occurs) in solver.occurrences(step as u32)? {
            bodies_by_cost.entry(self.costs.by_action[action].into()).or_default().push(vec![occurs]);
        }
        // Each step has an action, and so costs as much as the cheapest.
        let lowest = bodies_by_cost.pop_first().map_or(0, |(cost, _)| cost);
        let mut backend = solver.backend()?;
        let mut thresholds: Vec<(i64, SolverLiteral)> = Vec::new();
        for (cost, bodies) in bodies_by_cost.into_iter().rev() {
            let is_dearer = thresholds.last().map(|&(_, above)| vec![above]);
            thresholds.push((cost, define(&mut backend, bodies.into_iter().chain(is_dearer))?));
        }
        thresholds.push((lowest, self.truth));
        let before = &self.levels[step];
        let level =
            Level { least: before.least + lowest, most: before.most + thresholds[0].0, thresholds, ..Level::default() };
        self.levels.push(level);
        Ok(())
    }

    fn node(&self, (steps, bound): (usize, i64)) -> Option<Node> {
        let level = &self.levels[steps];
        if bound <= level.least {
            Some(Node { low: i64::MIN, high: level.least, literal: self.truth })
        } else if bound > level.most {
            Some(Node { low: level.most + 1, high: i64::MAX, literal: self.truth.negate() })
        } else {
            level.nodes.range(bound..).next().map(|(_, &node)| node).filter(|node| node.low <= bound)
        }
    }

    /// Its children are there.
    fn add_node(&mut self, backend: &mut Backend, steps: usize, bound: i64) -> Result<(), Failure> {
        let level = &self.levels[steps];
        let mut low = level.least + 1;
        let mut high = level.most;
        let mut bodies = Vec::new();
        for &(cost, is_as_dear) in &level.thresholds {
            let child = self.node((steps - 1, bound - cost)).expect("children are added first");
            low = low.max(child.low.saturating_add(cost));
            high = high.min(child.high.saturating_add(cost));
            bodies.push(vec![is_as_dear, child.literal]);
        }
        // Of the thresholds with one child, the lowest implies the others' rules.
        let bodies = bodies.into_iter().rev().dedup_by(|lower, higher| lower[1] == higher[1]);
        let node = Node { low, high, literal: define(backend, bodies)? };
        self.levels[steps].nodes.insert(high, node);
        Ok(())
    }
}

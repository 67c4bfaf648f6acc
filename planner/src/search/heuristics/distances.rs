//! The cost from each state of a small graph to its nearest goal.

use std::collections::BTreeMap;

use crate::search::{Cost, StepCost};

/// It is kept narrow for the tables' sake. A cost that does not fit is lowered, and so stays a lower bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Distance(u32);

impl Distance {
    pub const ZERO: Self = Self(0);
    /// No goal can be reached.
    pub const INFINITE: Self = Self(u32::MAX);

    #[inline]
    pub fn finite(self) -> Option<Cost> {
        (self != Self::INFINITE).then_some(self.0.into())
    }

    /// By how much it is greater than `nearer`, or else zero.
    #[inline]
    pub fn excess_over(self, nearer: Self) -> StepCost {
        self.0.saturating_sub(nearer.0)
    }

    #[inline]
    fn plus(self, cost: StepCost) -> Self {
        Self(self.0.saturating_add(cost).min(Self::INFINITE.0 - 1))
    }
}

/// Dijkstra's algorithm, backwards. `incoming` adds the edges into a state, each with its source and its cost.
pub fn goal_distances(
    states: usize,
    goals: &[usize],
    mut incoming: impl FnMut(usize, &mut Vec<(usize, StepCost)>),
) -> Vec<Distance> {
    let mut edges = Vec::new();
    let mut distances = vec![Distance::INFINITE; states];
    goals.iter().for_each(|&goal| distances[goal] = Distance::ZERO);
    // Many states share a distance, so buckets are quicker than a heap.
    let mut buckets = BTreeMap::from([(Distance::ZERO, goals.to_vec())]);
    while let Some((distance, mut bucket)) = buckets.pop_first() {
        while let Some(state) = bucket.pop() {
            if distances[state] < distance {
                continue;
            }
            incoming(state, &mut edges);
            for (source, cost) in edges.drain(..) {
                let through_state = distance.plus(cost);
                if through_state < distances[source] {
                    distances[source] = through_state;
                    let place = if cost == 0 { &mut bucket } else { buckets.entry(through_state).or_default() };
                    place.push(source);
                }
            }
        }
    }
    distances
}

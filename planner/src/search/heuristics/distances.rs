//! The cost from each state of a small graph to its nearest goal.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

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
    pub fn excess_over(self, nearer: Self) -> StepCost {
        self.0.saturating_sub(nearer.0)
    }

    fn plus(self, cost: StepCost) -> Self {
        Self(self.0.saturating_add(cost).min(Self::INFINITE.0 - 1))
    }
}

/// Dijkstra's algorithm, backwards. `incoming` gives the edges into a state, each with its source and its cost.
pub fn goal_distances<Edges: Iterator<Item = (usize, StepCost)>>(
    states: usize,
    goals: &[usize],
    incoming: impl Fn(usize) -> Edges,
) -> Vec<Distance> {
    let mut distances = vec![Distance::INFINITE; states];
    goals.iter().for_each(|&goal| distances[goal] = Distance::ZERO);
    let mut queue: BinaryHeap<_> = goals.iter().map(|&goal| Reverse((Distance::ZERO, goal))).collect();
    while let Some(Reverse((distance, state))) = queue.pop() {
        if distance > distances[state] {
            continue;
        }
        for (source, cost) in incoming(state) {
            let through_state = distance.plus(cost);
            if through_state < distances[source] {
                distances[source] = through_state;
                queue.push(Reverse((through_state, source)));
            }
        }
    }
    distances
}

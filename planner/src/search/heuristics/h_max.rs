//! The heuristic h-max (Bonet and Geffner): the cost of reaching the goal in the delete relaxation, if an achiever had
//! to wait only for the dearest of its needs. It stays a lower bound when a step holds several actions.

use std::collections::VecDeque;

use super::Heuristic;
use super::relaxed::{Fact, GOAL, RelaxedTask};
use crate::search::{Cost, StepCost};

const UNREACHED: Cost = Cost::MAX;

pub struct HMax {
    pub(super) task: RelaxedTask,
    /// By action.
    pub(super) costs: Vec<StepCost>,
    /// By fact.
    values: Vec<Cost>,
    /// By achiever.
    supports: Vec<Support>,
    /// What `supports` is before any fact is reached.
    no_supports: Vec<Support>,
    /// Facts with their values, in ascending order of those.
    queue: VecDeque<(Cost, Fact)>,
}

/// How far the needs of an achiever have been reached.
#[derive(Clone, Copy)]
struct Support {
    unreached: u32,
    /// The dearest, once all are reached.
    supporter: Fact,
}

impl HMax {
    pub fn new(task: RelaxedTask) -> Self {
        let no_supports: Vec<_> =
            task.need_counts().map(|unreached| Support { unreached, supporter: Fact::MAX }).collect();
        Self {
            costs: task.costs.clone(),
            values: vec![UNREACHED; task.facts()],
            supports: no_supports.clone(),
            no_supports,
            queue: VecDeque::new(),
            task,
        }
    }

    pub(super) fn of_goal(&self) -> Option<Cost> {
        Some(self.values[GOAL as usize]).filter(|&value| value != UNREACHED)
    }

    #[inline]
    pub(super) fn supporter(&self, achiever: u32) -> Option<Fact> {
        let support = self.supports[achiever as usize];
        (support.unreached == 0).then_some(support.supporter)
    }

    /// Reaches the facts in the order of their values, under the full costs.
    pub(super) fn explore(&mut self, atoms: &[u64]) {
        let Self { task, costs, values, supports, queue, .. } = self;
        costs.copy_from_slice(&task.costs);
        values.fill(UNREACHED);
        supports.copy_from_slice(&self.no_supports);
        for fact in task.facts_in(atoms) {
            values[fact as usize] = 0;
            queue.push_back((0, fact));
        }
        while let Some((value, fact)) = queue.pop_front() {
            if values[fact as usize] < value {
                continue;
            }
            for &achiever in task.needed_by.of(fact) {
                let support = &mut supports[achiever as usize];
                support.unreached -= 1;
                if support.unreached == 0 {
                    support.supporter = fact;
                    offer(task, achiever, value, costs, values, queue);
                }
            }
        }
    }

    /// Brings the values up to date after these actions have become cheaper.
    pub(super) fn update(&mut self, cheaper: &[u32]) {
        let Self { task, costs, values, supports, queue, .. } = self;
        let support_anew = |achiever: u32, support: &mut Support, values: &mut [Cost], queue: &mut _| {
            let needs = task.needs.of(achiever);
            for &need in needs {
                if values[need as usize] > values[support.supporter as usize] {
                    support.supporter = need;
                }
            }
            offer(task, achiever, values[support.supporter as usize], costs, values, queue);
        };
        for &achiever in cheaper.iter().flat_map(|&action| task.achievers_of.of(action)) {
            let support = &mut supports[achiever as usize];
            if support.unreached == 0 {
                support_anew(achiever, support, values, queue);
            }
        }
        while let Some((value, fact)) = queue.pop_front() {
            if values[fact as usize] < value {
                continue;
            }
            for &achiever in task.needed_by.of(fact) {
                let support = &mut supports[achiever as usize];
                if support.supporter == fact {
                    support_anew(achiever, support, values, queue);
                }
            }
        }
    }
}

/// Lowers the values of what an achiever gives, now that its supporter has this `value`.
#[inline]
fn offer(
    task: &RelaxedTask,
    achiever: u32,
    value: Cost,
    costs: &[StepCost],
    values: &mut [Cost],
    queue: &mut VecDeque<(Cost, Fact)>,
) {
    let value = value + Cost::from(costs[task.action_of[achiever as usize] as usize]);
    for &given in task.gives.of(achiever) {
        if value < values[given as usize] {
            values[given as usize] = value;
            // Where actions cost alike, the place is mostly at the back.
            match queue.back() {
                Some(&(last, _)) if last > value => {
                    queue.insert(queue.partition_point(|&(earlier, _)| earlier < value), (value, given));
                }
                _ => queue.push_back((value, given)),
            }
        }
    }
}

impl Heuristic for HMax {
    fn estimate(&mut self, node: &[u64]) -> Option<Cost> {
        self.explore(node);
        self.of_goal()
    }
}

//! The FF heuristic (Hoffmann and Nebel): the number of actions in a plan for the delete relaxation. Each fact is got
//! from its cheapest achiever, where an achiever costs the sum of its needs, and each action counts 1.

use crate::search::heuristics::relaxed::{Fact, GOAL, NO_ACTION, RelaxedTask};

const UNREACHED: u32 = u32::MAX;
/// Sums grow exponentially in some tasks. All from this one on count alike.
const DEAREST: u32 = 1 << 14;

pub struct RelaxedPlan {
    /// By fact.
    costs: Vec<u32>,
    best_achievers: Vec<u32>,
    /// By achiever.
    progress: Vec<Progress>,
    /// What `progress` is before any fact is reached.
    no_progress: Vec<Progress>,
    /// By cost, the facts that wait.
    buckets: Vec<Vec<Fact>>,
    /// By action.
    is_in_plan: Vec<bool>,
    /// The achievers of the last plan with which it can begin.
    helpful: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Progress {
    unreached: u32,
    cost: u32,
}

impl RelaxedPlan {
    pub fn new(task: &RelaxedTask) -> Self {
        let start = |(unreached, &action)| Progress { unreached, cost: u32::from(action != NO_ACTION) };
        let no_progress: Vec<_> = task.need_counts().zip(&task.action_of).map(start).collect();
        Self {
            costs: vec![UNREACHED; task.facts()],
            best_achievers: vec![0; task.facts()],
            progress: no_progress.clone(),
            no_progress,
            buckets: vec![Vec::new()],
            is_in_plan: vec![false; task.costs.len()],
            helpful: Vec::new(),
        }
    }

    /// Nothing only if no goal can be reached.
    pub fn estimate(&mut self, task: &RelaxedTask, atoms: &[u64]) -> Option<u32> {
        self.explore(task, atoms);
        (self.costs[GOAL as usize] != UNREACHED).then(|| self.extract(task))
    }

    /// Whether a successor of the last node has all that one of the helpful achievers gives.
    pub fn is_helped_by(&self, task: &RelaxedTask, successor: &[u64]) -> bool {
        let holds = |&fact: &Fact| task.literals[fact as usize].is_none_or(|literal| literal.holds_in(successor));
        self.helpful.iter().any(|&achiever| task.gives.of(achiever).iter().all(holds))
    }

    fn explore(&mut self, task: &RelaxedTask, atoms: &[u64]) {
        let Self { costs, best_achievers, progress, buckets, .. } = self;
        costs.fill(UNREACHED);
        progress.copy_from_slice(&self.no_progress);
        buckets.iter_mut().for_each(Vec::clear);
        for fact in task.facts_in(atoms) {
            costs[fact as usize] = 0;
            best_achievers[fact as usize] = UNREACHED;
            buckets[0].push(fact);
        }
        let mut cost = 0;
        while cost < buckets.len() as u32 && costs[GOAL as usize] == UNREACHED {
            let Some(fact) = buckets[cost as usize].pop() else {
                cost += 1;
                continue;
            };
            if costs[fact as usize] < cost {
                continue;
            }
            for &achiever in task.needed_by.of(fact) {
                let progress = &mut progress[achiever as usize];
                progress.unreached -= 1;
                progress.cost = progress.cost.saturating_add(cost);
                if progress.unreached > 0 {
                    continue;
                }
                let sum = progress.cost.min(DEAREST);
                for &given in task.gives.of(achiever) {
                    if sum < costs[given as usize] {
                        (costs[given as usize], best_achievers[given as usize]) = (sum, achiever);
                        if buckets.len() <= sum as usize {
                            buckets.resize(sum as usize + 1, Vec::new());
                        }
                        buckets[sum as usize].push(given);
                    }
                }
            }
        }
    }

    /// Goes back from the goal. It forgets the achiever of each fact that it has dealt with.
    fn extract(&mut self, task: &RelaxedTask) -> u32 {
        self.is_in_plan.fill(false);
        self.helpful.clear();
        let mut actions = 0;
        let mut wanted = vec![GOAL];
        while let Some(fact) = wanted.pop() {
            let achiever = std::mem::replace(&mut self.best_achievers[fact as usize], UNREACHED);
            if achiever == UNREACHED {
                continue;
            }
            wanted.extend_from_slice(task.needs.of(achiever));
            let action = task.action_of[achiever as usize];
            if action != NO_ACTION {
                actions += u32::from(!std::mem::replace(&mut self.is_in_plan[action as usize], true));
                self.helpful.extend((self.progress[achiever as usize].cost == 1).then_some(achiever));
            }
        }
        actions
    }
}

//! The landmark-cut heuristic (Helmert and Domshlak, 2009). In the delete relaxation it finds again and again a *cut*:
//! actions of which every plan has one. The least cost in the cut is counted, and taken off all of them.
//!
//! A cut has all that leads into the goal zone, even from beyond it. That spares a pass over the whole task for each
//! cut, and loses little (Lauer and Fickert, 2020).

use super::Heuristic;
use super::h_max::HMax;
use super::relaxed::{Fact, GOAL, RelaxedTask};
use crate::search::{Cost, StepCost};

pub struct LandmarkCut {
    h_max: HMax,
    /// The facts from which the goal follows by achievers that have no cost left.
    goal_zone: Vec<Fact>,
    /// By fact.
    is_in_zone: Vec<bool>,
    /// The achievers with a cost that give a fact of the zone.
    entries: Vec<u32>,
    cut: Vec<u32>,
    /// By action.
    is_in_cut: Vec<bool>,
}

impl LandmarkCut {
    pub fn new(task: RelaxedTask) -> Self {
        Self {
            goal_zone: Vec::new(),
            is_in_zone: vec![false; task.facts()],
            entries: Vec::new(),
            cut: Vec::new(),
            is_in_cut: vec![false; task.costs.len()],
            h_max: HMax::new(task),
        }
    }

    fn mark_goal_zone(&mut self) {
        let HMax { task, costs, .. } = &self.h_max;
        self.goal_zone.drain(..).for_each(|fact| self.is_in_zone[fact as usize] = false);
        self.goal_zone.push(GOAL);
        let mut next = 0;
        while let Some(&fact) = self.goal_zone.get(next) {
            next += 1;
            for &achiever in task.given_by.of(fact) {
                let Some(supporter) = self.h_max.supporter(achiever) else { continue };
                if costs[task.action_of[achiever as usize] as usize] > 0 {
                    self.entries.push(achiever);
                } else if !std::mem::replace(&mut self.is_in_zone[supporter as usize], true) {
                    self.goal_zone.push(supporter);
                }
            }
        }
    }

    fn find_cut(&mut self) {
        self.cut.drain(..).for_each(|action| self.is_in_cut[action as usize] = false);
        for achiever in self.entries.drain(..) {
            let action = self.h_max.task.action_of[achiever as usize];
            let is_from_outside = self.h_max.supporter(achiever).is_some_and(|fact| !self.is_in_zone[fact as usize]);
            if is_from_outside && !std::mem::replace(&mut self.is_in_cut[action as usize], true) {
                self.cut.push(action);
            }
        }
    }

    /// Takes the least cost in the cut off all its actions, and gives it.
    fn charge_cut(&mut self) -> StepCost {
        let costs = &mut self.h_max.costs;
        let least =
            self.cut.iter().map(|&action| costs[action as usize]).min().expect("some action leads into the goal zone");
        self.cut.iter().for_each(|&action| costs[action as usize] -= least);
        least
    }
}

impl Heuristic for LandmarkCut {
    fn estimate(&mut self, node: &[u64]) -> Option<Cost> {
        self.h_max.explore(node);
        let mut total = 0;
        while self.h_max.of_goal()? > 0 {
            self.mark_goal_zone();
            self.find_cut();
            total += Cost::from(self.charge_cut());
            self.h_max.update(&self.cut);
        }
        Some(total)
    }
}

//! Partial-order pruning by strong stubborn sets (Wehrle and Helmert; Röger and others). Where actions do not bear on each
//! other, only one of their orders is tried. Some cheapest path always remains.

use std::sync::Arc;

use super::heuristics::{Action, Literal, StripsTask};

/// After so many nodes, it must have pruned one successor in `LEAST_SHARE`.
const TRIAL: u64 = 500;
const LEAST_SHARE: u64 = 4;

pub struct StubbornSets {
    task: Arc<StripsTask>,
    /// By the index of a literal, the actions that make it true, and those that need it.
    lists: [Vec<Vec<usize>>; 2],
    /// Likewise, whether those are in the set.
    is_added: [Vec<bool>; 2],
    /// By action.
    is_stubborn: Vec<bool>,
    pending: Vec<usize>,
    nodes: u64,
    pub kept: u64,
    pub pruned: u64,
}

const PRODUCERS: usize = 0;
const CONSUMERS: usize = 1;

fn precondition(action: &Action) -> &[Literal] {
    action.preconditions.first().map_or(&[], Vec::as_slice)
}

fn effects(action: &Action) -> impl Iterator<Item = Literal> {
    action.effects.iter().flat_map(|effect| effect.literals.iter().copied())
}

impl StubbornSets {
    /// Only for an exact task without alternatives, conditional effects or derived conditions.
    pub fn new(task: Arc<StripsTask>) -> Option<Self> {
        let is_plain = |action: &Action| {
            action.preconditions.len() <= 1
                && precondition(action).iter().all(|&literal| task.is_basic(literal))
                && action.effects.iter().all(|effect| effect.conditions.is_empty())
        };
        if !task.is_exact || !task.actions.iter().all(is_plain) {
            return None;
        }
        let mut lists = [(); 2].map(|()| vec![Vec::new(); 2 * task.atoms]);
        for (position, action) in task.actions.iter().enumerate().filter(|(_, action)| !action.preconditions.is_empty())
        {
            effects(action).for_each(|literal| lists[PRODUCERS][literal.index()].push(position));
            precondition(action).iter().for_each(|literal| lists[CONSUMERS][literal.index()].push(position));
        }
        let is_added = [(); 2].map(|()| vec![false; 2 * task.atoms]);
        Some(Self {
            lists,
            is_added,
            is_stubborn: vec![false; task.actions.len()],
            pending: Vec::new(),
            nodes: 0,
            kept: 0,
            pruned: 0,
            task,
        })
    }

    pub fn is_paying(&self) -> bool {
        self.nodes < TRIAL || self.pruned * LEAST_SHARE >= self.pruned + self.kept
    }

    /// Works out the set for the node with these atoms.
    pub fn choose(&mut self, atoms: &[u64]) {
        self.nodes += 1;
        self.is_added.iter_mut().for_each(|is_added| is_added.fill(false));
        let task = self.task.clone();
        let open_goal = task.goal.iter().find(|&&literal| task.is_basic(literal) && !literal.holds_in(atoms));
        self.is_stubborn.fill(open_goal.is_none());
        open_goal.into_iter().for_each(|&goal| self.add(PRODUCERS, goal));
        while let Some(action) = self.pending.pop() {
            let action = &task.actions[action];
            let lacks = precondition(action).iter().filter(|literal| !literal.holds_in(atoms));
            // One of the actions that give it must come first. Those in the set already add nothing.
            let growth = |lack: &&Literal| {
                if self.is_added[PRODUCERS][lack.index()] { 0 } else { self.lists[PRODUCERS][lack.index()].len() }
            };
            if let Some(&lack) = lacks.min_by_key(growth) {
                self.add(PRODUCERS, lack);
                continue;
            }
            precondition(action).iter().for_each(|literal| self.add(PRODUCERS, literal.complement()));
            for literal in effects(action) {
                self.add(PRODUCERS, literal.complement());
                self.add(CONSUMERS, literal.complement());
            }
        }
    }

    fn add(&mut self, kind: usize, literal: Literal) {
        if !std::mem::replace(&mut self.is_added[kind][literal.index()], true) {
            let actions = self.lists[kind][literal.index()].iter();
            self.pending.extend(actions.filter(|&&action| !std::mem::replace(&mut self.is_stubborn[action], true)));
        }
    }

    /// Whether the last set has this action, which can be done.
    pub fn keeps(&mut self, action: usize) -> bool {
        *(if self.is_stubborn[action] { &mut self.kept } else { &mut self.pruned }) += 1;
        self.is_stubborn[action]
    }
}

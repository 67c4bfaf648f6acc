//! The part of a space that has been seen, with an estimate for each node. All searches of one question share it.

use std::ops::ControlFlow;

use actlang_lang::encoding::Refusal;
use actlang_lang::theory::{ActionId, State};
use actlang_lang::wording::grouped;

use super::Space;
use super::heuristics::Heuristic;
use super::registry::Registry;

const MOST_INITIAL_STATES: usize = 1_000_000;
const SAMPLES: usize = 100;
const UNKNOWN: u16 = u16::MAX;
const DEAD_END: u16 = u16::MAX - 1;

pub struct Graph<S> {
    space: S,
    registry: Registry,
    /// The nodes numbered below this are the initial ones.
    pub initial: u32,
    /// `Some(None)` if there is none to be had.
    heuristic: Option<Option<Box<dyn Heuristic>>>,
    estimates: Vec<u16>,
    words: Vec<u64>,
}

impl<S: Space> Graph<S> {
    pub fn new(mut space: S) -> Result<Self, Refusal> {
        let mut registry = Registry::new(space.words());
        let all_found = space.initial_nodes(&mut |node| {
            registry.insert(node);
            if registry.len() > MOST_INITIAL_STATES { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        if all_found.is_break() {
            return Err(Refusal::new(format!(
                "there are more than {} initial states; give more fluents an initial value",
                grouped(MOST_INITIAL_STATES)
            )));
        }
        Ok(Self {
            space,
            initial: registry.len() as u32,
            registry,
            heuristic: None,
            estimates: Vec::new(),
            words: Vec::new(),
        })
    }

    pub fn len(&self) -> usize {
        self.registry.len()
    }

    pub fn state(&self, node: u32) -> State {
        self.space.state(self.registry.get(node))
    }

    /// False if the estimates stay as they were.
    pub fn build_heuristic(&mut self) -> bool {
        if self.heuristic.is_some() {
            return false;
        }
        let nodes = |count: usize, step| {
            (0..count as u32).step_by(step).map(|node| self.registry.get(node)).collect::<Vec<_>>()
        };
        let heuristic = self
            .space
            .heuristic(&nodes(self.initial as usize, 1), &nodes(self.len(), self.len().div_ceil(SAMPLES).max(1)));
        self.estimates.clear();
        self.heuristic.insert(heuristic).is_some()
    }

    /// No more than the steps from the node to a goal, and 0 only for a goal. Nothing if none can be reached.
    pub fn estimate(&mut self, node: u32) -> Option<u32> {
        if self.estimates.len() <= node as usize {
            self.estimates.resize(self.registry.len(), UNKNOWN);
        }
        let known = &mut self.estimates[node as usize];
        if *known == UNKNOWN {
            let words = self.registry.get(node);
            let steps =
                self.heuristic.as_mut().and_then(Option::as_mut).map_or(Some(0), |heuristic| heuristic.estimate(words));
            *known = match steps {
                None => DEAD_END,
                Some(0) => u16::from(!self.space.is_goal(words)),
                Some(steps) => steps.min(u32::from(DEAD_END - 1)) as u16,
            };
        }
        (*known != DEAD_END).then_some((*known).into())
    }

    pub fn unmet_goals(&mut self, node: u32) -> usize {
        self.space.unmet_goals(self.registry.get(node))
    }

    pub fn successors(&mut self, node: u32, found: &mut Vec<(ActionId, u32)>) {
        self.registry.get(node).clone_into(&mut self.words);
        found.clear();
        self.space
            .successors(&self.words, &mut |action, successor| found.push((action, self.registry.insert(successor))));
    }
}

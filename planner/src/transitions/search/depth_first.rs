//! Enumerates the plans of one length, remembering the dead ends.

use actlang_lang::theory::{ActionId, Trajectory};
use rustc_hash::FxHashSet;

use super::Space;
use super::registry::Registry;
use crate::{Observer, Progress};

const DEAD_ENDS_PER_REPORT: usize = 1 << 12;

pub struct Paths<'a> {
    /// The nodes numbered below this are the initial ones.
    pub initial: u32,
    pub length: u32,
    /// If `length` is the shortest, the layers of the breadth-first search; a plan goes through each in turn.
    pub layers: &'a [u32],
    pub limit: usize,
}

/// A node on the current path.
struct Visit {
    node: u32,
    arrival: Option<ActionId>,
    /// How many edges were pending, and how many plans were known, on arrival.
    pending: usize,
    plans: usize,
}

impl Paths<'_> {
    pub fn find(
        &self,
        space: &mut impl Space,
        registry: &mut Registry,
        observer: &mut dyn Observer,
    ) -> Vec<Trajectory> {
        let mut plans = Vec::new();
        let mut dead_ends = FxHashSet::default();
        let mut path: Vec<Visit> = Vec::new();
        let mut pending: Vec<_> = (0..self.initial).rev().map(|node| (node, None)).collect();
        let mut words = Vec::new();
        while plans.len() < self.limit {
            while let Some(visit) = path.pop_if(|visit| visit.pending == pending.len()) {
                if visit.plans == plans.len()
                    && dead_ends.insert((visit.node, path.len() as u32))
                    && dead_ends.len() % DEAD_ENDS_PER_REPORT == 0
                {
                    observer.progress(Progress { lower_bound: self.layers.len() as u32, states: registry.len() });
                }
            }
            let Some((node, arrival)) = pending.pop() else { break };
            let depth = path.len();
            let is_too_late =
                depth.checked_sub(1).and_then(|before| self.layers.get(before)).is_some_and(|&end| node < end);
            if is_too_late || dead_ends.contains(&(node, depth as u32)) {
                continue;
            }
            path.push(Visit { node, arrival, pending: pending.len(), plans: plans.len() });
            registry.get(node).clone_into(&mut words);
            if depth < self.length as usize {
                let first = pending.len();
                space.successors(&words, &mut |action, successor| {
                    pending.push((registry.insert(successor).0, Some(action)))
                });
                pending[first..].reverse();
            } else if space.is_goal(&words) {
                let states = path.iter().map(|visit| space.state(registry.get(visit.node))).collect();
                plans.push(Trajectory { states, actions: path.iter().filter_map(|visit| visit.arrival).collect() });
            }
        }
        plans
    }
}

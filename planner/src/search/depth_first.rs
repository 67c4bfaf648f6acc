//! Enumerates the plans of one length, remembering the dead ends.

use std::ops::Range;

use actlang_lang::theory::{ActionId, Trajectory};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Space;
use super::graph::Graph;

const DEAD_ENDS_PER_REPORT: usize = 1 << 12;
/// The successors before the first restart.
const FIRST_RUN: usize = 50_000;
const MOST_KEPT_EDGES: usize = 1 << 21;

pub struct DepthFirst {
    length: u32,
    limit: usize,
    /// If `length` is the shortest, the lengths of known paths: no shortest plan comes to a node later.
    distances: Vec<u32>,
    /// Nodes, each with a depth at which no plan goes through it.
    dead_ends: FxHashSet<(u32, u32)>,
    /// A node is met again at other depths and after restarts, and static laws make its successors dear.
    edges: Vec<(ActionId, u32)>,
    edges_of: FxHashMap<u32, Range<u32>>,
    /// Breaks ties between successors. Without it they are taken in the order of the actions.
    shuffle: Option<fastrand::Rng>,
}

/// A node on the current path.
struct Visit {
    node: u32,
    arrival: Option<ActionId>,
    /// How many edges were pending, and how many plans were known, on arrival.
    pending: usize,
    plans: usize,
}

impl DepthFirst {
    pub fn new(length: u32, limit: usize, distances: Vec<u32>) -> Self {
        let (dead_ends, edges, edges_of) = Default::default();
        Self { length, limit, distances, dead_ends, edges, edges_of, shuffle: None }
    }

    fn successors<S: Space>(&mut self, graph: &mut Graph<S>, node: u32, found: &mut Vec<(ActionId, u32)>) {
        if let Some(own) = self.edges_of.get(&node) {
            return self.edges[own.start as usize..own.end as usize].clone_into(found);
        }
        graph.successors(node, found);
        if self.edges.len() + self.edges_of.len() < MOST_KEPT_EDGES {
            self.edges_of.insert(node, self.edges.len() as u32..(self.edges.len() + found.len()) as u32);
            self.edges.extend_from_slice(found);
        }
    }

    /// An early wrong turn can take very long to undo, so the search for one plan starts again and again in another order.
    pub fn run_to_end<S: Space>(&mut self, graph: &mut Graph<S>, report: &mut dyn FnMut(&Graph<S>)) -> Vec<Trajectory> {
        let mut effort = if self.limit == 1 { FIRST_RUN } else { usize::MAX };
        loop {
            if let Some(plans) = self.run(graph, effort, report) {
                return plans;
            }
            self.shuffle.get_or_insert_with(|| fastrand::Rng::with_seed(0));
            effort = effort.saturating_add(effort / 16);
        }
    }

    /// Gives nothing if `effort` successors are not enough.
    pub fn run<S: Space>(
        &mut self,
        graph: &mut Graph<S>,
        mut effort: usize,
        report: &mut dyn FnMut(&Graph<S>),
    ) -> Option<Vec<Trajectory>> {
        let (mut plans, mut path, mut successors) = (Vec::new(), Vec::<Visit>::new(), Vec::new());
        let mut pending: Vec<_> = (0..graph.initial).rev().map(|node| (node, None)).collect();
        while plans.len() < self.limit {
            while let Some(visit) = path.pop_if(|visit| visit.pending == pending.len()) {
                let is_new_dead_end =
                    visit.plans == plans.len() && self.dead_ends.insert((visit.node, path.len() as u32));
                if is_new_dead_end && self.dead_ends.len().is_multiple_of(DEAD_ENDS_PER_REPORT) {
                    report(graph);
                }
            }
            let Some((node, arrival)) = pending.pop() else { break };
            let depth = path.len() as u32;
            let is_late = self.distances.get(node as usize).is_some_and(|&distance| distance < depth);
            if is_late
                || graph.estimate(node).is_none_or(|estimate| estimate > self.length - depth)
                || self.dead_ends.contains(&(node, depth))
            {
                continue;
            }
            path.push(Visit { node, arrival, pending: pending.len(), plans: plans.len() });
            if depth == self.length {
                let states = path.iter().map(|visit| graph.state(visit.node)).collect();
                plans.push(Trajectory { states, actions: path.iter().filter_map(|visit| visit.arrival).collect() });
                continue;
            }
            self.successors(graph, node, &mut successors);
            effort = effort.checked_sub(1 + successors.len())?;
            self.shuffle.iter_mut().for_each(|random| random.shuffle(&mut successors));
            successors.sort_by_key(|&(_, successor)| graph.estimate(successor));
            pending.extend(successors.iter().rev().map(|&(action, successor)| (successor, Some(action))));
        }
        Some(plans)
    }
}

//! A*, for steps that all cost the same. With a weight of 1 it finds a shortest plan or proves that there is none.

use actlang_lang::theory::{ActionId, Trajectory};

use super::Space;
use super::graph::Graph;
use crate::base::{Observer, Progress};

const EXPANSIONS_PER_REPORT: usize = 1 << 10;

pub enum Outcome {
    Found(Trajectory),
    Exhausted { was_bounded: bool },
    Paused,
}

#[derive(Clone, Copy)]
struct Arrival {
    distance: u32,
    parent: u32,
    action: ActionId,
}

const UNREACHED: Arrival = Arrival { distance: u32::MAX, parent: 0, action: ActionId(0) };

pub struct BestFirst {
    weight: usize,
    /// The longest plan that is wanted. It may be lowered between runs.
    pub bound: u32,
    was_bounded: bool,
    arrivals: Vec<Arrival>,
    /// By priority, then by estimate. No bucket below `lowest` has a node.
    open: Vec<Vec<Vec<u32>>>,
    lowest: usize,
}

impl BestFirst {
    pub fn new<S: Space>(graph: &mut Graph<S>, weight: usize, bound: u32) -> Self {
        let mut search = Self { weight, bound, was_bounded: false, arrivals: Vec::new(), open: Vec::new(), lowest: 0 };
        (0..graph.initial).rev().for_each(|node| search.reach(graph, node, Arrival { distance: 0, ..UNREACHED }));
        search
    }

    /// For each node, the length of a path to it; the largest number if none is known.
    pub fn into_distances(self) -> Vec<u32> {
        self.arrivals.into_iter().map(|arrival| arrival.distance).collect()
    }

    /// Pauses after `effort` successors.
    pub fn run<S: Space>(&mut self, graph: &mut Graph<S>, mut effort: usize, observer: &mut dyn Observer) -> Outcome {
        let (mut successors, mut reported) = (Vec::new(), (usize::MAX, 0));
        while effort > 0 {
            let Some((node, estimate)) = self.pop() else {
                return Outcome::Exhausted { was_bounded: self.was_bounded };
            };
            let distance = self.arrivals[node as usize].distance;
            if distance as usize + self.weight * estimate != self.lowest {
                // A shorter path to it has been found since.
                continue;
            } else if distance.saturating_add(graph.estimate(node).unwrap_or(0)) > self.bound {
                self.was_bounded = true;
                continue;
            } else if estimate == 0 {
                return Outcome::Found(self.path(graph, node));
            }
            reported.1 += 1;
            if reported.0 != self.lowest || reported.1 == EXPANSIONS_PER_REPORT {
                reported = (self.lowest, 0);
                observer.progress(Progress { lower_bound: self.lowest as u32, states: graph.len() });
            }
            graph.successors(node, &mut successors);
            effort = effort.saturating_sub(1 + successors.len());
            // Last in, first out: this way the first action is tried first.
            for &(action, successor) in successors.iter().rev() {
                self.reach(graph, successor, Arrival { distance: distance + 1, parent: node, action });
            }
        }
        Outcome::Paused
    }

    fn reach<S: Space>(&mut self, graph: &mut Graph<S>, node: u32, arrival: Arrival) {
        if self.arrivals.len() <= node as usize {
            self.arrivals.resize(graph.len(), UNREACHED);
        }
        if arrival.distance >= self.arrivals[node as usize].distance {
            return;
        }
        self.arrivals[node as usize] = arrival;
        let Some(steps) = graph.estimate(node) else { return };
        // A lower bound can be flat for long stretches, and any plan will do for a greedy search.
        let estimate = steps as usize + if self.weight > 1 { graph.unmet_goals(node) } else { 0 };
        let priority = arrival.distance as usize + self.weight * estimate;
        self.open.resize_with(self.open.len().max(priority + 1), Vec::new);
        let buckets = &mut self.open[priority];
        buckets.resize_with(buckets.len().max(estimate + 1), Vec::new);
        buckets[estimate].push(node);
        self.lowest = self.lowest.min(priority);
    }

    fn pop(&mut self) -> Option<(u32, usize)> {
        loop {
            let buckets = self.open.get_mut(self.lowest)?;
            if let Some(found) =
                buckets.iter_mut().enumerate().find_map(|(estimate, bucket)| Some((bucket.pop()?, estimate)))
            {
                return Some(found);
            }
            *buckets = Vec::new();
            self.lowest += 1;
        }
    }

    fn path<S: Space>(&self, graph: &Graph<S>, goal: u32) -> Trajectory {
        let parent = |&node: &u32| {
            Some(self.arrivals[node as usize]).filter(|arrival| arrival.distance > 0).map(|arrival| arrival.parent)
        };
        let mut nodes: Vec<_> = std::iter::successors(Some(goal), parent).collect();
        nodes.reverse();
        let actions = nodes[1..].iter().map(|&node| self.arrivals[node as usize].action).collect();
        Trajectory { states: nodes.into_iter().map(|node| graph.state(node)).collect(), actions }
    }
}

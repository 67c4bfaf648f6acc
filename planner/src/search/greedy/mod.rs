//! Lazy greedy best-first search, which finds some path soon or shows that there is none.
//!
//! A successor waits under the estimates of its parent, and is only then looked at. Several queues take turns, and those
//! of the helpful steps get more of them after any progress, as in LAMA (Richter and Westphal). One more queue prefers
//! nodes that have something new (Corrêa and Seipp).

mod landmarks;
mod novelty;
mod relaxed_plan;

use std::collections::{BTreeMap, VecDeque};
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::heuristics::{Bits, StripsTask};
use super::registry::NodeId;
use super::{Effort, Graph, Outcome, Path, Space, SpaceError};
use landmarks::Landmarks;
use novelty::Novelty;
use relaxed_plan::RelaxedPlan;

/// The turns that progress earns for the queues of helpful steps.
const BOOST: i64 = 1000;

pub struct Greedy<S: Space> {
    task: Arc<StripsTask>,
    relaxed_plan: RelaxedPlan,
    landmarks: Landmarks,
    novelty: Novelty,
    visits: Vec<Visit>,
    /// By node.
    is_visited: Vec<bool>,
    edges: Vec<Edge<S::Step>>,
    /// By edge.
    is_taken: Vec<bool>,
    /// By the relaxed plan, by the landmarks, and by novelty.
    queues: [Queue; 3],
    /// By the first two.
    helpful_queues: [Queue; 2],
    /// The least of those two estimates so far.
    best: [u32; 2],
}

/// A node that has been expanded.
struct Visit {
    node: NodeId,
    /// That by which it was reached.
    edge: u32,
    /// The landmarks that the path to it has met.
    met: Bits,
}

enum Edge<Step> {
    Initial(NodeId),
    /// To the successor with this number among those of the step.
    Step {
        visit: u32,
        step: Step,
        outcome: u32,
    },
}

/// Edges by their estimates, and among equals by age.
#[derive(Default)]
struct Queue {
    buckets: BTreeMap<(u32, u32), VecDeque<Range<u32>>>,
    /// The one that has had fewest goes next.
    turns: i64,
}

impl Queue {
    fn push(&mut self, key: (u32, u32), edges: Range<u32>) {
        if !edges.is_empty() {
            self.buckets.entry(key).or_default().push_back(edges);
        }
    }

    fn pop(&mut self) -> Option<u32> {
        let mut bucket = self.buckets.first_entry()?;
        let edge = bucket.get_mut().front_mut()?.next();
        bucket.get_mut().pop_front_if(|edges| edges.start == edges.end);
        if bucket.get().is_empty() {
            bucket.remove();
        }
        edge
    }
}

impl<S: Space> Greedy<S> {
    pub fn new(graph: &mut Graph<S>, task: Arc<StripsTask>) -> Self {
        let edges: Vec<_> = graph.initial_nodes().map(Edge::Initial).collect();
        let first = graph.initial_nodes().next().map(|node| graph.atoms(node).to_vec());
        let mut queues: [Queue; 3] = Default::default();
        queues[0].push((u32::MAX, 0), 0..edges.len() as u32);
        Self {
            relaxed_plan: RelaxedPlan::new(&task.relaxed),
            landmarks: first.map(|atoms| Landmarks::new(&task.relaxed, &atoms)).unwrap_or_default(),
            novelty: Novelty::default(),
            visits: Vec::new(),
            is_visited: Vec::new(),
            is_taken: vec![false; edges.len()],
            edges,
            queues,
            helpful_queues: Default::default(),
            best: [u32::MAX; 2],
            task,
        }
    }

    pub fn counts(&self) -> [(&'static str, u64); 2] {
        [("expanded", self.visits.len() as u64), ("landmarks", self.landmarks.len() as u64)]
    }

    pub fn run(&mut self, graph: &mut Graph<S>, mut effort: Effort) -> Result<Outcome<S::Step>, SpaceError> {
        let mut outcomes = Vec::new();
        while effort.covers(1) {
            let Some(edge) = self.next_edge() else { return Ok(Outcome::Unsolvable) };
            let (node, parent) = match &self.edges[edge as usize] {
                &Edge::Initial(node) => (node, None),
                Edge::Step { visit, step, outcome } => {
                    graph.successors_by(self.visits[*visit as usize].node, step, &mut outcomes)?;
                    (outcomes[*outcome as usize], Some(*visit as usize))
                }
            };
            effort.spend(1);
            self.is_visited.resize(graph.len(), false);
            if std::mem::replace(&mut self.is_visited[node.index()], true) {
                continue;
            }
            if graph.is_goal(node)? {
                return Ok(Outcome::Found(self.path(node, edge)));
            }
            self.expand(graph, node, edge, parent)?;
        }
        Ok(Outcome::Paused)
    }

    fn next_edge(&mut self) -> Option<u32> {
        loop {
            let queues = self.helpful_queues.iter_mut().chain(&mut self.queues);
            let queue = queues.filter(|queue| !queue.buckets.is_empty()).min_by_key(|queue| queue.turns)?;
            let edge = queue.pop()?;
            if !std::mem::replace(&mut self.is_taken[edge as usize], true) {
                queue.turns += 1;
                return Some(edge);
            }
        }
    }

    /// Queues the edges from a node that is no dead end.
    fn expand(
        &mut self,
        graph: &mut Graph<S>,
        node: NodeId,
        edge: u32,
        parent: Option<usize>,
    ) -> Result<(), SpaceError> {
        let relaxed = &self.task.relaxed;
        let atoms = graph.atoms(node);
        let Some(by_plan) = self.relaxed_plan.estimate(relaxed, atoms) else { return Ok(()) };
        let (by_landmarks, met) = self.landmarks.estimate(atoms, parent.map(|parent| &self.visits[parent].met));
        let novelty = self.novelty.of(atoms, by_landmarks);
        let estimates = [by_plan, by_landmarks];
        if estimates.iter().zip(&self.best).any(|(estimate, best)| estimate < best) {
            self.best = [0, 1].map(|which| self.best[which].min(estimates[which]));
            self.helpful_queues.iter_mut().for_each(|queue| queue.turns -= BOOST);
        }

        let visit = self.visits.len() as u32;
        self.visits.push(Visit { node, edge, met });
        let (mut helpful, mut others) = (Vec::new(), Vec::new());
        let mut outcomes = FxHashMap::default();
        graph.peek(node, |step, successor, known| {
            let outcome = *outcomes.entry(step.clone()).and_modify(|earlier| *earlier += 1).or_insert(0);
            if known.is_none_or(|known| self.is_visited.get(known.index()) != Some(&true)) {
                let kind = if self.relaxed_plan.is_helped_by(relaxed, successor) { &mut helpful } else { &mut others };
                kind.push(Edge::Step { visit, step, outcome });
            }
        })?;
        let first = self.edges.len() as u32;
        let of_helpful = first..first + helpful.len() as u32;
        self.edges.extend(helpful.into_iter().chain(others));
        self.is_taken.resize(self.edges.len(), false);
        let all = first..self.edges.len() as u32;
        let keys = [(by_plan, 0), (by_landmarks, 0), (novelty, by_landmarks)];
        self.queues.iter_mut().zip(keys).for_each(|(queue, key)| queue.push(key, all.clone()));
        self.helpful_queues.iter_mut().zip(keys).for_each(|(queue, key)| queue.push(key, of_helpful.clone()));
        Ok(())
    }

    fn path(&self, goal: NodeId, mut edge: u32) -> Path<S::Step> {
        let mut path = Path { nodes: vec![goal], steps: Vec::new() };
        while let Edge::Step { visit, step, .. } = &self.edges[edge as usize] {
            let visit = &self.visits[*visit as usize];
            path.nodes.push(visit.node);
            path.steps.push(step.clone());
            edge = visit.edge;
        }
        path.nodes.reverse();
        path.steps.reverse();
        path
    }
}

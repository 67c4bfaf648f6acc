//! Enumerates the paths to a goal that have an exact number of steps, and cost no more than a bound.

use std::ops::Range;
use std::time::{Duration, Instant};

use rustc_hash::{FxHashMap, FxHashSet};

use super::cheapest::{SearchResult, cheapest_path};
use super::graph::{Estimate, Graph, Path};
use super::registry::NodeId;
use super::{Cost, Effort, Space, SpaceError, Strategy};
use crate::base::{Observer, Progress};

const DEAD_ENDS_PER_REPORT: usize = 1 << 12;
/// The effort before the first restart.
const FIRST_RUN: usize = 50_000;
const MOST_CACHED_EDGES: usize = 1 << 21;
/// The other searches are first asked for a guide after this time, and again whenever the time spent has doubled.
const PATIENCE: Duration = Duration::from_millis(700);
/// They get one part in so many of the time spent.
const PARTS_OF_TIME: u32 = 5;
const NAME: &str = "depth-first search";

pub struct DepthFirst<S: Space> {
    length: u32,
    cost_bound: Cost,
    /// How many paths are wanted, at most.
    limit: usize,
    /// By node, the greatest cost at which a wanted path can come to it. Nodes beyond its end have no such limit.
    dearest_arrivals: Vec<Cost>,
    /// Nodes, each with a depth and a cost at which no wanted path goes through it.
    dead_ends: FxHashSet<(NodeId, u32, Cost)>,
    cache: EdgeCache<S>,
    /// Breaks ties between successors. Without it they are taken in the order of the space.
    shuffle: Option<fastrand::Rng>,
    /// The nodes of a path to a goal that is not too long, which is tried first. Paths that are longer, or that differ
    /// only near its end, are then close at hand.
    guide: Vec<NodeId>,
}

/// How one descent from the initial nodes ends.
enum Attempt<Step> {
    Finished(Vec<Path<Step>>),
    OutOfEffort,
}

/// A node on the current path.
struct Visit<Step> {
    node: NodeId,
    /// An initial node has none.
    step_to_it: Option<Step>,
    cost: Cost,
    /// When the pending nodes are this few again, all below the node has been tried.
    pending_before: usize,
    paths_before: usize,
}

impl<S: Space> DepthFirst<S> {
    pub fn new(length: u32, cost_bound: Cost, limit: usize) -> Self {
        let cache = EdgeCache { edges: Vec::new(), ranges: FxHashMap::default() };
        Self {
            length,
            cost_bound,
            limit,
            dearest_arrivals: Vec::new(),
            dead_ends: FxHashSet::default(),
            cache,
            shuffle: None,
            guide: Vec::new(),
        }
    }

    pub fn guided_by(self, guide: Vec<NodeId>) -> Self {
        Self { guide, ..self }
    }

    /// For cheapest paths, which come to no node at a greater cost than some known path does.
    pub fn arriving_no_dearer_than(self, dearest_arrivals: Vec<Cost>) -> Self {
        Self { dearest_arrivals, ..self }
    }

    /// It is blind for the warm-up of the `strategy`. `progress` makes a report of the number of nodes seen.
    pub fn run(
        mut self,
        graph: &mut Graph<S>,
        strategy: Strategy,
        observer: &mut dyn Observer,
        progress: &dyn Fn(usize) -> Progress,
    ) -> Result<Vec<Path<S::Step>>, SpaceError> {
        let attempt = &mut |search: &mut Self, graph: &mut Graph<S>, effort| {
            let start = Instant::now();
            graph.statistics.entry(NAME).is_running = true;
            graph.statistics.publish(observer);
            let attempt = search.attempt(graph, effort, &mut |states| observer.progress(progress(states)));
            graph.statistics.record(NAME, start, &[("dead ends", search.dead_ends.len() as u64)]);
            graph.statistics.close(observer);
            attempt
        };
        if let Attempt::Finished(paths) = attempt(&mut self, graph, Effort::of(strategy.warm_up))? {
            return Ok(paths);
        }
        graph.choose_heuristics_by_samples();
        let limit = std::mem::replace(&mut self.limit, 1);
        let Some(first) = self.first_path(graph, strategy, attempt)? else { return Ok(Vec::new()) };
        if limit == 1 {
            return Ok(vec![first]);
        }
        let mut listing = Self { limit, shuffle: None, guide: first.nodes, ..self };
        match attempt(&mut listing, graph, Effort::UNLIMITED)? {
            Attempt::Finished(paths) => Ok(paths),
            Attempt::OutOfEffort => unreachable!("its effort has no limit"),
        }
    }

    /// An early wrong turn can take very long to undo, so it restarts in ever other orders.
    fn first_path(
        &mut self,
        graph: &mut Graph<S>,
        strategy: Strategy,
        attempt: &mut impl FnMut(&mut Self, &mut Graph<S>, Effort) -> Result<Attempt<S::Step>, SpaceError>,
    ) -> Result<Option<Path<S::Step>>, SpaceError> {
        let mut effort = Effort::of(FIRST_RUN);
        let began = Instant::now();
        let mut patience = PATIENCE;
        loop {
            if let Attempt::Finished(mut paths) = attempt(self, graph, effort)? {
                return Ok(paths.pop());
            }
            self.shuffle.get_or_insert_with(|| fastrand::Rng::with_seed(0));
            effort.units = effort.units.saturating_add(effort.units / 16);
            // A guide has one attempt, as it may lead where no path of the right length goes.
            self.guide.clear();
            if began.elapsed() >= patience {
                let deadline = Some(Instant::now() + began.elapsed() / PARTS_OF_TIME);
                let strategy = Strategy { is_any: true, deadline, ..strategy };
                match cheapest_path(graph, Some(self.cost_bound), strategy, &mut (), &mut |_, _, _| ())? {
                    SearchResult::Found { path, .. } => self.guide = path.nodes,
                    SearchResult::Unsolvable | SearchResult::NoneWithinBound => return Ok(None),
                    SearchResult::OutOfTime => {}
                }
                patience = 2 * began.elapsed();
            }
        }
    }

    fn attempt(
        &mut self,
        graph: &mut Graph<S>,
        mut effort: Effort,
        report: &mut dyn FnMut(usize),
    ) -> Result<Attempt<S::Step>, SpaceError> {
        let mut paths = Vec::new();
        let mut visits: Vec<Visit<S::Step>> = Vec::new();
        let mut pending: Vec<_> = graph.initial_nodes().rev().map(|node| (node, None)).collect();
        pending.sort_by_key(|(node, _)| self.guide.first() == Some(node));
        let mut edges = Vec::new();
        let mut ranked = Vec::new();
        while paths.len() < self.limit {
            while let Some(visit) = visits.pop_if(|visit| visit.pending_before == pending.len()) {
                let is_new_dead_end = visit.paths_before == paths.len()
                    && self.dead_ends.insert((visit.node, visits.len() as u32, visit.cost));
                if is_new_dead_end && self.dead_ends.len().is_multiple_of(DEAD_ENDS_PER_REPORT) {
                    report(graph.len());
                }
            }
            let Some((node, step_to_it)) = pending.pop() else { break };
            let depth = visits.len() as u32;
            let cost = visits
                .last()
                .zip(step_to_it.as_ref())
                .map_or(0, |(before, step)| before.cost + Cost::from(graph.space().cost(step)));
            if !self.is_promising(graph, node, depth, cost)? {
                continue;
            }
            visits.push(Visit { node, step_to_it, cost, pending_before: pending.len(), paths_before: paths.len() });
            if depth == self.length {
                paths.push(path_of(&visits));
                continue;
            }
            self.cache.successors(graph, node, &mut edges)?;
            // The way along the guide is free, however long it is.
            let work = if self.guide.get(depth as usize) == Some(&node) { 0 } else { 1 + edges.len() };
            if !effort.covers(work) {
                return Ok(Attempt::OutOfEffort);
            }
            effort.spend(work);
            if let Some(random) = &mut self.shuffle {
                random.shuffle(&mut edges);
            }
            for (step, successor) in edges.drain(..) {
                ranked.push((graph.estimate(successor)?, successor, step));
            }
            let guided = self.guide.get(visits.len()).copied();
            ranked.sort_by_key(|&(estimate, successor, _)| (Some(successor) != guided, estimate));
            pending.extend(ranked.drain(..).rev().map(|(_, successor, step)| (successor, Some(step))));
        }
        Ok(Attempt::Finished(paths))
    }

    /// False if no wanted path has `node` at this depth and cost. At the full length it is true only of a goal.
    #[inline]
    fn is_promising(&self, graph: &mut Graph<S>, node: NodeId, depth: u32, cost: Cost) -> Result<bool, SpaceError> {
        if cost > self.cost_bound || self.dearest_arrivals.get(node.index()).is_some_and(|&dearest| dearest < cost) {
            return Ok(false);
        }
        let is_within_reach = match graph.estimate(node)? {
            Estimate::Goal => true,
            Estimate::AtLeast(remaining) => depth < self.length && cost + Cost::from(remaining) <= self.cost_bound,
            Estimate::DeadEnd => false,
        };
        Ok(is_within_reach && !self.dead_ends.contains(&(node, depth, cost)))
    }
}

fn path_of<Step: Clone>(visits: &[Visit<Step>]) -> Path<Step> {
    Path {
        nodes: visits.iter().map(|visit| visit.node).collect(),
        steps: visits.iter().filter_map(|visit| visit.step_to_it.clone()).collect(),
    }
}

/// A node is met again at other depths and after restarts, and its successors can be expensive to work out.
struct EdgeCache<S: Space> {
    edges: Vec<(S::Step, NodeId)>,
    /// Where in `edges` those of a node are.
    ranges: FxHashMap<NodeId, Range<u32>>,
}

impl<S: Space> EdgeCache<S> {
    /// Replaces what `edges` holds.
    fn successors(
        &mut self,
        graph: &mut Graph<S>,
        node: NodeId,
        edges: &mut Vec<(S::Step, NodeId)>,
    ) -> Result<(), SpaceError> {
        if let Some(range) = self.ranges.get(&node) {
            self.edges[range.start as usize..range.end as usize].clone_into(edges);
            return Ok(());
        }
        graph.successors(node, edges)?;
        if self.edges.len() + self.ranges.len() < MOST_CACHED_EDGES {
            let start = self.edges.len() as u32;
            self.edges.extend_from_slice(edges);
            self.ranges.insert(node, start..self.edges.len() as u32);
        }
        Ok(())
    }
}

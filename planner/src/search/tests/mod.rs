//! The searches and the heuristics against Dijkstra's algorithm, on small random spaces with costs.

mod graphs;
mod methods;
mod tokens;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;

use super::cheapest::{SearchResult, cheapest_path};
use super::{Cost, Graph, Path, Space, StepCost, Strategy, TieBreaking};

fn strategy(warm_up: usize) -> Strategy {
    Strategy { warm_up, is_any: false, memory: 1 << 30, ties: TieBreaking::LastInFirstOut, deadline: None }
}

/// Zero is common, and two steps together can overflow 32 bits.
fn random_cost(random: &mut fastrand::Rng, scale: StepCost) -> StepCost {
    [0, 0, 1, 1, 2, 3][random.usize(0..6)] * scale
}

/// All of a space whose nodes are one word.
struct Listing {
    initial: Vec<u64>,
    goals: BTreeSet<u64>,
    /// For each node that can be reached, its successors with the costs of the steps.
    edges: BTreeMap<u64, Vec<(u64, Cost)>>,
}

impl Listing {
    fn of<S: Space>(space: &mut S) -> Self {
        let mut listing = Self { initial: Vec::new(), goals: BTreeSet::new(), edges: BTreeMap::new() };
        let mut list_initial = |node: &[u64]| {
            listing.initial.push(node[0]);
            ControlFlow::Continue(())
        };
        space.initial_nodes(&mut list_initial).unwrap();
        let mut pending = listing.initial.clone();
        while let Some(node) = pending.pop() {
            if listing.edges.contains_key(&node) {
                continue;
            }
            let mut steps = Vec::new();
            space.successors(&[node], &mut |step, successor| steps.push((step, successor[0]))).unwrap();
            pending.extend(steps.iter().map(|&(_, successor)| successor));
            let edges = steps.iter().map(|(step, successor)| (*successor, space.cost(step).into()));
            listing.edges.insert(node, edges.collect());
            listing.goals.extend(space.is_goal(&[node]).unwrap().then_some(node));
        }
        listing
    }

    /// Dijkstra's algorithm.
    fn cost_to_goal(&self, starts: &[u64]) -> Option<Cost> {
        let mut queue: BTreeSet<(Cost, u64)> = starts.iter().map(|&start| (0, start)).collect();
        let mut settled = BTreeSet::new();
        while let Some((cost, node)) = queue.pop_first() {
            if self.goals.contains(&node) {
                return Some(cost);
            }
            if settled.insert(node) {
                queue.extend(self.edges[&node].iter().map(|&(successor, step_cost)| (cost + step_cost, successor)));
            }
        }
        None
    }

    fn assert_leads_to_goal<S: Space>(&self, graph: &Graph<S>, path: &Path<S::Step>) {
        let nodes: Vec<_> = path.nodes.iter().map(|&node| graph.words(node)[0]).collect();
        assert_eq!(nodes.len(), path.steps.len() + 1);
        assert!(self.initial.contains(&nodes[0]) && self.goals.contains(&nodes[path.steps.len()]));
        for (pair, step) in nodes.windows(2).zip(&path.steps) {
            assert!(self.edges[&pair[0]].contains(&(pair[1], graph.space().cost(step).into())));
        }
    }
}

/// Blind, with a heuristic from the start and from midway, and with bounds on both sides of the least cost.
fn assert_cheapest_paths_are_found<S: Space + Clone>(space: &S, seed: u64) {
    let listing = Listing::of(&mut space.clone());
    let least = listing.cost_to_goal(&listing.initial);
    for warm_up in [usize::MAX, 0, 6] {
        for bound in [None, least, least.and_then(|cost| cost.checked_sub(1))] {
            let mut graph = Graph::new(space.clone()).unwrap();
            let mut provisional = Vec::new();
            let result = cheapest_path(&mut graph, bound, strategy(warm_up), &mut (), &mut |_, graph, path| {
                listing.assert_leads_to_goal(graph, path);
                provisional.push(graph.cost_of(path));
            });
            let found = match result.unwrap() {
                SearchResult::Found { path, .. } => {
                    listing.assert_leads_to_goal(&graph, &path);
                    Some(graph.cost_of(&path))
                }
                SearchResult::OutOfTime => unreachable!("there is no deadline"),
                SearchResult::Unsolvable => {
                    assert_eq!(least, None, "seed {seed}");
                    None
                }
                SearchResult::NoneWithinBound => {
                    assert!(bound.is_some(), "seed {seed}");
                    None
                }
            };
            let is_within_bound = |&cost: &Cost| bound.is_none_or(|bound| cost <= bound);
            assert_eq!(found, least.filter(is_within_bound), "seed {seed}, warm-up {warm_up}, bound {bound:?}");
            assert!(provisional.is_sorted_by(|earlier, later| earlier > later), "seed {seed}");
            assert!(provisional.iter().all(is_within_bound), "seed {seed}");
        }
    }
}

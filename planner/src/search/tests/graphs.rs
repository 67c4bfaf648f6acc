//! The searches, on arbitrary graphs with heuristics that never overestimate but are not consistent.

use std::collections::{BTreeMap, HashSet};
use std::ops::{ControlFlow, RangeInclusive};
use std::time::{Duration, Instant};

use super::{Listing, assert_cheapest_paths_are_found, random_cost, strategy};
use crate::base::{Answer, Failure, Length, Question};
use crate::search::heuristics::{DistanceTable, Heuristic, Work};
use crate::search::questions::paths;
use crate::search::{AStar, Cost, Effort, Graph, Outcome, Space, SpaceError, StepCost, TieBreaking, plans};

const SEEDS: u64 = 300;
const NODES: u64 = 24;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Edge {
    /// It tells parallel edges apart.
    number: usize,
    source: u64,
    target: u64,
    cost: StepCost,
}

#[derive(Clone, Default)]
struct RandomGraph {
    initial: Vec<u64>,
    goals: Vec<u64>,
    edges: Vec<Edge>,
    estimates: Estimates,
    /// A node whose successors cannot be listed.
    too_wide: Option<u64>,
}

#[derive(Clone, Default)]
struct Estimates(BTreeMap<u64, Option<Cost>>);

impl RandomGraph {
    fn new(seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let scale = *random.choice(&[1, 7, StepCost::MAX / 3]).unwrap();
        let edge = |number| {
            let source = random.u64(0..NODES);
            // Targets lie near their sources, so that paths are long.
            let target = (source + random.u64(0..7)).saturating_sub(2).min(NODES - 1);
            Edge { number, source, target, cost: random_cost(&mut random, scale) }
        };
        let edges = (0..3 * NODES as usize).map(edge).collect();
        let goals = vec![NODES - 1, random.u64(0..2 * NODES)];
        let mut graph = Self { initial: (0..random.u64(1..3)).collect(), goals, edges, ..Self::default() };
        let listing = Listing::of(&mut graph);
        for &node in listing.edges.keys() {
            let estimate = match listing.cost_to_goal(&[node]) {
                Some(cost) => Some(if random.bool() { cost } else { random.u64(0..=cost) }),
                None => random.bool().then(|| random.u64(..)),
            };
            graph.estimates.0.insert(node, estimate);
        }
        graph
    }

    /// The costs of the paths of exactly `length` steps from `node` to a goal.
    fn path_costs(&self, node: u64, length: u32) -> Vec<Cost> {
        let Some(rest) = length.checked_sub(1) else { return Vec::from_iter(self.goals.contains(&node).then_some(0)) };
        let through = |edge: &Edge| {
            Vec::from_iter(self.path_costs(edge.target, rest).iter().map(|rest| rest + Cost::from(edge.cost)))
        };
        self.edges.iter().filter(|edge| edge.source == node).flat_map(through).collect()
    }
}

impl Heuristic for Estimates {
    fn estimate(&mut self, node: &[u64]) -> Option<Cost> {
        self.0[&node[0]]
    }
}

impl Space for RandomGraph {
    type Step = Edge;

    fn words(&self) -> usize {
        1
    }

    fn initial_nodes(&mut self, emit: &mut dyn FnMut(&[u64]) -> ControlFlow<()>) -> Result<(), SpaceError> {
        let _ = self.initial.iter().try_for_each(|&node| emit(&[node]));
        Ok(())
    }

    fn successors(&mut self, node: &[u64], emit: &mut dyn FnMut(Edge, &[u64])) -> Result<(), SpaceError> {
        if self.too_wide == Some(node[0]) {
            return Err(SpaceError::too_wide("too many steps"));
        }
        self.edges.iter().filter(|edge| edge.source == node[0]).for_each(|edge| emit(edge.clone(), &[edge.target]));
        Ok(())
    }

    fn is_goal(&mut self, node: &[u64]) -> Result<bool, SpaceError> {
        Ok(self.goals.contains(&node[0]))
    }

    fn cost(&self, edge: &Edge) -> StepCost {
        edge.cost
    }

    fn step_costs(&self) -> RangeInclusive<StepCost> {
        let costs = || self.edges.iter().map(|edge| edge.cost);
        costs().min().unwrap()..=costs().max().unwrap()
    }

    fn heuristic(&self, _: &[&[u64]]) -> Option<Box<dyn Heuristic>> {
        Some(Box::new(self.estimates.clone()))
    }
}

/// From node 0 to node 3 by 1 or by 2, in steps that cost 1.
fn diamond() -> RandomGraph {
    let edge = |(number, (source, target))| Edge { number, source, target, cost: 1 };
    let edges = [(0, 1), (0, 2), (1, 3), (2, 3)].into_iter().enumerate().map(edge).collect();
    RandomGraph { initial: vec![0], goals: vec![3], edges, ..RandomGraph::default() }
}

#[test]
fn the_cheapest_path_costs_what_dijkstra_finds() {
    (0..SEEDS).for_each(|seed| assert_cheapest_paths_are_found(&RandomGraph::new(seed), seed));
}

#[test]
fn weighted_a_star_finds_a_path_within_any_bound_that_has_one() {
    for seed in 0..SEEDS {
        let mut space = RandomGraph::new(seed);
        let listing = Listing::of(&mut space);
        let least = listing.cost_to_goal(&listing.initial);
        let mut graph = Graph::new(space).unwrap();
        graph.factory();
        let mut search = AStar::weighted(&mut graph, 3, least, TieBreaking::LastInFirstOut).unwrap();
        let found = match search.run(&mut graph, Effort::UNLIMITED, &mut ()).unwrap() {
            Outcome::Found(path) => Some(path),
            _ => None,
        };
        found.iter().for_each(|path| listing.assert_leads_to_goal(&graph, path));
        assert_eq!(found.map(|path| graph.cost_of(&path)), least, "seed {seed}");
    }
}

#[test]
fn a_search_that_pauses_after_each_expansion_keeps_true_lower_bounds() {
    for seed in 0..SEEDS {
        let mut space = RandomGraph::new(seed);
        let listing = Listing::of(&mut space);
        let mut graph = Graph::new(space).unwrap();
        let mut search = AStar::new(&mut graph, None, TieBreaking::FirstInFirstOut).unwrap();
        let mut fewest_steps = None;
        let found = loop {
            fewest_steps = fewest_steps.max(search.fewest_steps(&graph));
            match search.run(&mut graph, Effort::ONE_EXPANSION, &mut ()).unwrap() {
                Outcome::Paused => {}
                Outcome::Found(path) => break Some(path),
                Outcome::Unsolvable => break None,
                Outcome::NoneWithinBound => panic!("there is no bound"),
            }
        };
        assert_eq!(
            found.as_ref().map(|path| graph.cost_of(path)),
            listing.cost_to_goal(&listing.initial),
            "seed {seed}"
        );
        assert!(found.is_none_or(|path| fewest_steps <= Some(path.steps.len() as u32)), "seed {seed}");
    }
}

#[test]
fn all_the_cheapest_paths_within_a_bound_on_the_length_are_found() {
    for seed in 0..SEEDS {
        let mut space = RandomGraph::new(seed);
        if seed % 3 == 0 {
            space.edges.iter_mut().for_each(|edge| edge.cost = 1);
            space.estimates.0.values_mut().for_each(|estimate| *estimate = estimate.map(|_| 0));
        }
        let most = (seed % 7) as u32;
        let costs = |length| Vec::from_iter(space.initial.iter().flat_map(|&node| space.path_costs(node, length)));
        for (length, lengths) in [(Length::Exactly(most), most..=most), (Length::Shortest(Some(most)), 0..=most)] {
            let least = lengths.clone().flat_map(costs).min();
            for warm_up in [0, usize::MAX] {
                let question = Question { length, limit: usize::MAX };
                let read = |_: &RandomGraph, nodes: &[&[u64]], edges: &[Edge]| (nodes[0][0], edges.to_vec());
                let answer = plans(space.clone(), question, strategy(warm_up), &mut (), read, &mut |_, _| {}).unwrap();
                let Answer::Plans(found) = answer else {
                    assert_eq!(least, None, "seed {seed}");
                    continue;
                };
                let steps = found[0].1.len() as u32;
                let cost = |edges: &[Edge]| edges.iter().map(|edge| Cost::from(edge.cost)).sum();
                assert!(
                    lengths.contains(&steps) && found.iter().all(|(_, edges)| Some(cost(edges)) == least),
                    "seed {seed}"
                );
                let expected = costs(steps).into_iter().filter(|&cost| Some(cost) == least).count();
                assert_eq!((found.len(), HashSet::<_>::from_iter(&found).len()), (expected, expected), "seed {seed}");
            }
        }
    }
}

#[test]
fn a_distance_table_is_exact_where_costs_fit_in_it() {
    for seed in 0..SEEDS {
        let mut space = RandomGraph::new(seed);
        let listing = Listing::of(&mut space);
        let starts: Vec<_> = listing.initial.iter().map(|&node| vec![node]).collect();
        let mut table = DistanceTable::new(&mut space, &starts, NODES as usize, &mut Work(usize::MAX)).unwrap();
        for &node in listing.edges.keys() {
            let expected = listing.cost_to_goal(&[node]).map(|cost| cost.min(Cost::from(u32::MAX - 1)));
            assert_eq!(table.estimate(&[node]), expected, "seed {seed}");
        }
    }
}

#[test]
fn a_search_pauses_at_its_deadline_and_can_go_on() {
    let mut graph = Graph::new(diamond()).unwrap();
    let mut search = AStar::new(&mut graph, None, TieBreaking::LastInFirstOut).unwrap();
    let until = |deadline| Effort { deadline: Some(deadline), ..Effort::UNLIMITED };
    assert!(matches!(search.run(&mut graph, until(Instant::now()), &mut ()), Ok(Outcome::Paused)));
    let tomorrow = Instant::now() + Duration::from_secs(24 * 60 * 60);
    assert!(matches!(search.run(&mut graph, until(tomorrow), &mut ()), Ok(Outcome::Found(_))));
}

#[test]
fn a_space_that_is_too_wide_is_refused_and_not_called_unsolvable() {
    for length in [Length::Shortest(None), Length::Exactly(2)] {
        let mut graph = Graph::new(RandomGraph { too_wide: Some(1), ..diamond() }).unwrap();
        let error = paths(&mut graph, Question { length, limit: 1 }, strategy(usize::MAX), &mut (), &mut |_, _, _| {})
            .unwrap_err();
        assert!(matches!(error.into(), Failure::Refused(refusal) if refusal.reason == "too many steps"));
    }
}

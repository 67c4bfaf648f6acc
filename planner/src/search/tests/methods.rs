//! Each search and each heuristic on its own, and all together, on tasks with costs, derived atoms and concurrency.

use itertools::Itertools;

use super::tokens::{Steps, Tokens};
use super::{Listing, assert_cheapest_paths_are_found, strategy};
use crate::base::Progress;
use crate::search::cheapest::{SearchResult, cheapest_path};
use crate::search::depth_first::DepthFirst;
use crate::search::greedy::Greedy;
use crate::search::heuristics::Heuristic;
use crate::search::stubborn_sets::StubbornSets;
use crate::search::symbolic::{Finding, SymbolicSearch};
use crate::search::{AStar, Effort, Graph, Outcome, Strategy, TieBreaking};

const SEEDS: u64 = 100;

fn tasks(steps: Steps) -> impl Iterator<Item = (u64, Listing, Graph<Tokens>)> {
    (0..SEEDS).map(move |seed| {
        let mut space = Tokens::new(seed, steps);
        (seed, Listing::of(&mut space), Graph::new(space).unwrap())
    })
}

fn all_tasks() -> impl Iterator<Item = (u64, Listing, Graph<Tokens>)> {
    tasks(Steps::Single).chain(tasks(Steps::Concurrent))
}

/// Gives the share of the nodes with a cost for which the estimate is exact.
fn assert_admissible(
    steps: Steps,
    build: impl Fn(&mut Graph<Tokens>, &[Vec<u64>]) -> Option<Box<dyn Heuristic>>,
) -> f64 {
    let (mut costly, mut exact) = (0, 0);
    for (seed, listing, mut graph) in tasks(steps) {
        let nodes = listing.edges.keys().map(|&node| vec![node]).take(60).collect_vec();
        let Some(mut heuristic) = build(&mut graph, &nodes) else { continue };
        for node in nodes {
            let Some(cost) = listing.cost_to_goal(&node) else { continue };
            let estimate = heuristic.estimate(&node);
            assert!(estimate.is_some_and(|estimate| estimate <= cost), "seed {seed}: {estimate:?} for {cost}");
            costly += u32::from(cost > 0);
            exact += u32::from(cost > 0 && estimate == Some(cost));
        }
    }
    assert!(costly > 100, "it was built too seldom");
    f64::from(exact) / f64::from(costly)
}

#[test]
fn the_cheapest_plan_costs_what_dijkstra_finds() {
    for (seed, steps) in (0..SEEDS).cartesian_product([Steps::Single, Steps::Plain, Steps::Concurrent]) {
        assert_cheapest_paths_are_found(&Tokens::new(seed, steps), seed);
    }
}

#[test]
fn each_heuristic_is_often_exact_and_never_overestimates() {
    let shares = [
        assert_admissible(Steps::Single, |graph, nodes| Some(Box::new(graph.factory()?.small_patterns(nodes).ok()?))),
        assert_admissible(Steps::Single, |graph, nodes| {
            Some(Box::new(graph.factory()?.merged_patterns(nodes, 200, &mut Vec::new())?))
        }),
        assert_admissible(Steps::Single, |graph, _| Some(graph.expensive_heuristic()?.0)),
        assert_admissible(Steps::Concurrent, |graph, _| Some(graph.expensive_heuristic()?.0)),
    ];
    assert!(shares.iter().all(|&share| share > 0.3), "{shares:?}");
}

#[test]
fn a_star_with_a_lazy_heuristic_finds_the_least_cost() {
    for (seed, listing, mut graph) in all_tasks() {
        let (expensive, _) = graph.expensive_heuristic().unwrap();
        let mut search =
            AStar::new(&mut graph, None, TieBreaking::LastInFirstOut).unwrap().with_expensive_heuristic(expensive);
        let cost = match search.run(&mut graph, Effort::UNLIMITED, &mut ()).unwrap() {
            Outcome::Found(path) => Some(graph.cost_of(&path)),
            _ => None,
        };
        assert_eq!(cost, listing.cost_to_goal(&listing.initial), "seed {seed}");
    }
}

#[test]
fn the_greedy_search_finds_a_path_if_there_is_one() {
    for (seed, listing, mut graph) in all_tasks() {
        let task = graph.relaxation().unwrap();
        match Greedy::new(&mut graph, task).run(&mut graph, Effort::UNLIMITED).unwrap() {
            Outcome::Found(path) => listing.assert_leads_to_goal(&graph, &path),
            _ => assert_eq!(listing.cost_to_goal(&listing.initial), None, "seed {seed}"),
        }
    }
}

#[test]
fn any_path_keeps_to_the_bound() {
    for (seed, listing, mut graph) in all_tasks() {
        let least = listing.cost_to_goal(&listing.initial);
        let any = Strategy { is_any: true, ..strategy(6) };
        let cost = match cheapest_path(&mut graph, least, any, &mut (), &mut |_, _, _| {}).unwrap() {
            SearchResult::Found { path, .. } => Some(graph.cost_of(&path)),
            _ => None,
        };
        assert_eq!(cost, least, "seed {seed}");
    }
}

#[test]
fn the_symbolic_search_alone_finds_the_least_cost() {
    for (seed, listing, mut graph) in tasks(Steps::Single) {
        let least = listing.cost_to_goal(&listing.initial);
        let mut search = SymbolicSearch::start(&mut graph, 1 << 30).unwrap();
        let found = loop {
            match search.finding(&mut graph).unwrap() {
                Finding::AtLeast(bound) => assert!(least.is_none_or(|least| bound <= least), "seed {seed}"),
                Finding::Unsolvable => break None,
                Finding::Cheapest(path) => break Some(path),
            }
            assert_eq!(graph.statistics.entry("symbolic search").limit, None, "seed {seed}");
            std::thread::yield_now();
        };
        found.iter().for_each(|path| listing.assert_leads_to_goal(&graph, path));
        assert_eq!(found.map(|path| graph.cost_of(&path)), least, "seed {seed}");
    }
}

#[test]
fn stubborn_sets_prune_and_keep_a_cheapest_path() {
    let mut pruned = 0;
    for (seed, listing, mut graph) in tasks(Steps::Plain) {
        let mut search = AStar::new(&mut graph, None, TieBreaking::LastInFirstOut).unwrap();
        search.stubborn_sets = StubbornSets::new(graph.relaxation().unwrap());
        let cost = match search.run(&mut graph, Effort::UNLIMITED, &mut ()).unwrap() {
            Outcome::Found(path) => Some(graph.cost_of(&path)),
            _ => None,
        };
        assert_eq!(cost, listing.cost_to_goal(&listing.initial), "seed {seed}");
        pruned += search.stubborn_sets.unwrap().pruned;
    }
    assert!(pruned > 100, "{pruned}");
}

#[test]
fn a_guide_changes_only_the_order_of_the_paths() {
    let mut guided = 0;
    for (seed, _, mut graph) in tasks(Steps::Plain) {
        let any = Strategy { is_any: true, ..strategy(0) };
        let result = cheapest_path(&mut graph, None, any, &mut (), &mut |_, _, _| {}).unwrap();
        let SearchResult::Found { path, .. } = result else { continue };
        let (length, cost) = (path.steps.len() as u32, graph.cost_of(&path));
        if !(1..=5).contains(&length) {
            continue;
        }
        let [with, without] = [path.nodes.clone(), Vec::new()].map(|guide| {
            let search = DepthFirst::new(length, cost, usize::MAX).guided_by(guide);
            search.run(&mut graph, strategy(0), &mut (), &|_| Progress::default()).unwrap()
        });
        assert_eq!(with[0].nodes, path.nodes, "seed {seed}");
        assert!(with.len() == without.len() && with.iter().all(|path| without.contains(path)), "seed {seed}");
        guided += 1;
    }
    assert!(guided > 10, "only {guided} tasks had a guide");
}

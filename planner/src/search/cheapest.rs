//! A cheapest path, and dearer ones while it is being looked for.
//!
//! A blind search comes first, as it solves most theories sooner than a heuristic could be built. Then a greedy search
//! looks for a first path, and takes turns with A*. Weighted A* looks for cheaper ones, with a weight that falls with
//! each (Richter, Thayer and Ruml). Each path is reported, and tightens the bound. If A* takes long, it gets larger
//! pattern databases, and a symbolic search runs beside it.

use std::ops::ControlFlow::{self, Break, Continue};
use std::time::{Duration, Instant};

use super::astar::fewest_steps;
use super::contest::Contest;
use super::greedy::Greedy;
use super::symbolic::{Finding, SymbolicSearch};
use super::{AStar, Cost, Effort, Graph, Outcome, Path, Space, SpaceError, Strategy, TieBreaking};
use crate::base::{Observer, Progress};

/// Those of weighted A*, for its first path, its second and its third.
const WEIGHTS: [Cost; 3] = [5, 3, 2];
/// The first turn lasts about as long as the blind search, at this time for a unit of its effort. Turns then grow.
const TIME_PER_EFFORT: Duration = Duration::from_nanos(100);
const SHORTEST_TURN: Duration = Duration::from_micros(50);
const LONGEST_TURN: Duration = Duration::from_millis(8);
/// The greedy search has so many turns before any heuristic for A* is built.
const GREEDY_HEAD_START: usize = 3;
/// A turn of A* is so many times as long as one of the search for a first path, and for a better one.
const RATIO_FOR_FIRST: u32 = 2;
const RATIO_FOR_BETTER: u32 = 12;
/// The symbolic search starts after so many turns.
const TURNS_BEFORE_SYMBOLIC: usize = 2;
/// After so many, it gives way while its lower bound is below two thirds of that of A*.
const TURNS_OF_GRACE: usize = 120;
/// The sizes of the merged patterns that are built one after another, while they help, each with the turn before which it
/// is not. Each round makes other patterns than those before.
const MERGES: [(usize, usize); 7] = [
    (100_000, 12),
    (100_000, 20),
    (2_000_000, 50),
    (2_000_000, 70),
    (2_000_000, 100),
    (2_000_000, 250),
    (25_000_000, 1_500),
];
/// A merged pattern may have an entry for so many bytes of the memory limit, as there are several.
const BYTES_PER_ENTRY: u64 = 80;
const GREEDY: &str = "greedy search with FF and landmarks";
const WEIGHTED: &str = "weighted A*";

pub enum Cheapest<Step> {
    /// If the strategy takes any path, it need not be a cheapest.
    Found {
        path: Path<Step>,
        /// By node, the cost of some path to it, or [`Cost::MAX`] if none is known.
        node_costs: Vec<Cost>,
    },
    Unsolvable,
    NoneWithinBound,
}

/// Hears of paths to a goal that may not be the cheapest, each cheaper than the one before.
pub type OnPath<'a, S> = &'a mut dyn FnMut(&mut dyn Observer, &Graph<S>, &Path<<S as Space>::Step>);

/// `cost_bound` is the greatest cost that is wanted.
pub fn cheapest_path<S: Space>(
    graph: &mut Graph<S>,
    cost_bound: Option<Cost>,
    strategy: Strategy,
    observer: &mut dyn Observer,
    on_path: OnPath<S>,
) -> Result<Cheapest<S::Step>, SpaceError> {
    let mut search = AnytimeSearch {
        optimal: Contest::blind(graph, cost_bound)?,
        greedy: None,
        weighted: None,
        weights: &WEIGHTS,
        symbolic: None,
        incumbent: None,
        strategy,
        graph,
        observer,
        on_path,
    };
    let Break(ending) = search.run();
    search.graph.logbook.close(search.observer);
    Ok(match ending? {
        Verdict::Found(path) => Cheapest::Found { path, node_costs: search.optimal.into_costs() },
        Verdict::Unsolvable => Cheapest::Unsolvable,
        Verdict::NoneWithinBound => Cheapest::NoneWithinBound,
    })
}

struct AnytimeSearch<'a, S: Space> {
    graph: &'a mut Graph<S>,
    strategy: Strategy,
    observer: &'a mut dyn Observer,
    on_path: OnPath<'a, S>,
    /// Its bound is below the cost of the incumbent.
    optimal: Contest<S>,
    /// Until it has found a path.
    greedy: Option<Greedy<S>>,
    /// Weighted A* with the first of `weights`, once that has begun.
    weighted: Option<AStar<S>>,
    /// Those that have not found a path yet.
    weights: &'static [Cost],
    symbolic: Option<SymbolicSearch>,
    /// The cheapest path so far.
    incumbent: Option<Path<S::Step>>,
}

enum Verdict<Step> {
    Found(Path<Step>),
    Unsolvable,
    NoneWithinBound,
}

/// It breaks with what ends the search.
type Turn<S, T = ()> = ControlFlow<Result<Verdict<<S as Space>::Step>, SpaceError>, T>;

fn or_fail<T, Step>(result: Result<T, SpaceError>) -> ControlFlow<Result<Verdict<Step>, SpaceError>, T> {
    result.map_or_else(|error| Break(Err(error)), Continue)
}

impl<S: Space> AnytimeSearch<'_, S> {
    fn run(&mut self) -> Turn<S, std::convert::Infallible> {
        let Strategy { warm_up, is_any, .. } = self.strategy;
        let mut turn =
            (TIME_PER_EFFORT * u32::try_from(warm_up).unwrap_or(u32::MAX)).clamp(SHORTEST_TURN, LONGEST_TURN);
        if !is_any {
            let outcome = or_fail(self.optimal.warm_up(self.graph, warm_up, self.observer))?;
            self.conclude_from(outcome)?;
        }
        self.greedy = self.graph.relaxation().map(|task| Greedy::new(self.graph, task));
        let mut head_start = 0..if is_any { usize::MAX } else { GREEDY_HEAD_START };
        while self.greedy.is_some() && head_start.next().is_some() {
            self.greedy_turn(if is_any { LONGEST_TURN } else { turn })?;
        }
        let dear = self.graph.dear_heuristic();
        or_fail(self.optimal.restart(self.graph, dear))?;
        let mut merges = &MERGES[..];
        let mut turns = 0;
        loop {
            let outcome = or_fail(self.optimal.turn(self.graph, turn, self.observer))?;
            self.conclude_from(outcome)?;
            turns += 1;
            if turns == TURNS_BEFORE_SYMBOLIC {
                self.symbolic = SymbolicSearch::start(self.graph, self.strategy.memory);
            }
            self.ask_symbolic_search(turns > TURNS_OF_GRACE)?;
            if let Some((&(size, _), later)) = merges.split_first().filter(|((_, due), _)| *due == turns) {
                let largest = size.min((self.strategy.memory / BYTES_PER_ENTRY) as usize);
                merges = if self.graph.merge_patterns(largest) { later } else { &[] };
            }
            let ratio = if self.incumbent.is_some() { RATIO_FOR_BETTER } else { RATIO_FOR_FIRST };
            match self.greedy {
                Some(_) => self.greedy_turn(turn / ratio)?,
                None => self.weighted_turn(if is_any { turn * ratio } else { turn / ratio })?,
            }
            turn = (turn + turn / 2).min(LONGEST_TURN);
        }
    }

    /// `outcome` is that of A*.
    fn conclude_from(&mut self, outcome: Outcome<S::Step>) -> Turn<S> {
        self.graph.logbook.publish(self.observer);
        match outcome {
            Outcome::Paused => Continue(()),
            Outcome::Found(path) => Break(Ok(Verdict::Found(path))),
            Outcome::Unsolvable => self.find_nothing_cheaper(Verdict::Unsolvable),
            Outcome::NoneWithinBound => self.find_nothing_cheaper(Verdict::NoneWithinBound),
        }
    }

    fn find_nothing_cheaper(&mut self, without_incumbent: Verdict<S::Step>) -> Turn<S> {
        Break(Ok(self.incumbent.take().map_or(without_incumbent, Verdict::Found)))
    }

    fn greedy_turn(&mut self, time: Duration) -> Turn<S> {
        let Some(mut greedy) = self.greedy.take() else { return Continue(()) };
        let start = Instant::now();
        let outcome = or_fail(greedy.run(self.graph, Effort::lasting(time)))?;
        self.graph.logbook.record(GREEDY, start, &greedy.counts());
        self.graph.logbook.entry(GREEDY).is_running = matches!(outcome, Outcome::Paused);
        self.graph.logbook.publish(self.observer);
        self.observer.progress(Progress { lower_bound: 0, states: self.graph.len() });
        match outcome {
            Outcome::Paused => self.greedy = Some(greedy),
            Outcome::Found(path) => return self.offer(path),
            Outcome::Unsolvable | Outcome::NoneWithinBound => return Break(Ok(Verdict::Unsolvable)),
        }
        Continue(())
    }

    fn weighted_turn(&mut self, time: Duration) -> Turn<S> {
        let Some((&weight, lower_weights)) = self.weights.split_first() else { return Continue(()) };
        let start = Instant::now();
        let mut weighted = match self.weighted.take() {
            Some(begun) => begun,
            None => {
                or_fail(AStar::weighted(self.graph, weight, self.optimal.cost_bound(), TieBreaking::LastInFirstOut))?
            }
        };
        let outcome = or_fail(weighted.run(self.graph, Effort::lasting(time), &mut ()))?;
        self.graph.logbook.record(WEIGHTED, start, &[("weight", weight), ("expanded", weighted.expansions)]);
        match outcome {
            Outcome::Paused => self.weighted = Some(weighted),
            // Another weight would find nothing either.
            Outcome::Unsolvable | Outcome::NoneWithinBound => self.weights = &[],
            Outcome::Found(path) => {
                self.weights = lower_weights;
                return self.offer(path);
            }
        }
        Continue(())
    }

    /// Makes `path` the incumbent, if it is within the bound.
    fn offer(&mut self, path: Path<S::Step>) -> Turn<S> {
        let cost = self.graph.cost_of(&path);
        if self.optimal.cost_bound().is_some_and(|bound| cost > bound) {
            return Continue(());
        }
        if cost == 0 || self.strategy.is_any {
            return Break(Ok(Verdict::Found(path)));
        }
        (self.on_path)(self.observer, self.graph, &path);
        self.optimal.lower_cost_bound(cost - 1);
        self.incumbent = Some(path);
        Continue(())
    }

    fn ask_symbolic_search(&mut self, may_give_way: bool) -> Turn<S> {
        let Some(symbolic) = &mut self.symbolic else { return Continue(()) };
        let least_cost = match or_fail(symbolic.finding(self.graph))? {
            Finding::Unsolvable => return Break(Ok(Verdict::Unsolvable)),
            Finding::Cheapest(path)
                if self.optimal.cost_bound().is_none_or(|bound| self.graph.cost_of(&path) <= bound) =>
            {
                return Break(Ok(Verdict::Found(path)));
            }
            Finding::Cheapest(path) => self.graph.cost_of(&path),
            Finding::AtLeast(cost) => cost,
        };
        symbolic.give_way(may_give_way && 3 * u128::from(least_cost) < 2 * u128::from(self.optimal.least_cost()));
        if self.optimal.cost_bound().is_some_and(|bound| least_cost > bound) {
            return self.find_nothing_cheaper(Verdict::NoneWithinBound);
        }
        self.observer
            .progress(Progress { lower_bound: fewest_steps(self.graph, least_cost), states: self.graph.len() });
        Continue(())
    }
}

//! A cheapest path, and dearer ones while it is being looked for.
//!
//! A blind search comes first, as it solves most theories sooner than a heuristic could be built. Then a greedy search
//! looks for a first path, and takes turns with A*. Weighted A* looks for cheaper ones, with a weight that falls with
//! each (Richter, Thayer and Ruml). Each path is reported, and tightens the bound. If A* takes long, it gets larger
//! pattern databases, and a symbolic search runs beside it.

use std::ops::ControlFlow::{self, Break, Continue};
use std::time::{Duration, Instant};

use super::astar::fewest_steps;
use super::greedy::Greedy;
use super::portfolio::Portfolio;
use super::schedule::{GREEDY_HEAD_START, LONGEST_TURN, Schedule};
use super::symbolic::{Finding, SymbolicSearch};
use super::{AStar, Cost, Effort, Graph, Outcome, Path, Space, SpaceError, Strategy, TieBreaking};
use crate::base::{Observer, Progress};

/// The weights of weighted A*, for its first path, its second and its third.
const WEIGHTS: [Cost; 3] = [5, 3, 2];
const GREEDY: &str = "greedy search with FF and landmarks";
const WEIGHTED: &str = "weighted A*";

pub enum SearchResult<Step> {
    /// If the strategy takes any path, it need not be a cheapest.
    Found {
        path: Path<Step>,
        /// By node, the cost of some path to it, or [`Cost::MAX`] if none is known.
        node_costs: Vec<Cost>,
    },
    Unsolvable,
    NoneWithinBound,
    /// The strategy's deadline has come.
    OutOfTime,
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
) -> Result<SearchResult<S::Step>, SpaceError> {
    let mut search = AnytimeSearch {
        optimal: Portfolio::blind(graph, cost_bound, strategy.ties)?,
        greedy: None,
        weighted: None,
        weights: &WEIGHTS,
        symbolic: None,
        incumbent: None,
        schedule: Schedule::new(strategy),
        strategy,
        graph,
        observer,
        on_path,
    };
    let Break(ending) = search.run();
    search.graph.statistics.close(search.observer);
    Ok(match ending? {
        Verdict::Found(path) => SearchResult::Found { path, node_costs: search.optimal.into_costs() },
        Verdict::Unsolvable => SearchResult::Unsolvable,
        Verdict::NoneWithinBound => SearchResult::NoneWithinBound,
        Verdict::OutOfTime => SearchResult::OutOfTime,
    })
}

struct AnytimeSearch<'a, S: Space> {
    graph: &'a mut Graph<S>,
    strategy: Strategy,
    schedule: Schedule,
    observer: &'a mut dyn Observer,
    on_path: OnPath<'a, S>,
    /// Its bound is below the cost of the incumbent.
    optimal: Portfolio<S>,
    /// Until it has found a path.
    greedy: Option<Greedy<S>>,
    /// Weighted A* with the first of `weights`, once that has begun.
    weighted: Option<AStar<S>>,
    /// The weights that have not found a path yet.
    weights: &'static [Cost],
    symbolic: Option<SymbolicSearch>,
    /// The cheapest path so far.
    incumbent: Option<Path<S::Step>>,
}

enum Verdict<Step> {
    Found(Path<Step>),
    Unsolvable,
    NoneWithinBound,
    OutOfTime,
}

/// It breaks with what ends the search.
type Turn<S, T = ()> = ControlFlow<Result<Verdict<<S as Space>::Step>, SpaceError>, T>;

fn or_fail<T, Step>(result: Result<T, SpaceError>) -> ControlFlow<Result<Verdict<Step>, SpaceError>, T> {
    result.map_or_else(|error| Break(Err(error)), Continue)
}

impl<S: Space> AnytimeSearch<'_, S> {
    fn run(&mut self) -> Turn<S, std::convert::Infallible> {
        self.search_blindly()?;
        self.start_greedy_search()?;
        self.start_heuristic_search()?;
        loop {
            self.optimal_turn()?;
            self.consult_symbolic_search()?;
            self.merge_patterns_if_due();
            self.satisficing_turn()?;
            self.mind_deadline()?;
            self.schedule.next_round();
        }
    }

    fn mind_deadline(&self) -> Turn<S> {
        let is_due = self.strategy.deadline.is_some_and(|deadline| Instant::now() >= deadline);
        if is_due { Break(Ok(Verdict::OutOfTime)) } else { Continue(()) }
    }

    fn search_blindly(&mut self) -> Turn<S> {
        if self.strategy.is_any {
            return Continue(());
        }
        let outcome = or_fail(self.optimal.warm_up(self.graph, self.strategy.warm_up, self.observer))?;
        self.conclude_from(outcome)
    }

    /// If any path will do, it runs until it has one within the bound.
    fn start_greedy_search(&mut self) -> Turn<S> {
        self.greedy = self.graph.relaxation().map(|task| Greedy::new(self.graph, task));
        while self.strategy.is_any && self.greedy.is_some() {
            self.greedy_turn(LONGEST_TURN)?;
            self.mind_deadline()?;
        }
        (0..GREEDY_HEAD_START).try_for_each(|_| self.greedy_turn(self.schedule.turn))
    }

    fn start_heuristic_search(&mut self) -> Turn<S> {
        let expensive = self.graph.expensive_heuristic();
        or_fail(self.optimal.restart(self.graph, expensive))
    }

    fn optimal_turn(&mut self) -> Turn<S> {
        let outcome = or_fail(self.optimal.turn(self.graph, self.schedule.turn, self.observer))?;
        self.conclude_from(outcome)
    }

    fn merge_patterns_if_due(&mut self) {
        if let Some(most_entries) = self.schedule.take_due_merge()
            && !self.graph.merge_patterns(most_entries)
        {
            self.schedule.cancel_merges();
        }
    }

    fn satisficing_turn(&mut self) -> Turn<S> {
        let time = self.schedule.satisficing_turn(self.incumbent.is_some());
        if self.greedy.is_some() { self.greedy_turn(time) } else { self.weighted_turn(time) }
    }

    /// `outcome` is that of A*.
    fn conclude_from(&mut self, outcome: Outcome<S::Step>) -> Turn<S> {
        self.graph.statistics.publish(self.observer);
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
        self.graph.statistics.record(GREEDY, start, &greedy.counts());
        self.graph.statistics.entry(GREEDY).is_running = matches!(outcome, Outcome::Paused);
        self.graph.statistics.publish(self.observer);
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
        self.graph.statistics.record(WEIGHTED, start, &[("weight", weight), ("expanded", weighted.expansions)]);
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

    fn consult_symbolic_search(&mut self) -> Turn<S> {
        if self.schedule.starts_symbolic_search() {
            self.symbolic = SymbolicSearch::start(self.graph, self.strategy.memory);
        }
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
        let is_far_behind = 3 * u128::from(least_cost) < 2 * u128::from(self.optimal.least_cost());
        symbolic.rest(if is_far_behind { self.schedule.rest_of_symbolic_search() } else { Duration::ZERO });
        if self.optimal.cost_bound().is_some_and(|bound| least_cost > bound) {
            return self.find_nothing_cheaper(Verdict::NoneWithinBound);
        }
        self.observer
            .progress(Progress { lower_bound: fewest_steps(self.graph, least_cost), states: self.graph.len() });
        Continue(())
    }
}

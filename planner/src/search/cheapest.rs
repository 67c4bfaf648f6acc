//! A cheapest path, and dearer ones while it is being looked for.
//!
//! A blind search comes first, as it solves most theories sooner than a heuristic could be built. Then A* starts again
//! with a heuristic, and takes turns with weighted A*, whose weight falls with each path that it finds (restarting
//! weighted A*, of Richter, Thayer and Ruml). Each such path is reported, and tightens the bound for both.

use std::ops::ControlFlow::{self, Break, Continue};

use super::{AStar, Cost, Effort, Graph, Outcome, Path, Space, SpaceError, TieBreaking};
use crate::base::Observer;

/// Those of weighted A*, for its first path, its second and its third.
const WEIGHTS: [Cost; 3] = [5, 3, 2];
/// The most effort that A* gets before weighted A* has a turn.
const LONGEST_FIRST_TURN: usize = 200_000;
/// A turn of A* is so many times as long as one of weighted A*.
const TURN_RATIO: usize = 3;
const TIES: TieBreaking = TieBreaking::LastInFirstOut;

pub enum Cheapest<Step> {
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

/// `cost_bound` is the greatest cost that is wanted, and `warm_up` the [`Effort`] of the blind search.
pub fn cheapest_path<S: Space>(
    graph: &mut Graph<S>,
    cost_bound: Option<Cost>,
    warm_up: usize,
    observer: &mut dyn Observer,
    on_path: OnPath<S>,
) -> Result<Cheapest<S::Step>, SpaceError> {
    let mut search = AnytimeSearch {
        optimal: AStar::new(graph, cost_bound, TIES)?,
        weighted: None,
        weights: &WEIGHTS,
        incumbent: None,
        graph,
        observer,
        on_path,
    };
    if let Break(verdict) = search.optimal_turn(warm_up)? {
        return Ok(search.conclude(verdict));
    }
    search.restart_with_heuristic()?;
    let mut turn = warm_up.saturating_mul(2).clamp(1, LONGEST_FIRST_TURN);
    loop {
        if let Break(verdict) = search.optimal_turn(turn)? {
            return Ok(search.conclude(verdict));
        }
        if let Break(verdict) = search.weighted_turn(turn.div_ceil(TURN_RATIO))? {
            return Ok(search.conclude(verdict));
        }
        turn = turn.saturating_add(turn.div_ceil(2));
    }
}

struct AnytimeSearch<'a, S: Space> {
    graph: &'a mut Graph<S>,
    observer: &'a mut dyn Observer,
    on_path: OnPath<'a, S>,
    /// A*. Its bound is below the cost of the incumbent.
    optimal: AStar<S>,
    /// Weighted A* with the first of `weights`, once that has begun.
    weighted: Option<AStar<S>>,
    /// Those that have not found a path yet.
    weights: &'static [Cost],
    /// The cheapest path that weighted A* has found.
    incumbent: Option<Path<S::Step>>,
}

/// What ends the search.
enum Verdict<Step> {
    Cheapest(Path<Step>),
    Unsolvable,
    NoneWithinBound,
}

impl<S: Space> AnytimeSearch<'_, S> {
    fn optimal_turn(&mut self, effort: usize) -> Result<ControlFlow<Verdict<S::Step>>, SpaceError> {
        let without_incumbent = match self.optimal.run(self.graph, Effort::of(effort), self.observer)? {
            Outcome::Paused => return Ok(Continue(())),
            Outcome::Found(path) => return Ok(Break(Verdict::Cheapest(path))),
            Outcome::Unsolvable => Verdict::Unsolvable,
            Outcome::NoneWithinBound => Verdict::NoneWithinBound,
        };
        // Nothing is cheaper than the incumbent.
        Ok(Break(self.incumbent.take().map_or(without_incumbent, Verdict::Cheapest)))
    }

    /// If the space has no heuristic, the blind search just goes on.
    fn restart_with_heuristic(&mut self) -> Result<(), SpaceError> {
        if self.graph.build_heuristic() {
            self.optimal = AStar::new(self.graph, self.optimal.cost_bound, TIES)?;
        }
        Ok(())
    }

    fn weighted_turn(&mut self, effort: usize) -> Result<ControlFlow<Verdict<S::Step>>, SpaceError> {
        let Some((&weight, lower_weights)) = self.weights.split_first() else { return Ok(Continue(())) };
        let mut weighted = match self.weighted.take() {
            Some(begun) => begun,
            None => AStar::weighted(self.graph, weight, self.optimal.cost_bound, TIES)?,
        };
        match weighted.run(self.graph, Effort::of(effort), &mut ())? {
            Outcome::Paused => self.weighted = Some(weighted),
            // Another weight would find nothing either.
            Outcome::Unsolvable | Outcome::NoneWithinBound => self.weights = &[],
            Outcome::Found(path) => {
                let Some(cheaper) = self.graph.cost_of(&path).checked_sub(1) else {
                    return Ok(Break(Verdict::Cheapest(path)));
                };
                (self.on_path)(self.observer, self.graph, &path);
                self.optimal.cost_bound = Some(cheaper);
                self.incumbent = Some(path);
                self.weights = lower_weights;
            }
        }
        Ok(Continue(()))
    }

    fn conclude(self, verdict: Verdict<S::Step>) -> Cheapest<S::Step> {
        match verdict {
            Verdict::Cheapest(path) => Cheapest::Found { path, node_costs: self.optimal.into_costs() },
            Verdict::Unsolvable => Cheapest::Unsolvable,
            Verdict::NoneWithinBound => Cheapest::NoneWithinBound,
        }
    }
}

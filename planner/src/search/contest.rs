//! A* with and without the dear heuristic. Which is quicker cannot be told in advance, so both run, and the one that
//! proves more for the same effort gets most of the time.

use std::time::Instant;

use super::heuristics::Heuristic;
use super::{AStar, Cost, Effort, Graph, Outcome, Space, SpaceError, TieBreaking};
use crate::base::Observer;

/// The leader gets so many times the effort of the other.
const LEAD: usize = 12;
const TIES: TieBreaking = TieBreaking::LastInFirstOut;

pub struct Contest<S: Space>(Vec<Contender<S>>);

struct Contender<S: Space> {
    name: String,
    search: AStar<S>,
    spent: usize,
    /// Each lower bound that it has proved, with the effort that this took. Both ascend.
    bounds: Vec<(Cost, usize)>,
}

impl<S: Space> Contender<S> {
    fn new(name: String, search: AStar<S>) -> Self {
        Self { name, search, spent: 0, bounds: vec![(0, 0)] }
    }

    /// The bound that it had after this effort, and how long it had had that.
    fn standing(&self, effort: usize) -> (Cost, usize) {
        let (bound, since) = self.bounds[self.bounds.partition_point(|&(_, spent)| spent <= effort) - 1];
        (bound, effort - since)
    }
}

impl<S: Space> Contest<S> {
    pub fn blind(graph: &mut Graph<S>, cost_bound: Option<Cost>) -> Result<Self, SpaceError> {
        Ok(Self(vec![Contender::new("blind search".into(), AStar::new(graph, cost_bound, TIES)?)]))
    }

    /// Starts again with the graph's heuristics. If it has none, the blind search goes on.
    pub fn restart(
        &mut self,
        graph: &mut Graph<S>,
        dear: Option<(Box<dyn Heuristic>, &str)>,
    ) -> Result<(), SpaceError> {
        let cost_bound = self.cost_bound();
        if graph.has_heuristic() {
            graph.logbook.entry(&self.0[0].name).is_running = false;
            self.0[0] = Contender::new("A* with pattern databases".into(), AStar::new(graph, cost_bound, TIES)?);
        }
        if let Some((heuristic, name)) = dear {
            let search = AStar::new(graph, cost_bound, TIES)?.with_dear_heuristic(heuristic);
            self.0.push(Contender::new(format!("A* with {name}"), search));
        }
        Ok(())
    }

    /// The greatest cost of a path that is wanted.
    pub fn cost_bound(&self) -> Option<Cost> {
        self.0[0].search.cost_bound
    }

    pub fn lower_cost_bound(&mut self, bound: Cost) {
        self.0.iter_mut().for_each(|contender| contender.search.cost_bound = Some(bound));
    }

    fn leader(&self) -> usize {
        let effort = self.0.iter().map(|contender| contender.spent).min().unwrap_or(0);
        (0..self.0.len()).rev().max_by_key(|&position| self.0[position].standing(effort)).unwrap_or(0)
    }

    /// Each gets the first turn, so that they can be compared.
    pub fn turn(
        &mut self,
        graph: &mut Graph<S>,
        effort: usize,
        observer: &mut dyn Observer,
    ) -> Result<Outcome<S::Step>, SpaceError> {
        /// The lower bound is noted so many times in a turn.
        const LOOKS: usize = 8;
        let leader = self.leader();
        let allowance = self.0[leader].spent / LEAD;
        let is_due = |&position: &usize| position != leader && self.0[position].spent <= allowance;
        let position = (0..self.0.len()).find(is_due).filter(|_| self.0[leader].spent > 0).unwrap_or(leader);
        let Contender { name, search, spent, bounds } = &mut self.0[position];
        let start = Instant::now();
        let mut outcome = Outcome::Paused;
        for _ in 0..LOOKS.min(effort) {
            outcome = search.run(graph, Effort::of(effort.div_ceil(LOOKS)), observer)?;
            *spent = spent.saturating_add(effort.div_ceil(LOOKS));
            if !matches!(outcome, Outcome::Paused) {
                break;
            }
            if bounds.last().is_some_and(|&(known, _)| known < search.least_cost()) {
                bounds.push((search.least_cost(), *spent));
            }
        }
        let proved = bounds.last().map_or(0, |&(bound, _)| bound);
        graph.logbook.record(name, start, &[("expanded", search.expansions), ("lower bound", proved)]);
        let leader = self.leader();
        for (position, contender) in self.0.iter().enumerate().filter(|(_, contender)| contender.spent > 0) {
            graph.logbook.entry(&contender.name).is_running = position == leader;
        }
        Ok(outcome)
    }

    /// By node, the cost of some path to it, or [`Cost::MAX`] if none is known.
    pub fn into_costs(mut self) -> Vec<Cost> {
        self.0.swap_remove(self.leader()).search.into_costs()
    }
}

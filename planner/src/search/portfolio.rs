//! A* with and without the expensive heuristic. Which is quicker cannot be told in advance, so both run, and the one that
//! proves more in the same time gets most of the rest.

use std::time::{Duration, Instant};

use super::heuristics::Heuristic;
use super::stubborn_sets::StubbornSets;
use super::{AStar, Cost, Effort, Graph, Outcome, Space, SpaceError, TieBreaking};
use crate::base::Observer;

/// The leader gets so many times the time of the other, and still more once that has had a fair trial.
const LEAD: u32 = 12;
const FAIR_TRIAL: Duration = Duration::from_millis(100);
const LATER_LEAD: u32 = 50;
/// The lower bound is noted so many times in a turn.
const LOOKS: u32 = 8;
const TIES: TieBreaking = TieBreaking::LastInFirstOut;

pub struct Portfolio<S: Space>(Vec<Member<S>>);

struct Member<S: Space> {
    name: String,
    search: AStar<S>,
    spent: Duration,
    /// Each lower bound that it has proved, with the time that this took. Both ascend.
    bounds: Vec<(Cost, Duration)>,
}

impl<S: Space> Member<S> {
    fn new(name: String, search: AStar<S>) -> Self {
        Self { name, search, spent: Duration::ZERO, bounds: vec![(0, Duration::ZERO)] }
    }

    /// The bound that it had after this time, and how long it had had that.
    fn standing(&self, time: Duration) -> (Cost, Duration) {
        let (bound, since) = self.bounds[self.bounds.partition_point(|&(_, spent)| spent <= time) - 1];
        (bound, time - since)
    }

    fn run(
        &mut self,
        graph: &mut Graph<S>,
        effort: Effort,
        observer: &mut dyn Observer,
    ) -> Result<Outcome<S::Step>, SpaceError> {
        let start = Instant::now();
        let outcome = self.search.run(graph, effort, observer)?;
        self.spent += start.elapsed();
        let (mut proved, _) = self.standing(self.spent);
        if matches!(outcome, Outcome::Paused) && (proved + 1..Cost::MAX).contains(&self.search.least_cost()) {
            proved = self.search.least_cost();
            self.bounds.push((proved, self.spent));
        }
        let mut counts = vec![("expanded", self.search.expansions)];
        counts.extend((proved > 0).then_some(("lower bound", proved)));
        counts.extend(self.search.stubborn_sets.as_ref().map(|sets| ("pruned by stubborn sets", sets.pruned)));
        graph.statistics.record(&self.name, start, &counts);
        Ok(outcome)
    }
}

impl<S: Space> Portfolio<S> {
    pub fn blind(graph: &mut Graph<S>, cost_bound: Option<Cost>, ties: TieBreaking) -> Result<Self, SpaceError> {
        Ok(Self(vec![Member::new("blind search".into(), AStar::new(graph, cost_bound, ties)?)]))
    }

    /// Starts again with the graph's heuristics. If it has none, the blind search goes on.
    pub fn restart(
        &mut self,
        graph: &mut Graph<S>,
        expensive: Option<(Box<dyn Heuristic>, &str)>,
    ) -> Result<(), SpaceError> {
        let cost_bound = self.cost_bound();
        if graph.has_heuristic() {
            graph.statistics.entry(&self.0[0].name).is_running = false;
            self.0[0] = Member::new("A* with pattern databases".into(), AStar::new(graph, cost_bound, TIES)?);
        }
        if let Some((heuristic, name)) = expensive {
            let search = AStar::new(graph, cost_bound, TIES)?.with_expensive_heuristic(heuristic);
            self.0.push(Member::new(format!("A* with {name}"), search));
        }
        for member in &mut self.0 {
            member.search.stubborn_sets = graph.relaxation().and_then(StubbornSets::new);
        }
        Ok(())
    }

    /// The greatest cost of a path that is wanted.
    pub fn cost_bound(&self) -> Option<Cost> {
        self.0[0].search.cost_bound
    }

    pub fn lower_cost_bound(&mut self, bound: Cost) {
        self.0.iter_mut().for_each(|member| member.search.cost_bound = Some(bound));
    }

    /// No path within the bound costs less.
    pub fn least_cost(&self) -> Cost {
        self.0.iter().map(|member| member.standing(member.spent).0).max().unwrap_or(0)
    }

    fn leader(&self) -> usize {
        let time = self.0.iter().map(|member| member.spent).min().unwrap_or_default();
        (0..self.0.len()).rev().max_by_key(|&position| self.0[position].standing(time)).unwrap_or(0)
    }

    /// Its `effort` is not a time, so that a small task has the same answer on every machine.
    pub fn warm_up(
        &mut self,
        graph: &mut Graph<S>,
        effort: usize,
        observer: &mut dyn Observer,
    ) -> Result<Outcome<S::Step>, SpaceError> {
        self.0[0].run(graph, Effort::of(effort), observer)
    }

    pub fn turn(
        &mut self,
        graph: &mut Graph<S>,
        time: Duration,
        observer: &mut dyn Observer,
    ) -> Result<Outcome<S::Step>, SpaceError> {
        let leader = self.leader();
        let allowance = (self.0[leader].spent / LEAD).min(FAIR_TRIAL + self.0[leader].spent / LATER_LEAD);
        let is_due = |&position: &usize| position != leader && self.0[position].spent < allowance;
        let position = (0..self.0.len()).find(is_due).unwrap_or(leader);
        for (position, member) in self.0.iter().enumerate() {
            graph.statistics.entry(&member.name).is_running = position == leader;
        }
        for _ in 0..LOOKS {
            match self.0[position].run(graph, Effort::lasting(time / LOOKS), observer)? {
                Outcome::Paused => {}
                outcome => return Ok(outcome),
            }
        }
        Ok(Outcome::Paused)
    }

    /// By node, the cost of some path to it, or [`Cost::MAX`] if none is known.
    pub fn into_costs(mut self) -> Vec<Cost> {
        self.0.swap_remove(self.leader()).search.into_costs()
    }
}

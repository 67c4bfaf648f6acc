//! A query, one length after another.

use std::time::{Duration, Instant};

use actlang_lang::Budget;
use actlang_lang::encoding::Refusal;
use actlang_lang::languages::cplus::{CausalTheory, Query};
use actlang_lang::theories::causal::Founding;
use actlang_lang::theories::formulas::{Evaluation, NodeId, Valuation};

use super::query::SplitQuery;
use super::replay;
use crate::base::{Answer, Engine, Failure, Observer, Task};
use crate::bounded::{BoundedSolver, Lengths, SideProof, SystemSolver};
use crate::search::{AStar, Effort, Graph, Outcome, SpaceError, TieBreaking};
use crate::spaces::causal::{CausalSpace, TransitionSolver};

/// The length at which the states are first searched. Most plans are shorter.
const FIRST_SEARCH: u32 = 32;
/// A search of the states gets the time spent so far, divided by this.
const SEARCH_SHARE: u32 = 4;

pub struct Planner<'a> {
    task: Task<'a>,
    query: Option<&'a Query>,
    pub solver: SystemSolver,
    /// The latest length, and what the query says of it.
    pub length: u32,
    pub goal: NodeId,
    /// When it began, if the lengths have no end and the states can be searched.
    endless_since: Option<Instant>,
}

impl<'a> Planner<'a> {
    pub fn new(
        task: Task<'a>,
        query: Option<&'a Query>,
        lengths: Lengths,
        engine: Engine,
        observer: &mut dyn Observer,
    ) -> Result<Self, Failure> {
        let theory: &CausalTheory = task.theory();
        match engine {
            Engine::Search => {
                let language = task.program.language.title();
                return Err(
                    Refusal::new(format!("the state search does not take {language}; use `asp` or `smt`")).into()
                );
            }
            Engine::Asp => theory.refuse_numeric()?,
            Engine::Smt => {}
        }
        let solver = SystemSolver::new(&theory.description(), engine, task.request, observer)?;
        let is_endless = lengths.longest.is_none() && theory.numeric_constant().is_none() && theory.has_time();
        Ok(Self { task, query, solver, length: 0, goal: NodeId::TRUE, endless_since: is_endless.then(Instant::now) })
    }

    /// Whether a search shows in this `time` that no state that can be reached meets the goals about the last state.
    fn is_unsolvable(&self, time: Duration) -> Result<bool, Failure> {
        let description = self.task.theory::<CausalTheory>().description();
        let mut completion = description.completion(Founding::Definitions);
        let nodes = &mut completion.system.nodes;
        let query = SplitQuery::new(self.task, self.query, nodes)?;
        let goal = nodes.all((0..query.goal_count()).filter_map(|goal| query.about_last_state(goal)));
        let solver = TransitionSolver::new(&description, completion, &query.initial);
        let effort = Effort { deadline: Some(Instant::now() + time), ..Effort::UNLIMITED };
        let outcome = Graph::new(CausalSpace::new(&description.constants, solver, goal)).and_then(|mut graph| {
            AStar::new(&mut graph, None, TieBreaking::FirstInFirstOut)?.run(&mut graph, effort, &mut ())
        });
        match outcome {
            Ok(outcome) => Ok(matches!(outcome, Outcome::Unsolvable)),
            Err(SpaceError::TooWide(_)) => Ok(false),
            Err(SpaceError::Failed(failure)) => Err(*failure),
        }
    }
}

impl BoundedSolver for Planner<'_> {
    type Plan = Valuation;

    fn side_proof(&mut self, length: u32) -> Result<SideProof<Valuation>, Failure> {
        let is_turn = length >= FIRST_SEARCH && length.is_power_of_two();
        Ok(match self.endless_since {
            Some(began) if is_turn && self.is_unsolvable(began.elapsed() / SEARCH_SHARE)? => {
                SideProof::Answer(Answer::Unsolvable)
            }
            _ => SideProof::Nothing,
        })
    }

    fn extend_to(&mut self, length: u32) -> Result<bool, Failure> {
        self.length = length;
        if let Some(query) = self.query {
            let theory: &CausalTheory = self.task.theory();
            let budget = Budget::of_steps(self.task.request.evaluation_steps);
            let goal = theory.goal(self.task.program, query, length, &mut self.solver.system.nodes, &budget);
            self.goal = goal.map_err(Failure::Invalid)?;
        }
        self.solver.extend_to(length)
    }

    fn plans(&mut self, length: u32) -> Result<Vec<Valuation>, Failure> {
        let histories = self.solver.histories(self.goal, length, self.task.request.limit)?;
        for history in &histories {
            replay(self.task, history, length)?;
            if Evaluation::new(&self.solver.system, history).truth(self.goal, 0) == Some(false) {
                return Err(Failure::Unsound("the query does not hold".to_owned()));
            }
        }
        Ok(histories)
    }
}

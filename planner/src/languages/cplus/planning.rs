//! The engines that solve the completion for one length after another: clingo and Z3.

use std::time::Instant;

use actlang_lang::Budget;
use actlang_lang::languages::cplus::{CausalTheory, Query};
use actlang_lang::theories::formulas::{NodeId, Valuation};

use super::Histories;
use super::search::{self, Unsolvability};
use crate::base::{Answer, Engine, Failure, Observer, Task};
use crate::bounded::{BoundedSolver, Lengths, SideProof, SystemSolver, first_plans};

/// The length at which the states are first searched. Most plans are shorter.
const FIRST_SEARCH: u32 = 32;
/// A search of the states gets the time spent so far, divided by this.
const SEARCH_SHARE: u32 = 4;

struct Planner<'a> {
    task: Task<'a>,
    query: Option<&'a Query>,
    solver: SystemSolver,
    fewest_steps: u32,
    /// The latest length, and what the query says of it.
    length: u32,
    goal: NodeId,
    /// When it began, if the lengths have no end and a search of the states may show that there is no plan.
    endless_since: Option<Instant>,
}

pub fn histories(
    task: Task,
    query: Option<&Query>,
    lengths: Lengths,
    engine: Engine,
    observer: &mut dyn Observer,
) -> Result<Option<Histories>, Failure> {
    let theory: &CausalTheory = task.theory();
    if engine == Engine::Asp {
        theory.refuse_numeric()?;
    }
    let is_endless = lengths.longest.is_none() && theory.numeric_constant().is_none() && theory.has_time();
    let mut planner = Planner {
        task,
        query,
        solver: SystemSolver::new(&theory.description(), engine, task.request, observer)?,
        fewest_steps: lengths.shortest,
        length: 0,
        goal: NodeId::TRUE,
        endless_since: is_endless.then(Instant::now),
    };
    let Answer::Plans(found) = first_plans(&mut planner, lengths, observer)? else { return Ok(None) };
    Histories::replayed(task, query, found, planner.length).map(Some)
}

impl BoundedSolver for Planner<'_> {
    type Plan = Valuation;

    fn side_proof(&mut self, length: u32) -> Result<SideProof<Valuation>, Failure> {
        let is_turn = length >= FIRST_SEARCH && length.is_power_of_two();
        let Some(began) = self.endless_since.filter(|_| is_turn) else { return Ok(SideProof::Nothing) };
        match search::prove_unsolvable(self.task, self.query, self.fewest_steps, began.elapsed() / SEARCH_SHARE)? {
            Unsolvability::Proved => return Ok(SideProof::Answer(Answer::Unsolvable)),
            Unsolvability::NeedsMoreTime => {}
            Unsolvability::Unprovable => self.endless_since = None,
        }
        Ok(SideProof::Nothing)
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
        self.solver.histories(self.goal, length, self.task.request.limit)
    }
}

//! Runs compiled clauses, depth first. Its stacks are its own, so deep recursion is a fault, not a crash.

mod calls;
mod catching;
mod choices;
mod instructions;
mod queries;
mod roots;

use super::compile::Instruction;
use super::database::Database;
use super::fault::Evaluation;
use super::heap::Heap;
use super::memo::Memo;
use super::terms::{Term, Terms};
use crate::base::budget::Budget;
use crate::base::source::Span;
use choices::{Alternative, ChoicePoint};
pub use queries::Stop;
pub(crate) use queries::UndefinedCall;

/// The address of the instruction to which a query returns with a solution.
const ANSWER: usize = 0;
/// The address of the instruction to which a call returns if its answers are being remembered.
const RECORD: usize = 1;

/// A place in a running clause.
#[derive(Clone, Copy)]
struct Continuation {
    address: usize,
    frame: usize,
}

#[derive(Clone, Copy)]
struct Frame {
    caller: Continuation,
    environment: usize,
    /// How many choice points there were before the call. At [`RECORD`], the number of the recording.
    cut: usize,
}

pub struct Machine<'a> {
    database: &'a Database,
    pub(super) heap: Heap<'a>,
    memo: Memo,
    at: Continuation,
    frames: Vec<Frame>,
    choices: Vec<ChoicePoint<'a>>,
    /// The solutions so far of each `findall` that is running.
    collections: Vec<Vec<(Term, usize)>>,
    /// The number of the queried predicate's clause that is running.
    root: usize,
    /// The size of the heap at which an impure program next collects garbage.
    next_collection: usize,
    /// Where a fault came about, once the search for a catcher has unwound the stacks.
    uncaught_at: Option<Span>,
}

impl<'a> Machine<'a> {
    pub fn new(database: &'a Database, terms: &'a mut Terms, budget: &'a Budget) -> Self {
        Self {
            database,
            heap: Heap::new(terms, &database.operators, budget),
            memo: Memo::new(database),
            at: Continuation { address: ANSWER, frame: 0 },
            frames: Vec::new(),
            choices: Vec::new(),
            collections: Vec::new(),
            root: 0,
            next_collection: roots::LEAST_GROWTH,
            uncaught_at: None,
        }
    }

    fn innermost_goal(&self) -> Option<Span> {
        std::iter::successors(Some(self.at), |at| Some(self.frames[at.frame].caller))
            .take_while(|at| at.address != ANSWER)
            .find_map(|at| self.database.origins[at.address - 1])
    }

    /// Runs to the next answer, after backtracking if the current branch is not `alive`.
    fn run(&mut self, mut alive: bool) -> Evaluation<bool> {
        loop {
            match self.run_to_fault(alive) {
                Err(fault) => self.recover(fault)?,
                found => return found,
            }
            alive = true;
        }
    }

    fn run_to_fault(&mut self, mut alive: bool) -> Evaluation<bool> {
        let code = &self.database.code;
        loop {
            if self.heap.constraints.has_work() {
                alive = self.heap.settle(alive)?;
            }
            if !alive {
                let Some(choice) = self.choices.pop() else { return Ok(false) };
                alive = self.resume(choice)?;
                continue;
            }
            let instruction = &code[self.at.address];
            if let Instruction::Answer = instruction {
                return Ok(true);
            }
            self.at.address += 1;
            self.heap.spend(1)?;
            alive = self.execute(instruction)?;
        }
    }
}

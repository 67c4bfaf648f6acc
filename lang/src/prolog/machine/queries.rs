//! Asks for the solutions of a predicate, and tells what went wrong on the way.

use super::{ANSWER, Continuation, Frame, Machine};
use crate::base::source::Span;
use crate::prolog::fault::{Evaluation, Fault, Limit};
use crate::prolog::heap::Cell;
use crate::prolog::terms::{Term, Terms};

/// A fault, and where it came about.
#[derive(Debug)]
pub struct Stop {
    pub fault: Fault,
    /// The tag of the queried predicate's clause that was running.
    pub tag: usize,
    /// The innermost goal that the user wrote.
    pub goal: Option<Span>,
}

/// The first call of a predicate that nothing defines.
pub(crate) struct UndefinedCall {
    pub name: String,
    pub arity: usize,
    /// The innermost goal that the user wrote.
    pub goal: Option<Span>,
}

impl Machine<'_> {
    /// Gives `answer` each solution of a user's predicate, with the tag of the clause it came from.
    /// A fault ends its clause; a limit or a cancellation ends the query.
    pub fn solve(
        &mut self,
        name: &str,
        arity: usize,
        mut answer: impl FnMut(&Terms, usize, Term) -> Result<(), Limit>,
    ) -> Vec<Stop> {
        self.solve_and_build(name, arity, |terms, tag, solution| answer(terms, tag, solution))
    }

    /// As [`Self::solve`], for an `answer` that makes terms of its own.
    pub(crate) fn solve_and_build(
        &mut self,
        name: &str,
        arity: usize,
        mut answer: impl FnMut(&mut Terms, usize, Term) -> Result<(), Limit>,
    ) -> Vec<Stop> {
        let name = self.heap.terms.symbol(name);
        let Some(predicate) = self.database.defined(name, arity) else { return Vec::new() };
        let mut stops = Vec::new();
        let mut clauses = predicate.all();
        loop {
            self.reset();
            let first = self.heap.variables(arity);
            let variables: Vec<_> = (first..first + arity).map(Cell::Reference).collect();
            let query = self.heap.structure(name, &variables);
            let arguments = self.heap.cells.len() - arity;
            let mut all_answers = || {
                let mut alive = self.try_clauses(predicate, clauses, arguments)?;
                while self.run(alive)? {
                    let (term, _) = self.heap.store(query)?;
                    if self.heap.terms.size(term) as usize > Limit::TERM_SIZE {
                        return Err(Limit::TermSize.into());
                    }
                    answer(self.heap.terms, predicate.clauses[self.root].tag, term)?;
                    alive = false;
                }
                Evaluation::Ok(())
            };
            let Err(fault) = all_answers() else { return stops };
            let is_final = matches!(*fault, Fault::Limit(_) | Fault::Cancelled);
            stops.push(Stop { fault: *fault, tag: predicate.clauses[self.root].tag, goal: self.place_of_fault() });
            if is_final {
                return stops;
            }
            clauses = &predicate.all()[self.root + 1..];
        }
    }

    /// Runs a user's predicate to its first solution, and gives its arguments.
    pub(in crate::prolog) fn solve_once(&mut self, name: &str, arity: usize) -> Result<Option<Vec<Cell>>, Stop> {
        let name = self.heap.terms.symbol(name);
        let Some(predicate) = self.database.defined(name, arity) else { return Ok(None) };
        self.reset();
        let first = self.heap.variables(arity);
        match self.try_clauses(predicate, predicate.all(), first).and_then(|alive| self.run(alive)) {
            Ok(found) => Ok(found.then(|| (first..first + arity).map(|address| self.heap.at(address)).collect())),
            Err(fault) => Err(Stop { fault: *fault, tag: 0, goal: self.place_of_fault() }),
        }
    }

    fn reset(&mut self) {
        self.choices.clear();
        self.collections.clear();
        self.heap.undo(0, 0);
        self.heap.protected = 0;
        self.heap.other_memory = 0;
        self.at = Continuation { address: ANSWER, frame: 0 };
        self.frames.clear();
        self.frames.push(Frame { caller: self.at, environment: 0, cut: 0 });
    }

    pub(crate) fn undefined_calls(&self) -> Vec<UndefinedCall> {
        let call = |(&(name, arity), &goal)| UndefinedCall { name: self.heap.terms.name(name).to_owned(), arity, goal };
        self.heap.effects.undefined.iter().map(call).collect()
    }

    fn place_of_fault(&mut self) -> Option<Span> {
        self.uncaught_at.take().or_else(|| self.innermost_goal())
    }
}

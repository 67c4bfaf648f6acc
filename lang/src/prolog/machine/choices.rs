//! Choice points: how they are left, cut and resumed.

use super::{Continuation, Machine};
use crate::prolog::fault::{Evaluation, Limit};
use crate::prolog::heap::Cell;
use crate::prolog::index::Predicate;
use crate::prolog::terms::Term;

/// What is left to try when backtracking comes to a choice point.
#[derive(Clone, Copy)]
pub(super) enum Alternative<'a> {
    Continue,
    Clauses {
        predicate: &'a Predicate,
        rest: &'a [usize],
        arguments: usize,
    },
    Integers {
        variable: usize,
        next: i64,
        last: i64,
    },
    Remembered {
        arguments: usize,
        next: usize,
        end: usize,
    },
    /// The call of this recording has no more answers.
    Exhausted(usize),
    /// Of `catch/3`, with the number of `findall`s that were running.
    Catch {
        catcher: Term,
        collections: usize,
    },
    Cancelled,
}

/// With the sizes to which backtracking cuts the heap, the trail and the stack of frames.
#[derive(Clone, Copy)]
pub(super) struct ChoicePoint<'a> {
    pub alternative: Alternative<'a>,
    pub at: Continuation,
    pub cells: usize,
    pub trail: usize,
    pub frames: usize,
}

impl<'a> Machine<'a> {
    pub(super) fn try_remembered(&mut self, arguments: usize, next: usize, end: usize) -> Evaluation<bool> {
        let arity = self.heap.cells.len() - arguments;
        if next + arity < end {
            self.push_choice(Alternative::Remembered { arguments, next: next + arity, end }, self.at)?;
        }
        for position in (0..arity).filter(|_| next < end) {
            self.heap.unify(self.heap.at(arguments + position), Cell::Ground(self.memo.term(next + position)))?;
        }
        Ok(next < end)
    }

    pub(super) fn try_integers(&mut self, variable: usize, next: i64, last: i64) -> Evaluation<bool> {
        if next < last {
            self.push_choice(Alternative::Integers { variable, next: next + 1, last }, self.at)?;
        }
        Ok(next <= last && self.heap.unify(Cell::Reference(variable), Cell::integer(next))?)
    }

    #[inline]
    pub(super) fn push_choice(&mut self, alternative: Alternative<'a>, at: Continuation) -> Evaluation<()> {
        if self.choices.len() > 2 * Limit::CALL_DEPTH {
            return Err(Limit::CallDepth.into());
        }
        let cells = self.heap.cells.len();
        self.choices.push(ChoicePoint {
            alternative,
            at,
            cells,
            trail: self.heap.trail.len(),
            frames: self.frames.len(),
        });
        self.heap.protected = cells;
        Ok(())
    }

    #[inline]
    pub(super) fn cut(&mut self, kept: usize) {
        self.choices.truncate(kept);
        self.heap.protected = self.choices.last().map_or(0, |choice| choice.cells);
    }

    /// Undoes all since a choice point that has been taken off the stack.
    #[inline]
    pub(super) fn restore(&mut self, choice: ChoicePoint<'a>) {
        self.heap.undo(choice.trail, choice.cells);
        self.frames.truncate(choice.frames);
        self.cut(self.choices.len());
        self.at = choice.at;
    }

    #[inline]
    pub(super) fn resume(&mut self, choice: ChoicePoint<'a>) -> Evaluation<bool> {
        self.restore(choice);
        self.heap.spend(1)?;
        match choice.alternative {
            Alternative::Continue => Ok(true),
            Alternative::Clauses { predicate, rest, arguments } => self.try_clauses(predicate, rest, arguments),
            Alternative::Integers { variable, next, last } => self.try_integers(variable, next, last),
            Alternative::Remembered { arguments, next, end } => self.try_remembered(arguments, next, end),
            Alternative::Exhausted(recording) => {
                self.memo.finish(recording);
                Ok(false)
            }
            Alternative::Catch { .. } | Alternative::Cancelled => Ok(false),
        }
    }
}

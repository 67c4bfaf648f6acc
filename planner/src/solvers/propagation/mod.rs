//! The stable models of a ground program under assumptions, by unit propagation and backtracking.
//!
//! A search asks one program for the successors of millions of states. Each of these questions is easy, and a call of
//! clingo would take a hundred times as long as the answer. So this solver learns nothing, and gives up on a hard one.

mod assignment;
mod completion;
mod program;
mod propagator;
mod simplification;
#[cfg(test)]
mod tests;
mod unfounded;

use std::ops::ControlFlow;

pub use assignment::Assignment;
pub use program::{GroundProgram, Literal};

use assignment::Conflict;
use propagator::Propagator;
use unfounded::Loops;

/// How many assignments one question may take.
const MOST_WORK: usize = 100_000_000;

/// The question takes too much backtracking.
#[derive(Debug)]
pub struct TooHard;

#[derive(Clone)]
pub struct Enumerator {
    propagator: Propagator,
    loops: Loops,
    /// The decisions that are tried, first to last.
    order: Vec<Literal>,
    /// How many of them, from the first on, tell models apart.
    projected: usize,
    /// How much of the trail holds without assumptions.
    facts: usize,
    /// Those on the trail whose negations have not been tried yet.
    decisions: Vec<Decision>,
    work: usize,
}

#[derive(Clone)]
struct Decision {
    /// Its places in the order and on the trail.
    in_order: usize,
    on_trail: usize,
}

impl Enumerator {
    /// Models count as one if they agree on the `projected` literals. These are decided in their order, each first as
    /// it is given. Only their atoms and those that are `also_read` may be assumed or read.
    pub fn new(mut program: GroundProgram, projected: &[Literal], also_read: &[Literal]) -> Self {
        program.simplify(&[projected, also_read].concat());
        let (propagator, loops) = completion::complete(&program);
        let others = (0..propagator.assignment.variables()).map(|atom| !Literal::of_atom(atom));
        let order = projected.iter().copied().chain(others).collect();
        let mut enumerator =
            Self { propagator, loops, order, projected: projected.len(), facts: 0, decisions: Vec::new(), work: 0 };
        enumerator.settle();
        enumerator
    }

    /// A copy that decides these `literals` alone. Its models are partial: one for each way to decide them that
    /// propagation does not refute.
    pub fn partial(&self, literals: &[Literal]) -> Self {
        let mut copy = Self { order: literals.to_vec(), projected: literals.len(), ..self.clone() };
        copy.restrict([]);
        copy
    }

    /// From now on, only the models in which the `literals` hold count.
    pub fn restrict(&mut self, literals: impl IntoIterator<Item = Literal>) {
        self.propagator.backtrack(self.facts);
        literals.into_iter().for_each(|literal| self.propagator.add_clause([literal]));
        self.settle();
    }

    fn settle(&mut self) {
        self.propagator.settle();
        let assignment = &self.propagator.assignment;
        self.facts = assignment.trail().len();
        self.projected = self.order[..self.projected].iter().filter(|&&literal| assignment.is_open(literal)).count();
        self.order.retain(|&literal| assignment.is_open(literal));
    }

    /// Some of what holds in every model with the `assumptions`. Gives nothing if that shows that there is none.
    pub fn consequences(&mut self, assumptions: impl IntoIterator<Item = Literal>) -> Option<&Assignment> {
        self.assume(assumptions).ok().map(|()| &self.propagator.assignment)
    }

    /// The assignments made since the start of the latest question.
    pub fn work(&self) -> usize {
        self.work
    }

    /// Visits each model with the `assumptions`, until `visit` breaks.
    pub fn models(
        &mut self,
        assumptions: impl IntoIterator<Item = Literal>,
        mut visit: impl FnMut(&Assignment) -> ControlFlow<()>,
    ) -> Result<(), TooHard> {
        let mut outcome = self.assume(assumptions);
        // The literals before this place in the order are assigned.
        let mut undecided = 0;
        while self.work <= MOST_WORK {
            let assignment = &self.propagator.assignment;
            let may_be_open = if outcome.is_ok() && !assignment.is_total() { &self.order[undecided..] } else { &[] };
            let literal = if let Some(skipped) = may_be_open.iter().position(|&next| assignment.is_open(next)) {
                undecided += skipped;
                self.decisions.push(Decision { in_order: undecided, on_trail: assignment.trail().len() });
                self.order[undecided]
            } else {
                if outcome.is_ok() {
                    if visit(assignment).is_break() {
                        return Ok(());
                    }
                    while self.decisions.pop_if(|decision| decision.in_order >= self.projected).is_some() {}
                }
                let Some(Decision { in_order, on_trail }) = self.decisions.pop() else { return Ok(()) };
                self.propagator.backtrack(on_trail);
                undecided = in_order;
                !self.order[undecided]
            };
            outcome = self.assign([literal]);
        }
        Err(TooHard)
    }

    fn assume(&mut self, assumptions: impl IntoIterator<Item = Literal>) -> Result<(), Conflict> {
        self.propagator.backtrack(self.facts);
        self.decisions.clear();
        self.work = 0;
        self.assign(assumptions)
    }

    /// Makes the `literals` true, with all that follows.
    #[inline]
    fn assign(&mut self, literals: impl IntoIterator<Item = Literal>) -> Result<(), Conflict> {
        let before = self.propagator.assignment.trail().len();
        let assigned = literals.into_iter().try_for_each(|literal| self.propagator.assignment.assign(literal));
        let outcome = assigned.and_then(|()| self.propagate());
        self.work += self.propagator.assignment.trail().len() - before;
        outcome
    }

    fn propagate(&mut self) -> Result<(), Conflict> {
        self.propagator.propagate()?;
        while self.loops.size() > 0 {
            self.work += self.loops.size();
            let before = self.propagator.assignment.trail().len();
            self.loops.falsify_unfounded(&mut self.propagator.assignment)?;
            if self.propagator.assignment.trail().len() == before {
                break;
            }
            self.propagator.propagate()?;
        }
        Ok(())
    }
}

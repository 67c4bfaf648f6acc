//! Plans by clingo, one length after another.

use actlang_lang::targets::asp::functional::{Mode, Timeline, Translation};

use super::Solver;
use super::answers::{self, Model, Reader};
use crate::base::{Answer, Failure, Found, Length, Observer, Plans, Request, Solution};
use crate::bounded::{BoundedSolver, SideProof, first_plans};
use crate::solvers::clingo::Clingo;
use crate::spaces::functional::reject_overflow;

pub(super) fn no_plan(length: Length) -> Solution {
    if length.bound().is_some() { Solution::none_within(length) } else { Solution::unsolvable() }
}

impl Solver<'_> {
    pub(super) fn plans(self, request: &Request, observer: &mut dyn Observer) -> Result<Solution, Failure> {
        let length = Length::asked(request, None);
        let whole = Translation::new(self.theory, Mode::Whole);
        // A rule by which a later state decides an earlier one cannot be ground step by step.
        let answer = if request.length.is_none() && self.theory.backward_rule().is_none() {
            first_plans(&mut Incremental::new(self, &whole, request)?, length.into(), observer)?
        } else {
            first_plans(&mut |steps| self.of_length(&whole, steps, request.limit), length.into(), observer)?
        };
        Ok(match answer {
            Answer::Plans(models) => {
                let plans = answers::plans(self.program, self.theory, &models);
                Found::Plans(Plans { shortest: request.length.is_none(), ..plans }).into()
            }
            Answer::Unsolvable => no_plan(Length::Shortest(None)),
            Answer::NoneWithinBound => no_plan(length),
        })
    }

    /// Grounds the program afresh for this one length.
    fn of_length(self, whole: &Translation, length: u32, limit: usize) -> Result<Vec<Model>, Failure> {
        let options: &[&str] = if whole.needs_projection() { &["--project"] } else { &[] };
        let mut clingo = Clingo::grounded(&whole.encoding(self.program, Timeline::Exactly(length)).text, options)?;
        reject_overflow(self.program, &mut clingo)?;
        let reader = Reader::new(self.theory);
        clingo.models(limit, |symbols| reader.model(symbols, length))
    }
}

/// clingo on the incremental encoding, which keeps what it has ground and learnt from one length to the next.
struct Incremental<'a> {
    solver: Solver<'a>,
    whole: &'a Translation<'a>,
    request: &'a Request,
    clingo: Clingo,
    reader: Reader<'a>,
}

impl<'a> Incremental<'a> {
    fn new(solver: Solver<'a>, whole: &'a Translation<'a>, request: &'a Request) -> Result<Self, Failure> {
        let clingo = Clingo::new(&solver.text(Mode::Incremental, Timeline::Exactly(0)), &[])?;
        Ok(Self { solver, whole, request, clingo, reader: Reader::new(solver.theory) })
    }
}

impl BoundedSolver for Incremental<'_> {
    type Plan = Model;

    fn side_proof(&mut self, length: u32) -> Result<SideProof<Model>, Failure> {
        if length == 0 || self.request.max_length.is_some() {
            return Ok(SideProof::Nothing);
        }
        let atoms = self.clingo.control().symbolic_atoms()?.size()?;
        let is_proved = self.solver.rules_out_longer_plans(self.whole, length - 1, atoms)?;
        Ok(if is_proved { SideProof::Answer(Answer::Unsolvable) } else { SideProof::Nothing })
    }

    fn extend_to(&mut self, length: u32) -> Result<bool, Failure> {
        let is_consistent = self.clingo.extend_to(length)?;
        reject_overflow(self.solver.program, &mut self.clingo)?;
        Ok(is_consistent)
    }

    fn plans(&mut self, length: u32) -> Result<Vec<Model>, Failure> {
        // Without projection one plan could come several times, so then this encoding only finds the length.
        let limit = if self.whole.needs_projection() { 1 } else { self.request.limit };
        let models = self.clingo.models(limit, |symbols| self.reader.model(symbols, length))?;
        if limit < self.request.limit && !models.is_empty() {
            return self.solver.of_length(self.whole, length, self.request.limit);
        }
        Ok(models)
    }
}

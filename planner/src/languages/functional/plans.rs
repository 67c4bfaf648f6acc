//! Plans, by trying one length after another.

use actlang_lang::functional::asp::{Mode, Timeline, Translation};

use super::Solver;
use super::answers::{self, Answer, Reader};
use crate::base::{Failure, Found, Length, Observer, Plans, Progress, Request, Solution};
use crate::solvers::clingo::Clingo;

pub(super) fn no_plan(length: Length) -> Solution {
    let found = if length.bound().is_some() { Found::NoneWithinBound } else { Found::Unsolvable };
    Solution::from(found).saying(format!("there is no plan of {length}"))
}

impl Solver<'_> {
    pub(super) fn plans(self, request: &Request, observer: &mut dyn Observer) -> Result<Solution, Failure> {
        let found = |answers: Vec<Answer>, length| {
            let plans = answers::plans(self.program, self.theory, &answers, length);
            Ok(Found::Plans(Plans { shortest: request.length.is_none(), ..plans }).into())
        };
        let whole = Translation::new(self.theory, Mode::Whole);
        if let Some(length) = request.length {
            let answers = self.of_length(&whole, length, request.limit)?;
            if answers.is_empty() {
                return Ok(no_plan(Length::Exactly(length)));
            }
            return found(answers, length);
        }

        let is_forward = self.theory.backward_rule().is_none();
        let text = is_forward.then(|| self.text(Mode::Incremental, Timeline::Exactly(0)));
        let mut incremental = text.map(|text| Clingo::new(&text, &[])).transpose()?;
        let limit = if whole.needs_projection() { 1 } else { request.limit };
        let (reader, bound) = (Reader::new(self.theory), request.max_length.unwrap_or(u32::MAX));
        for length in 0..=bound {
            observer.progress(Progress { lower_bound: length, states: 0 });
            let Some(clingo) = &mut incremental else {
                match self.of_length(&whole, length, request.limit)? {
                    answers if answers.is_empty() => continue,
                    answers => return found(answers, length),
                }
            };
            let is_consistent = clingo.extend_to(length)?;
            self.reject_overflow(clingo)?;
            let answers = if is_consistent {
                clingo.models(limit, |symbols| reader.answer(symbols, length))?
            } else {
                Vec::new()
            };
            if !answers.is_empty() {
                return found(
                    if limit < request.limit { self.of_length(&whole, length, request.limit)? } else { answers },
                    length,
                );
            }
            let atoms = clingo.control().symbolic_atoms()?.size()?;
            if !is_consistent || request.max_length.is_none() && self.is_exhausted(&whole, length, atoms)? {
                return Ok(no_plan(Length::Shortest(None)));
            }
        }
        Ok(no_plan(Length::Shortest(Some(bound))))
    }

    fn of_length(self, whole: &Translation, length: u32, limit: usize) -> Result<Vec<Answer>, Failure> {
        let options: &[&str] = if whole.needs_projection() { &["--project"] } else { &[] };
        let mut clingo = Clingo::grounded(&whole.encoding(self.program, Timeline::Exactly(length)).text, options)?;
        self.reject_overflow(&mut clingo)?;
        let reader = Reader::new(self.theory);
        clingo.models(limit, |symbols| reader.answer(symbols, length))
    }
}

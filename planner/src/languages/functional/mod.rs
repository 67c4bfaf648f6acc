//! Models and plans of the functional language, by clingo, or by a search over states that clingo builds.

mod answers;
mod debug;
mod engine;
mod exhaustion;
mod faults;
mod plans;
mod replay;
mod verification;

use actlang_lang::encoding::Refusal;
use actlang_lang::ide::Inquiry;
use actlang_lang::targets::asp::functional::{Mode, Timeline, Translation};
use actlang_lang::theories::functional::Theory;
use actlang_lang::{Program, StatementId};

use super::Backend;
use crate::base::{Engine, Failure, Found, Models, Observer, Solution, Task};
use crate::bounded::verification::{Reachability, Verifier};
use crate::debug::Debugging;
use crate::solvers::clingo::Clingo;
use crate::spaces::functional::reject_overflow;

pub(crate) const BACKEND: &dyn Backend = &Functional;

struct Functional;

/// Its methods are spread over the files of this folder, one for each way of answering.
#[derive(Clone, Copy)]
struct Solver<'a> {
    program: &'a Program,
    theory: &'a Theory,
}

impl Backend for Functional {
    fn engines(&self, task: Task) -> Vec<Engine> {
        let theory: &Theory = task.theory();
        let is_plan = task.request.inquiry == Inquiry::Plan && theory.has_time();
        if is_plan && engine::refusal(theory, task.request).is_none() {
            vec![Engine::Asp, Engine::Search]
        } else {
            vec![Engine::Asp]
        }
    }

    fn solve(&self, task: Task, engine: Engine, observer: &mut dyn Observer) -> Result<Solution, Failure> {
        let solver = Solver { program: task.program, theory: task.theory() };
        let reason = match (task.request.inquiry, solver.theory.has_time()) {
            (Inquiry::Plan, true) if engine == Engine::Search => {
                return debug::keep_chosen(task, solver.search(task.request, observer)?);
            }
            (Inquiry::Models, false) if engine == Engine::Search => {
                "the search finds plans, not models; use `--engine asp`"
            }
            _ if engine == Engine::Smt => "the functional language has no translation to SMT; use `--engine asp`",
            (Inquiry::Models, false) => return solver.models(task.request.limit),
            (Inquiry::Plan, true) => return debug::keep_chosen(task, solver.plans(task.request, observer)?),
            (Inquiry::Models, true) => "a program with time has plans, not models; use `actlang plan`",
            (Inquiry::Plan, false) => "a program without time has models, not plans; use `actlang models`",
            (Inquiry::Query, _) => "the functional language has no queries; use `actlang models` or `actlang plan`",
        };
        Err(Refusal::new(reason).into())
    }

    fn verify(
        &self,
        task: Task,
        source: StatementId,
        verifier: Verifier,
        observer: &mut dyn Observer,
    ) -> Result<Reachability, Failure> {
        verification::verify(task, source, verifier, observer)
    }

    fn debug(&self, task: Task, debugging: &Debugging, observer: &mut dyn Observer) -> Result<Solution, Failure> {
        debug::answer(task, debugging, observer)
    }
}

impl Solver<'_> {
    fn models(self, limit: usize) -> Result<Solution, Failure> {
        let mut clingo = Clingo::grounded(&self.text(Mode::Whole, Timeline::Exactly(0)), &[])?;
        reject_overflow(self.program, &mut clingo)?;
        let reader = answers::Reader::new(self.theory);
        let models = clingo.models(limit, |symbols| Ok(answers::valuation(self.theory, &reader.model(symbols, 0)?)))?;
        if models.is_empty() {
            let reasons = self.faults_of_model()?;
            return Ok(Solution { reasons, ..Solution::from(Found::NoModels).saying("there is no model") });
        }
        Ok(Found::Models(Models { models, ..Models::default() }).into())
    }

    fn text(self, mode: Mode, timeline: Timeline) -> String {
        Translation::new(self.theory, mode).encoding(self.program, timeline).text
    }
}

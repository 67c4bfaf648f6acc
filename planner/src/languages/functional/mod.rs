//! Models and plans of the functional language, by clingo, or by a search over states that clingo builds.

mod answers;
mod debug;
mod exhaustion;
mod faults;
mod plans;
mod replay;
mod search;
mod space;

use actlang_lang::diagnostic::{Code, Diagnostic};
use actlang_lang::encoding::Refusal;
use actlang_lang::functional::asp::{Mode, Timeline, Translation};
use actlang_lang::functional::theory::{LARGEST, Theory};
use actlang_lang::ide::Inquiry;
use actlang_lang::wording::grouped;
use actlang_lang::{Program, StatementId};

use super::Backend;
use crate::base::{Engine, Failure, Found, Models, Observer, Solution, Task};
use crate::debug::Debugging;
use crate::solvers::clingo::Clingo;

pub(crate) const BACKEND: &dyn Backend = &Functional;

struct Functional;

#[derive(Clone, Copy)]
struct Solver<'a> {
    program: &'a Program,
    theory: &'a Theory,
}

impl Backend for Functional {
    fn engines(&self, task: Task) -> Vec<Engine> {
        let theory: &Theory = task.theory();
        let is_plan = task.request.inquiry == Inquiry::Plan && theory.has_time();
        if is_plan && search::refusal(theory, task.request).is_none() {
            vec![Engine::Asp, Engine::Search]
        } else {
            vec![Engine::Asp]
        }
    }

    fn solve(&self, task: Task, engine: Engine, observer: &mut dyn Observer) -> Result<Solution, Failure> {
        let solver = Solver { program: task.program, theory: task.theory() };
        let reason = match (task.request.inquiry, solver.theory.has_time()) {
            (Inquiry::Plan, true) if engine == Engine::Search => return solver.search(task.request, observer),
            (Inquiry::Models, false) if engine == Engine::Search => {
                "the search finds plans, not models; use `--engine asp`"
            }
            _ if engine == Engine::Smt => "the functional language has no translation to SMT; use `--engine asp`",
            (Inquiry::Models, false) => return solver.models(task.request.limit),
            (Inquiry::Plan, true) => return solver.plans(task.request, observer),
            (Inquiry::Models, true) => "a program with time has plans, not models; use `actlang plan`",
            (Inquiry::Plan, false) => "a program without time has models, not plans; use `actlang models`",
            (Inquiry::Query, _) => "the functional language has no queries; use `actlang models` or `actlang plan`",
        };
        Err(Refusal::new(reason).into())
    }

    fn debug(&self, task: Task, debugging: &Debugging, observer: &mut dyn Observer) -> Result<Solution, Failure> {
        debug::answer(task, debugging, observer)
    }
}

/// Whether the last search came to its end, and did not stop at a limit.
fn is_complete(clingo: &mut Clingo) -> Result<bool, Failure> {
    let statistics = clingo.control().statistics()?;
    let summary = statistics.map_at(statistics.root()?, "summary")?;
    Ok(statistics.value_get(statistics.map_at(summary, "exhausted")?)? > 0.0)
}

impl Solver<'_> {
    fn models(self, limit: usize) -> Result<Solution, Failure> {
        let mut clingo = Clingo::grounded(&self.text(Mode::Whole, Timeline::Exactly(0)), &[])?;
        self.reject_overflow(&mut clingo)?;
        let reader = answers::Reader::new(self.theory);
        let models =
            clingo.models(limit, |symbols| Ok(answers::valuation(self.theory, &reader.answer(symbols, 0)?)))?;
        if models.is_empty() {
            let reasons = self.faults_of_model()?;
            return Ok(Solution { reasons, ..Solution::from(Found::NoModels).saying("there is no model") });
        }
        Ok(Found::Models(Models { models, ..Models::default() }).into())
    }

    fn text(self, mode: Mode, timeline: Timeline) -> String {
        Translation::new(self.theory, mode).encoding(self.program, timeline).text
    }

    /// The first statement in which, by what is ground so far, an integer may wrap.
    fn overflow(self, clingo: &mut Clingo) -> Result<Option<StatementId>, Failure> {
        let signature = clingo::Signature::new("overflow", 1, true)?;
        let atoms = clingo.control().symbolic_atoms()?.iter_with_signature(signature)?;
        let statements = atoms.filter_map(|atom| atom.symbol().ok()?.arguments().ok()?.first()?.number().ok());
        Ok(statements.min().map(|statement| StatementId(statement as u32)))
    }

    fn reject_overflow(self, clingo: &mut Clingo) -> Result<(), Failure> {
        let Some(statement) = self.overflow(clingo)? else { return Ok(()) };
        let message = format!("the arithmetic here can pass ±{}, the largest integer", grouped(LARGEST as usize));
        Err(Failure::Invalid(Box::new(Diagnostic::new(Code::IntegerOverflow, self.program.span(statement), message))))
    }
}

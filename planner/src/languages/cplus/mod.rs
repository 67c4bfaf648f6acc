//! C+, BC, BC+ and ASPMT. Both engines solve the completion: clingo if it is finite, and Z3 in any case.

mod answers;
mod debug;
mod lengths;
mod planning;
mod query;
mod self_support;

use actlang_lang::Language;
use actlang_lang::encoding::Refusal;
use actlang_lang::ide::Inquiry;
use actlang_lang::languages::cplus::{CausalTheory, Query};
use actlang_lang::theories::causal::{Fault, Violation};
use actlang_lang::theories::formulas::Valuation;

use super::Backend;
use crate::base::{Answer, Engine, Failure, Found, Observer, Solution, Task};
use crate::bounded::{Lengths, SystemSolver, first_plans};
use crate::debug::Debugging;
use planning::Planner;

pub(crate) const BACKEND: &dyn Backend = &Causal;

struct Causal;

impl Backend for Causal {
    fn engines(&self, task: Task) -> Vec<Engine> {
        vec![if task.theory::<CausalTheory>().numeric_constant().is_some() { Engine::Smt } else { Engine::Asp }]
    }

    fn debug(&self, task: Task, debugging: &Debugging, observer: &mut dyn Observer) -> Result<Solution, Failure> {
        debug::answer(task, debugging, observer)
    }

    fn solve(&self, task: Task, engine: Engine, observer: &mut dyn Observer) -> Result<Solution, Failure> {
        let theory: &CausalTheory = task.theory();
        if let Some(first) = theory.lacking.first() {
            return Err(Failure::Invalid(Box::new(first.clone())));
        }
        let query = query_of(task, theory)?;
        let wants_models = task.request.inquiry == Inquiry::Models;
        let lengths =
            if wants_models { Lengths { shortest: 0, longest: Some(0) } } else { lengths::asked(task.request, query) };
        let mut planner = Planner::new(task, query, lengths, engine, observer)?;
        let Answer::Plans(histories) = first_plans(&mut planner, lengths, observer)? else {
            return Ok(match (lengths.shortest, lengths.longest) {
                _ if wants_models => Solution::from(Found::NoModels).saying("there is no model"),
                (0, None) => Solution::from(Found::Unsolvable).saying("there is no plan of any length"),
                _ => Solution::from(Found::NoneWithinBound)
                    .saying(format!("there is no plan of {}", lengths::in_words(lengths))),
            });
        };

        let Planner { solver: SystemSolver { system, .. }, goal, length, .. } = &planner;
        let found = match wants_models {
            true => Found::Models(answers::models(theory, &histories)),
            false => Found::Plans(answers::plans(task, system, *goal, &histories, *length, lengths.shortest == 0)),
        };
        let has_reals = system.variables.iter().any(|variable| variable.is_real() && !variable.is_auxiliary);
        let is_partial = task.request.limit > histories.len() && has_reals;
        let message = is_partial.then(|| "answers that differ only in real values count as one".to_owned());
        let message = message.or_else(|| self_support::caveat(task, &histories[0], *length));
        Ok(Solution { message, ..found.into() })
    }
}

fn query_of<'a>(Task { program, request, .. }: Task, theory: &'a CausalTheory) -> Result<Option<&'a Query>, Refusal> {
    match (program.language, request.inquiry) {
        (Language::Aspmt, Inquiry::Models) => Ok(None),
        (Language::Aspmt, _) => {
            Err(Refusal::new("an ASPMT program has models, not plans or queries; use `actlang models`"))
        }
        (_, Inquiry::Models) if !theory.has_time() => Ok(None),
        (_, Inquiry::Plan) => match theory.query(request.query.as_deref())? {
            None if request.length.is_none() => {
                Err(Refusal::new("there is no `:- query`; add one, or ask for any history with `--length`"))
            }
            query => Ok(query),
        },
        (language, _) => Err(Refusal::new(format!(
            "a {} description answers its queries with plans; use `actlang plan`",
            language.title()
        ))),
    }
}

/// Checks what a solver found against the laws themselves.
fn replay(task: Task, history: &Valuation, length: u32) -> Result<(), Failure> {
    let theory: &CausalTheory = task.theory();
    theory.description().replay(history, length).map_err(|Violation { state, fault }| {
        let what = match fault {
            Fault::Broken(law) => format!("{} fails", task.program.place(task.program.span(law))),
            Fault::Uncaused(constant) => format!("the value of `{}` has no cause", theory.constants[constant].name),
        };
        Failure::Unsound(format!("in state {state}, {what}"))
    })
}

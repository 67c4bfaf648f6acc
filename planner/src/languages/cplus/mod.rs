//! The engines for C+ and ASPMT: both solve the completion, clingo if it is finite and Z3 in any case.

mod answers;
mod debug;
mod lengths;

use std::time::Instant;

use actlang_lang::cplus::{CausalTheory, Query};
use actlang_lang::encoding::Refusal;
use actlang_lang::ide::Inquiry;
use actlang_lang::smt::{Evaluation, NodeId, System, Valuation, When};
use actlang_lang::{Budget, Language, Program};

use super::Backend;
use crate::base::{Engine, Failure, Found, Observer, Progress, Solution, Task};
use crate::debug::Debugging;
use crate::solvers::unrolling::Unrolling;
use crate::solvers::z3::Z3;
use lengths::Lengths;

pub(crate) const BACKEND: &dyn Backend = &Causal;

/// The length at which the states are first searched. Most plans are shorter.
const FIRST_SEARCH: u32 = 32;
/// A search of the states gets the time spent so far, divided by this.
const SEARCH_SHARE: u32 = 4;

struct Causal;

enum Solver {
    Asp(Unrolling),
    Smt(Z3),
}

impl Backend for Causal {
    fn engines(&self, task: Task) -> Vec<Engine> {
        vec![if task.theory::<CausalTheory>().numeric_constant().is_some() { Engine::Smt } else { Engine::Asp }]
    }

    fn debug(&self, task: Task, debugging: &Debugging, observer: &mut dyn Observer) -> Result<Solution, Failure> {
        debug::answer(task, debugging, observer)
    }

    fn solve(&self, task: Task, engine: Engine, observer: &mut dyn Observer) -> Result<Solution, Failure> {
        let (theory, Task { program, request, .. }) = (task.theory::<CausalTheory>(), task);
        if let Some(first) = theory.lacking.first() {
            return Err(Failure::Invalid(Box::new(first.clone())));
        }
        let query = query_of(task, theory)?;
        let lengths = match request.inquiry {
            Inquiry::Models => Lengths { shortest: 0, longest: Some(0) },
            _ => Lengths::asked(request, query),
        };
        let Lengths { shortest, longest } = lengths;
        let mut solver = match engine {
            Engine::Search => {
                return Err(Refusal::new(format!(
                    "the state search does not take {}; use `asp` or `smt`",
                    program.language.title()
                ))
                .into());
            }
            Engine::Asp => {
                theory.refuse_numeric().map_err(Failure::from).and_then(|()| Unrolling::new()).map(Solver::Asp)?
            }
            Engine::Smt => Solver::Smt(Z3::start(request, observer)?),
        };
        let mut system = theory.completion();
        let (laws, budget) = (system.assertions.len(), Budget::of_steps(request.evaluation_steps));
        let (began, may_be_endless) =
            (Instant::now(), longest.is_none() && theory.numeric_constant().is_none() && theory.has_time());
        let unsolvable = || Solution::from(Found::Unsolvable).saying("there is no plan of any length");
        for length in shortest..=longest.unwrap_or(u32::MAX) {
            // No number of lengths shows that there is no plan, so now and then a search of the states has a turn.
            if may_be_endless
                && length >= FIRST_SEARCH
                && length.is_power_of_two()
                && debug::is_unsolvable(task, began.elapsed() / SEARCH_SHARE)?
            {
                return Ok(unsolvable());
            }
            if shortest == 0 {
                observer.progress(Progress { lower_bound: length, states: 0 });
            }
            let goal = query
                .map_or(Ok(NodeId::TRUE), |query| theory.goal(program, query, length, &mut system.nodes, &budget))
                .map_err(Failure::Invalid)?;
            system.assertions.truncate(laws);
            if let Solver::Asp(unrolling) = &mut solver
                && !unrolling.extend_to(&system, length)?
            {
                break;
            }
            system.assert(When::At(0), goal, query.map(|query| query.source));
            let models = match &mut solver {
                Solver::Asp(unrolling) => unrolling.models(&system, goal, request.limit)?,
                Solver::Smt(z3) => z3.models(&system, length, request.limit)?,
            };
            models.iter().try_for_each(|model| replay(program, &system, model, length))?;
            if !models.is_empty() {
                let found = match request.inquiry {
                    Inquiry::Models => Found::Models(answers::models(theory, &models)),
                    _ => Found::Plans(answers::plans(task, &system, goal, &models, length, shortest == 0)),
                };
                let has_reals = system.variables.iter().any(|variable| variable.is_real() && !variable.is_auxiliary);
                let is_partial = request.limit > models.len() && has_reals;
                let message = is_partial.then(|| "answers that differ only in real values count as one".to_owned());
                return Ok(Solution { message, ..found.into() });
            }
        }
        Ok(match (shortest, longest) {
            _ if request.inquiry == Inquiry::Models => Solution::from(Found::NoModels).saying("there is no model"),
            (0, None) => unsolvable(),
            _ => Solution::from(Found::NoneWithinBound).saying(format!("there is no plan of {lengths}")),
        })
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
        _ => Err(Refusal::new("a C+ description answers its queries with plans; use `actlang plan`")),
    }
}

/// Checks a model against the completion and the query.
fn replay(program: &Program, system: &System, model: &Valuation, length: u32) -> Result<(), Failure> {
    Evaluation::new(system, model).violation(length).map_or(Ok(()), |(assertion, state)| {
        let what = assertion
            .source
            .map_or("a value has no cause".into(), |law| format!("{} fails", program.place(program.span(law))));
        Err(Failure::Unsound(format!("in state {state}, {what}")))
    })
}

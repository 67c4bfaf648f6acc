//! C+, BC, BC+ and ASPMT. All engines solve the completion: the search and clingo if it is finite, and Z3 in any case.

mod answers;
mod conditions;
mod debug;
mod histories;
mod lengths;
mod planning;
mod real_models;
mod search;
mod self_support;
mod verification;

use actlang_lang::encoding::Refusal;
use actlang_lang::ide::Inquiry;
use actlang_lang::languages::cplus::{CausalTheory, Query};
use actlang_lang::{Language, StatementId};

use super::Backend;
use crate::base::{Engine, Failure, Found, Models, Observer, Solution, Task};
use crate::bounded::Lengths;
use crate::bounded::verification::{Reachability, Verifier};
use crate::debug::Debugging;
use histories::{Histories, replay};

pub(crate) const BACKEND: &dyn Backend = &Causal;

struct Causal;

impl Backend for Causal {
    fn engines(&self, task: Task) -> Vec<Engine> {
        match task.request.inquiry {
            _ if task.theory::<CausalTheory>().numeric_constant().is_some() => vec![Engine::Smt],
            Inquiry::Plan => vec![Engine::Search, Engine::Asp],
            _ => vec![Engine::Asp],
        }
    }

    /// Z3 may never answer a step case that is not linear, so another Z3 only looks for a witness.
    fn verifiers(&self, task: Task) -> Vec<Verifier> {
        match task.theory::<CausalTheory>().numeric_constant() {
            Some(_) => [false, true].map(|tries_induction| Verifier { engine: Engine::Smt, tries_induction }).into(),
            None => [Engine::Search, Engine::Asp].map(Verifier::of).into(),
        }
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

    fn solve(&self, task: Task, engine: Engine, observer: &mut dyn Observer) -> Result<Solution, Failure> {
        let theory: &CausalTheory = task.theory();
        if let Some(first) = theory.lacking.first() {
            return Err(Failure::Invalid(Box::new(first.clone())));
        }
        let query = query_of(task, theory)?;
        let wants_models = task.request.inquiry == Inquiry::Models;
        let lengths =
            if wants_models { Lengths { shortest: 0, longest: Some(0) } } else { lengths::asked(task.request, query) };
        let histories = match engine {
            Engine::Search => search::histories(task, query, lengths, observer)?,
            Engine::Asp | Engine::Smt => planning::histories(task, query, lengths, engine, observer)?,
        };
        let Some(histories) = histories else {
            return Ok(match (lengths.shortest, lengths.longest) {
                _ if wants_models => Solution::from(Found::NoModels).saying("there is no model"),
                (0, None) => Solution::unsolvable(),
                _ => Solution::none_within(lengths::in_words(lengths)),
            });
        };

        let has_reals = histories.system.variables.iter().any(|variable| variable.is_real() && !variable.is_auxiliary);
        let is_partial = task.request.limit > histories.all.len() && has_reals;
        let counts_reals = is_partial && wants_models && task.request.is_for_expectation;
        let may_be_more = counts_reals && real_models::may_differ(task, observer)?;
        let mut found = match wants_models {
            true => Found::Models(Models { may_be_more, ..answers::models(theory, &histories.all) }),
            false => Found::Plans(histories.plans(task, lengths.shortest == 0)),
        };
        debug::keep_chosen(task, &mut found)?;
        let message =
            (is_partial && !counts_reals).then(|| "answers that differ only in real values count as one".to_owned());
        let message = message.or_else(|| self_support::caveat(task, &histories.all[0], histories.length));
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

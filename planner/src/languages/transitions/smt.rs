//! The engine that runs Z3 on the SMT encoding.

use actlang_lang::targets::smt::system_of_transitions;
use actlang_lang::theories::formulas::{Reading, Valuation};
use actlang_lang::theories::transitions::{ActionId, Theory, Trajectory};
use itertools::Itertools;

use super::Solver;
use crate::base::{Answer, Failure, Observer, Question};
use crate::bounded::first_plans;
use crate::solvers::z3::Z3;

pub fn plan(
    solver: Solver,
    theory: &Theory,
    question: Question,
    observer: &mut dyn Observer,
) -> Result<Answer, Failure> {
    let system = system_of_transitions(theory);
    let mut z3 = Z3::start(solver.request, observer)?;
    let mut plans_of_length = |length: u32| {
        let models = z3.models(&system, length, question.limit)?;
        models.iter().map(|model| trajectory(theory, model, length as usize)).collect()
    };
    first_plans(&mut plans_of_length, question.length.into(), observer)
}

/// The first variables of the `model` are the fluents, and the next the actions.
pub fn trajectory(theory: &Theory, model: &Valuation, length: usize) -> Result<Trajectory, Failure> {
    let (fluents, actions) = model[..theory.fluents.len() + theory.actions.len()].split_at(theory.fluents.len());
    let value = |reading| match reading {
        Reading::Position(position) => Ok(position as i64),
        Reading::Integer(value) => Ok(value),
        Reading::Real(_) => Err(Failure::Unsound("a fluent is no integer".into())),
    };
    let action = |step: usize| {
        let done = actions.iter().positions(|action| action[step] == Reading::Position(1)).exactly_one();
        done.map(|action| ActionId(action as u32)).map_err(|_| Failure::Unsound("a step has not one action".into()))
    };
    Ok(Trajectory {
        states: (0..=length)
            .map(|state| fluents.iter().map(|fluent| value(fluent[state])).try_collect())
            .try_collect()?,
        actions: (0..length).map(action).try_collect()?,
    })
}

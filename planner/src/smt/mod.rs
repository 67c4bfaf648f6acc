//! The engine that runs Z3 on the SMT encoding.

mod answer;
mod z3;

use actlang_lang::smt::{Reading, Script, System, Valuation, system_of_transitions};
use actlang_lang::theory::{ActionId, Theory, Trajectory};
use itertools::Itertools;

pub use z3::Z3;

use crate::transitions::Solver;
use crate::{Answer, Failure, Length, Observer, Progress, Question};

impl Z3 {
    /// Up to `limit` models of a system with `length` steps. They differ in variables that are neither auxiliary nor real.
    pub fn models(&mut self, system: &System, length: u32, limit: usize) -> Result<Vec<Valuation>, Failure> {
        let mut script = Script::new(system, length)?;
        self.begin(script.problem());
        let times = |variable: usize| system.variables[variable].life.times(length);
        let slots = (0..system.variables.len())
            .flat_map(|variable| times(variable).map(move |time| (variable, time)))
            .collect_vec();
        let names = slots.iter().map(|&(variable, time)| script.name(variable, time)).collect_vec();
        let mut models = Vec::new();
        while models.len() < limit && self.is_satisfiable()? {
            let (mut model, mut facts) = (vec![Vec::new(); system.variables.len()], String::new());
            for (&(variable, time), text) in slots.iter().zip(self.values(&names)?) {
                let unreadable = || {
                    Failure::Solver(format!(
                        "Z3 gave `{}` a value that cannot be read: {text}",
                        system.variables[variable].name
                    ))
                };
                let reading = script.reading(variable, &text).ok_or_else(unreadable)?;
                model[variable].push(reading);
                facts.extend(
                    script
                        .has(variable, time, reading)
                        .filter(|_| !system.variables[variable].is_auxiliary)
                        .map(|fact| fact + " "),
                );
            }
            models.push(model);
            self.send(format!("(assert (not (and {facts}true)))\n"));
        }
        Ok(models)
    }
}

pub fn plan_transitions(
    solver: Solver,
    theory: &Theory,
    question: Question,
    observer: &mut dyn Observer,
) -> Result<Answer, Failure> {
    let (system, mut z3) = (system_of_transitions(theory), Z3::start(solver.request, observer)?);
    let lengths = match question.length {
        Length::Exactly(length) => length..=length,
        Length::Shortest(bound) => 0..=bound.unwrap_or(u32::MAX),
    };
    for length in lengths {
        if matches!(question.length, Length::Shortest(_)) {
            observer.progress(Progress { lower_bound: length, states: 0 });
        }
        let models = z3.models(&system, length, question.limit)?;
        if !models.is_empty() {
            return models
                .iter()
                .map(|model| trajectory(theory, model, length as usize))
                .try_collect()
                .map(Answer::Plans);
        }
    }
    Ok(Answer::NoneWithinBound)
}

fn trajectory(theory: &Theory, model: &Valuation, length: usize) -> Result<Trajectory, Failure> {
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

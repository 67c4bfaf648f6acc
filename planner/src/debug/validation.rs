//! Replays a plan that the user wrote or saved.

use actlang_lang::wording::{count, grouped_signed};
use itertools::Itertools;

use super::following::{Following, step_name};
use super::{Run, Script, TransitionSystem, Validation};
use crate::base::{Failure, Found, Remark, Solution};

const MOST_CAUSES_NAMED: usize = 3;

/// A saved plan's states are not read: its steps may still work after the domain has changed.
pub fn validate<D: TransitionSystem>(system: &D, script: &Script) -> Result<Solution, Failure> {
    let following = Following::new(system, script, &[])?;
    let Some(success) = following.success(system)? else { return failure(system, &following) };
    let mut failing = following.stuck.clone();
    for run in &following.runs {
        if failing.is_none() && !system.unmet(run)?.is_empty() {
            failing = Some(run.clone());
        }
    }
    let trajectory = system.show(&[success]);
    let cost = trajectory.cost.map(|cost| format!(", at a cost of {}", grouped_signed(cost)));
    let steps = count(following.steps.len(), "step") + &cost.unwrap_or_default();
    let mut validation = Validation { is_valid: true, trajectory: Some(trajectory), ..Validation::default() };
    let (message, reasons) = match failing {
        Some(run) => {
            let (how, reasons) = fault(system, &following, &run)?;
            (validation.always, validation.counterexample) = (Some(false), Some(system.show(&[run])));
            (format!("the plan can reach the goal in {steps}, but does not always: it may be that {how}"), reasons)
        }
        None if following.is_exhaustive => {
            validation.always = Some(true);
            (format!("the plan is valid: it always reaches the goal, in {steps}"), Vec::new())
        }
        None => {
            let doubt = "it has too many trajectories to tell whether it always does";
            (format!("the plan can reach the goal in {steps}; {doubt}"), Vec::new())
        }
    };
    Ok(validation.because(message, reasons))
}

/// Of steps that cannot all be done, or that never end in the goal.
pub fn failure<D: TransitionSystem>(system: &D, following: &Following<D>) -> Result<Solution, Failure> {
    let Some(mut run) = following.runs.first() else {
        return Ok(Validation::default().because("there is no initial state", system.why_no_start()?));
    };
    for other in following.runs.iter().filter(|_| following.is_complete()) {
        if system.unmet(other)?.len() < system.unmet(run)?.len() {
            run = other;
        }
    }
    let (how, reasons) = fault(system, following, run)?;
    let validation = Validation {
        step: (!following.is_complete()).then_some(run.steps.len() + 1),
        trajectory: Some(system.show(std::slice::from_ref(run))),
        ..Validation::default()
    };
    Ok(validation.because(how, reasons))
}

impl Validation {
    pub(crate) fn because(self, headline: impl Into<String>, reasons: Vec<Remark>) -> Solution {
        let headline = headline.into();
        let causes = reasons.iter().take(MOST_CAUSES_NAMED).map(|reason| &reason.message).join("; ");
        let message = [&headline, &causes].into_iter().filter(|part| !part.is_empty()).join(": ");
        Solution { reasons, ..Solution::from(Found::Validation(Self { headline, ..self })).saying(message) }
    }
}

fn fault<D: TransitionSystem>(
    system: &D,
    following: &Following<D>,
    run: &Run<D>,
) -> Result<(String, Vec<Remark>), Failure> {
    if let Some(step) = following.steps.get(run.steps.len()) {
        let number = run.steps.len() + 1;
        let name = step_name(system, step);
        return Ok((format!("step {number}, `{name}`, cannot be done"), system.obstacles(run, step)?));
    }
    let unmet = system.unmet(run)?.into_iter().map(|goal| &system.goals()[goal]);
    let reasons = unmet.map(|goal| Remark::at(goal.span, format!("the goal `{}` does not hold", goal.name)));
    Ok(("every step can be done, but the goal is not reached".to_owned(), reasons.collect()))
}

//! The goals that each state of a trajectory leaves unmet.

use super::following::Following;
use super::validation::failure;
use super::{Run, Script, TransitionSystem};
use crate::base::{Failure, Found, RemainingGoals, Remark, Solution};

pub fn answer<D: TransitionSystem>(system: &D, script: &Script) -> Result<Solution, Failure> {
    let following = Following::new(system, script, &script.states)?;
    if !following.is_complete() {
        return failure(system, &following);
    }
    let whole = &following.runs[0];
    let mut run = Run::from(whole.states[0].clone());
    let mut unmet = vec![system.unmet(&run)?];
    for (step, state) in whole.steps.iter().zip(&whole.states[1..]) {
        run = run.then(step.clone(), state.clone());
        unmet.push(system.unmet(&run)?);
    }
    let goals = system.goals().iter().map(|goal| Remark::at(goal.span, &goal.name)).collect();
    Ok(Found::RemainingGoals(RemainingGoals { goals, unmet }).into())
}

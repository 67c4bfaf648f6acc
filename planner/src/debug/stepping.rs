//! Questions about the state that some steps lead to.

use actlang_lang::diagnostic::{Code, Diagnostic};
use actlang_lang::wording::{abridged, count, nearest};
use itertools::Itertools;

use super::following::Following;
use super::script::spaceless;
use super::validation::failure;
use super::{Run, Script, TransitionSystem};
use crate::base::{Answer, Failure, Found, Length, Plans, Solution};

pub fn why<D: TransitionSystem>(
    system: &D,
    script: &Script,
    name: &str,
    state: Option<usize>,
) -> Result<Solution, Failure> {
    let key = |name| spaceless(&D::NOTATION.read(name));
    let Some(fluent) = system.fluents().iter().position(|fluent| key(&fluent.name) == key(name)) else {
        let mut error =
            Diagnostic::unlocated(Code::InvalidOption, format!("`{}` is not a fluent of the domain", abridged(name)));
        error.help = nearest(name, system.fluents(), |fluent| &fluent.name)
            .map(|meant| format!("did you mean `{}`?", meant.name));
        return Err(Failure::Invalid(Box::new(error)));
    };
    let state = state.unwrap_or(script.steps.len());
    if state > script.steps.len() {
        let message = format!("there is no step {state}; the plan has {}", count(script.steps.len(), "step"));
        return Err(Failure::invalid_option(message));
    }
    let following = Following::new(system, script, &script.states)?;
    let success = if script.states.is_empty() { following.success(system)? } else { None };
    let Some(run) = success.as_ref().or(following.runs.first()).filter(|run| run.steps.len() >= state) else {
        return failure(system, &following);
    };
    let value = system.value(&run.states[state], fluent).map_or("unknown".to_owned(), |value| value.to_string());
    let when = if state == 0 { "initially".to_owned() } else { format!("after step {state}") };
    let message = format!("`{}` is {value} {when}", system.fluents()[fluent].name);
    Ok(Solution { reasons: system.cause(&run.up_to(state), fluent)?, ..Solution::from(Found::Cause).saying(message) })
}

/// Goes on from each state that the steps may lead to.
pub fn continuation<D: TransitionSystem>(system: &D, script: &Script) -> Result<Solution, Failure> {
    let following = Following::new(system, script, &script.states)?;
    if !following.is_complete() {
        return failure(system, &following);
    }
    let goals = (0..system.goals().len()).collect_vec();
    let done = count(following.steps.len(), "step");
    let mut length = system.length();
    let mut best = None;
    let mut is_unsolvable = true;
    // If the states are too many to try each, the solver chooses among them.
    let is_open = !following.is_exhaustive && script.states.is_empty();
    let open = [Run::of_steps(&following.steps)];
    for run in if is_open { &open[..] } else { &following.runs } {
        let answer = system.plan(run, &goals, length)?;
        is_unsolvable &= matches!(answer, Answer::Unsolvable);
        let Some(plan) = answer.first() else { continue };
        if let Some(cost) = system.minimised_cost(&plan) {
            if best.as_ref().and_then(|best| system.minimised_cost(best)).is_none_or(|least| cost < least) {
                best = Some(plan);
            }
            continue;
        }
        let steps = best.insert(plan).steps.len();
        if matches!(length, Length::Exactly(_)) || steps == following.steps.len() {
            break;
        }
        length = Length::Shortest(Some(steps as u32 - 1));
    }
    Ok(match best {
        Some(plan) => Solution::from(Found::Plans(Plans { shortest: false, ..system.show(&[plan]) }))
            .saying(format!("it goes on from the {done} given")),
        None if !following.is_exhaustive && !is_open => {
            return Err(Failure::Solver("the steps lead to too many states to plan from each".to_owned()));
        }
        None if is_unsolvable => {
            Solution::from(Found::Unsolvable).saying(format!("no plan goes on from the {done} given"))
        }
        None => {
            let lengths = system.lengths_asked();
            Solution::from(Found::NoneWithinBound).saying(format!("no plan of {lengths} goes on from the {done} given"))
        }
    })
}

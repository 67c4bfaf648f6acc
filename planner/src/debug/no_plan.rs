//! Why there is no plan. Any step may outlast the budget, so the cheap ones come first and each is told at once.

use std::time::{Duration, Instant};

use actlang_lang::wording::{count, some_of};
use itertools::Itertools;

use super::suspects::Suspects;
use super::{Exploration, Run, TransitionSystem, minimal};
use crate::base::{Answer, Failure, Found, Length, Observer, Remark, Request, Solution};

/// The part of the budget that goes to listing states.
const EXPLORATION_SHARE: f64 = 0.25;
/// The part that goes to finding what is used up.
const LOSSES_SHARE: f64 = 0.2;
/// Conditions are waived until this part has passed.
const END_OF_TRIALS: f64 = 0.8;

pub fn explain<D: TransitionSystem>(
    system: &D,
    request: &Request,
    is_unsolvable: bool,
    observer: &mut dyn Observer,
) -> Result<Solution, Failure> {
    let reasons = reasons(system, request, is_unsolvable, observer)?;
    Ok(Solution { reasons, ..Found::Cause.into() })
}

fn reasons<D: TransitionSystem>(
    system: &D,
    request: &Request,
    mut is_unsolvable: bool,
    observer: &mut dyn Observer,
) -> Result<Vec<Remark>, Failure> {
    let time = |share| Duration::from_secs_f64(request.explanation_seconds * share);
    let end_of_trials = Instant::now() + time(END_OF_TRIALS);
    let exploration = Exploration::new(system, time(EXPLORATION_SHARE), &mut ())?;
    if exploration.states().len() == 0 {
        return system.why_no_start();
    }
    for (number, goal) in system.goals().iter().enumerate() {
        let chain = system.why_never(number, &exploration)?;
        if !chain.is_empty() {
            let never = Remark::at(goal.span, format!("the goal `{}` is never reached", goal.name));
            let reasons = [vec![never], chain].concat();
            observer.reasons(&reasons);
            let suspects = Suspects::new(system, &exploration, false, time(LOSSES_SHARE))?;
            observer.reasons(&[reasons.clone(), suspects.at_first_sight()].concat());
            return Ok([reasons.clone(), suspects.on_trial(&reasons, end_of_trials)].concat());
        }
    }

    let planner = PartialPlanner::new(system, &exploration);
    let all_goals = (0..system.goals().len()).collect_vec();
    if !is_unsolvable {
        let answer = planner.plan(&all_goals)?;
        is_unsolvable = matches!(answer, Answer::Unsolvable);
        if let Some(plan) = answer.first() {
            let is_too_long = system.length().bound().is_some_and(|bound| plan.steps.len() > bound as usize);
            let culprit = if is_too_long { "bound" } else { "length" };
            let steps = count(plan.steps.len(), "step");
            return Ok(vec![at_goal(
                system,
                format!("only the {culprit} is in the way: the shortest plan has {steps}"),
            )]);
        }
    }

    let suspects = Suspects::new(system, &exploration, true, time(LOSSES_SHARE))?;
    let worded = |conflict: &[usize]| {
        let extent = match planner.horizon {
            Some(horizon) => system.extent_of_conflict(conflict, horizon),
            None if is_unsolvable => String::new(),
            None => format!(" in {}", system.lengths_asked()),
        };
        word_conflict(system, conflict, &extent)
    };
    let told = |conflict: &[usize]| [worded(conflict), suspects.at_first_sight()].concat();
    observer.reasons(&told(&all_goals));
    let conflict = minimal(all_goals, |some| {
        let is_conflict = planner.plan(some)?.first().is_none();
        if is_conflict {
            observer.reasons(&told(some));
        }
        Ok::<_, Failure>(is_conflict)
    })?;
    Ok([worded(&conflict), suspects.on_trial(&[], end_of_trials)].concat())
}

/// Plans for some of the goals, past the bound that was asked for.
struct PartialPlanner<'a, D: TransitionSystem> {
    system: &'a D,
    exploration: &'a Exploration<D>,
    /// The longest plan that is looked for. There is none if every question is sure to get an answer.
    horizon: Option<u32>,
}

impl<'a, D: TransitionSystem> PartialPlanner<'a, D> {
    fn new(system: &'a D, exploration: &'a Exploration<D>) -> Self {
        let tells_all_goals = |state| (0..system.goals().len()).all(|goal| system.meets(state, goal).is_some());
        let is_decided = exploration.is_complete && exploration.states().take(1).all(tells_all_goals);
        let horizon = system.horizon(system.length().bound().unwrap_or(0)).filter(|_| !is_decided);
        Self { system, exploration, horizon }
    }

    fn plan(&self, goals: &[usize]) -> Result<Answer<Run<D>>, Failure> {
        let misses = |state| goals.iter().any(|&goal| self.system.meets(state, goal) == Some(false));
        if self.exploration.is_complete && self.exploration.states().all(misses) {
            return Ok(Answer::Unsolvable);
        }
        self.system.plan(&Run::of_steps(&[]), goals, Length::Shortest(self.horizon))
    }
}

fn at_goal(system: &impl TransitionSystem, message: String) -> Remark {
    Remark { message, span: system.goals().first().map(|goal| goal.span) }
}

/// That no plan meets all these goals. `extent` ends the sentence.
fn word_conflict(system: &impl TransitionSystem, conflict: &[usize], extent: &str) -> Vec<Remark> {
    let goals = conflict.iter().map(|&goal| &system.goals()[goal]).collect_vec();
    let names = some_of(goals.iter().map(|goal| goal.name.clone()));
    match goals[..] {
        [] => vec![at_goal(system, format!("there is no trajectory{extent}, whatever the goal"))],
        [only] => vec![Remark::at(only.span, format!("the goal {names} cannot be reached{extent}"))],
        [first, ..] => {
            let together = Remark::at(first.span, format!("the goals {names} cannot hold together{extent}"));
            let elsewhere = goals.iter().unique_by(|goal| goal.span).skip(1);
            let others = elsewhere.map(|goal| Remark::at(goal.span, format!("`{}` is one of them", goal.name)));
            [together].into_iter().chain(others).collect()
        }
    }
}

/// A [`TransitionSystem::extent_of_conflict`] that does not pass the search's `horizon` off as the bound that was asked for.
pub(crate) fn in_lengths_asked(system: &impl TransitionSystem, horizon: u32) -> String {
    match system.length().bound() {
        Some(_) => format!(" in {}, and a few more steps would not help", system.lengths_asked()),
        None => format!(" in the lengths that were tried, up to {}", count(horizon as usize, "step")),
    }
}

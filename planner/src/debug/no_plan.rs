//! Why there is no plan. Any step may outlast the budget, so the cheap ones come first and each is told at once.

use std::time::Duration;

use actlang_lang::diagnostic::{Code, Severity};
use actlang_lang::wording::{count, some_of};
use itertools::Itertools;

use super::{Exploration, Run, TransitionSystem, minimal, survey};
use crate::base::{Answer, Failure, Found, Length, Observer, Remark, Request, Solution};

/// The part of the budget that goes to listing states.
const EXPLORATION_SHARE: f64 = 0.25;
const MOST_SUSPECTS: usize = 3;

pub fn explain<D: TransitionSystem>(
    domain: &D,
    request: &Request,
    is_unsolvable: bool,
    observer: &mut dyn Observer,
) -> Result<Solution, Failure> {
    let reasons = reasons(domain, request, is_unsolvable, observer)?;
    Ok(Solution { reasons, ..Found::Cause.into() })
}

fn reasons<D: TransitionSystem>(
    domain: &D,
    request: &Request,
    mut is_unsolvable: bool,
    observer: &mut dyn Observer,
) -> Result<Vec<Remark>, Failure> {
    let time = Duration::from_secs_f64(request.explanation_seconds * EXPLORATION_SHARE);
    let exploration = Exploration::new(domain, time, &mut ())?;
    if exploration.states().len() == 0 {
        return domain.why_no_start();
    }
    let (goals, asked) = (domain.goals(), domain.length());
    for (number, goal) in goals.iter().enumerate() {
        let chain = domain.why_never(number, &exploration)?;
        if !chain.is_empty() {
            let never = Remark::at(goal.span, format!("the goal `{}` is never reached", goal.name));
            return Ok([never].into_iter().chain(chain).collect());
        }
    }

    let (anywhere, all) = (Run::of_steps(&[]), (0..goals.len()).collect_vec());
    let further = Length::Shortest(domain.horizon(asked.bound().unwrap_or(0)));
    let at_goal = |message| Remark { message, span: goals.first().map(|goal| goal.span) };
    if !is_unsolvable {
        let answer = domain.plan(&anywhere, &all, further)?;
        is_unsolvable = matches!(answer, Answer::Unsolvable);
        if let Some(plan) = answer.first() {
            let steps = count(plan.steps.len(), "step");
            return Ok(vec![at_goal(match asked.bound().is_some_and(|bound| plan.steps.len() > bound as usize) {
                true => format!("only the bound is in the way: the shortest plan has {steps}"),
                false => format!("only the length is in the way: the shortest plan has {steps}"),
            })]);
        }
    }

    let suspects = suspects(domain, &exploration)?;
    let told = |conflict: &[usize]| {
        let within = match further {
            Length::Shortest(Some(horizon)) => domain.extent_of_conflict(conflict, horizon),
            _ if is_unsolvable => String::new(),
            _ => format!(" in {}", domain.lengths_asked()),
        };
        let names = some_of(conflict.iter().map(|&goal| goals[goal].name.clone()));
        let remarks = match *conflict {
            [] => vec![at_goal(format!("there is no trajectory{within}, whatever the goal"))],
            [only] => vec![Remark::at(goals[only].span, format!("the goal {names} cannot be reached{within}"))],
            [first, ..] => {
                let together = Remark::at(goals[first].span, format!("the goals {names} cannot hold together{within}"));
                let places = conflict.iter().map(|&goal| &goals[goal]).unique_by(|goal| goal.span).skip(1);
                [together]
                    .into_iter()
                    .chain(places.map(|goal| Remark::at(goal.span, format!("`{}` is one of them", goal.name))))
                    .collect()
            }
        };
        remarks.into_iter().chain(suspects.iter().cloned()).collect_vec()
    };
    observer.reasons(&told(&all));
    let conflict = minimal(all, |some| {
        let is_conflict = domain.plan(&anywhere, some, further)?.first().is_none();
        if is_conflict {
            observer.reasons(&told(some));
        }
        Ok::<_, Failure>(is_conflict)
    })?;
    Ok(told(&conflict))
}

/// A [`TransitionSystem::extent_of_conflict`] that does not pass the search's `horizon` off as the bound that was asked for.
pub(crate) fn in_lengths_asked(domain: &impl TransitionSystem, horizon: u32) -> String {
    match domain.length().bound() {
        Some(_) => format!(" in {}, and a few more steps would not help", domain.lengths_asked()),
        None => format!(" in the lengths that were tried, up to {}", count(horizon as usize, "step")),
    }
}

/// What the deep checks warn of, as it is the likely cause.
fn suspects<D: TransitionSystem>(domain: &D, exploration: &Exploration<D>) -> Result<Vec<Remark>, Failure> {
    let findings = survey::findings(domain, exploration)?.into_iter().map(|finding| finding.diagnostic);
    let suspects = findings
        .filter(|found| found.severity == Severity::Warning)
        .sorted_by_key(|found| found.code != Code::DeadAction);
    let remarks = suspects.take(MOST_SUSPECTS).flat_map(|found| {
        let related = found.related.into_iter().map(|related| Remark::at(related.span, related.message));
        [Remark { message: format!("a possible cause: {}", found.message), span: found.span }]
            .into_iter()
            .chain(related)
    });
    Ok(remarks.collect())
}

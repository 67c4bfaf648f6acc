//! Follows a trajectory that a user makes one action at a time, while the laws may change under it.

use actlang_planner::debug::Debugging;
use serde_json::json;
use tower_lsp::jsonrpc::Result;

use super::debugging;
use super::workspace::State;
use crate::protocol::{CommandArguments, Trajectory, WalkParams, WalkPosition, WalkResult};
use crate::report::Outcome;
use crate::report::json::{Answer, Body, Notation, Situation};

/// Goes to the end of the trajectory, or as far as it can be followed.
pub async fn settle(state: &State, params: WalkParams) -> Result<WalkResult> {
    let mut last_visit = visit(state, &params, &params.plan).await?;
    // The states on the way may have changed with the laws, in which case only the steps are kept.
    if matches!(&last_visit, Visit::Failed(answer) if answer.outcome == Outcome::InvalidPlan)
        && !params.plan.states.is_empty()
    {
        last_visit = visit(state, &params, &with_states(&params.plan, 0)).await?;
    }
    let failure = match last_visit {
        Visit::Arrived(position) => return Ok(WalkResult { position: Some(position), failure: None }),
        Visit::Failed(answer) => *answer,
    };
    let mut position = None;
    if let Some(reached) = part_followed(&failure)
        && let Visit::Arrived(furthest) = visit(state, &params, &reached).await?
    {
        position = Some(furthest);
    }
    Ok(WalkResult { position, failure: Some(failure) })
}

enum Visit {
    Arrived(WalkPosition),
    /// With the answer of `actlang/step`.
    Failed(Box<Answer>),
}

/// Asks with the last state left open, to learn what else it could be.
async fn visit(state: &State, params: &WalkParams, wanted: &Trajectory) -> Result<Visit> {
    let answer = step(state, params, &with_states(wanted, wanted.steps.len())).await?;
    let mut position = match answer.body {
        Body::Situation(situation) if !situation.plans.is_empty() => at_first_outcome(situation, answer.notation),
        _ => return Ok(Visit::Failed(Box::new(answer))),
    };
    let names_last_state = wanted.states.len() > wanted.steps.len();
    if names_last_state
        && wanted.states.last() != position.outcomes[0].states.last()
        && let Body::Situation(exact) = step(state, params, wanted).await?.body
    {
        move_to(&mut position, exact);
    }
    Ok(Visit::Arrived(position))
}

fn at_first_outcome(
    Situation { plans, goal, all_listed, actions, blocked, parts }: Situation,
    notation: Option<Notation>,
) -> WalkPosition {
    WalkPosition { outcomes: plans, index: 0, actions, blocked, parts, goal, all_listed, notation }
}

/// Moves to the outcome that `situation` is about.
fn move_to(position: &mut WalkPosition, situation: Situation) {
    let Some(meant) = situation.plans.into_iter().next() else { return };
    match position.outcomes.iter().position(|outcome| outcome.states.last() == meant.states.last()) {
        Some(index) => {
            position.outcomes[index] = meant;
            position.index = index;
        }
        // Only the first few outcomes are listed, so it may be none of them.
        None => position.outcomes.insert(0, meant),
    }
    position.actions = situation.actions;
    position.blocked = situation.blocked;
    position.parts = situation.parts;
    position.goal = situation.goal;
    position.all_listed = situation.all_listed;
}

/// The trajectory up to the step that could not be done.
fn part_followed(failure: &Answer) -> Option<Trajectory> {
    let Body::Validation(validation) = &failure.body else { return None };
    let plan = validation.plans.first()?;
    Some(Trajectory { steps: plan.steps.clone(), states: plan.states.clone() })
}

/// The same steps, with only the first `count` states.
fn with_states(trajectory: &Trajectory, count: usize) -> Trajectory {
    let states = trajectory.states.iter().take(count).cloned().collect();
    Trajectory { steps: trajectory.steps.clone(), states }
}

async fn step(state: &State, params: &WalkParams, plan: &Trajectory) -> Result<Answer> {
    let arguments = CommandArguments {
        query: params.query.clone(),
        plan: Some(json!(plan)),
        ..CommandArguments::for_document(params.uri.clone())
    };
    debugging::answer(state, arguments, Debugging::Step).await
}

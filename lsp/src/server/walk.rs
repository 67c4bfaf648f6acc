//! Follows a trajectory that a user makes one action at a time, while the laws may change under it.

use actlang_planner::debug::Debugging;
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::Result;

use super::debugging;
use super::workspace::State;
use crate::protocol::{CommandArguments, Trajectory, Walk, WalkParams, WalkPosition};

/// Goes to the end of the trajectory, or as far as it can be followed.
pub async fn settle(state: &State, params: WalkParams) -> Result<Walk> {
    let mut last_visit = visit(state, &params, &params.plan).await?;
    // The states on the way may have changed with the laws, in which case only the steps are kept.
    if matches!(&last_visit, Visit::Failed(answer) if answer["outcome"] == "invalid-plan")
        && !params.plan.states.is_empty()
    {
        last_visit = visit(state, &params, &with_states(&params.plan, 0)).await?;
    }
    let failure = match last_visit {
        Visit::Arrived(position) => return Ok(Walk { position: Some(position), failure: None }),
        Visit::Failed(answer) => answer,
    };
    let mut position = None;
    if let Ok(reached) = Trajectory::deserialize(&failure["plans"][0])
        && let Visit::Arrived(furthest) = visit(state, &params, &reached).await?
    {
        position = Some(furthest);
    }
    Ok(Walk { position, failure: Some(failure) })
}

enum Visit {
    Arrived(WalkPosition),
    /// With the answer of `actlang/step`.
    Failed(Value),
}

/// Asks with the last state left open, to learn what else it could be.
async fn visit(state: &State, params: &WalkParams, wanted: &Trajectory) -> Result<Visit> {
    let mut answer = step(state, params, &with_states(wanted, wanted.steps.len())).await?;
    let Some(mut outcomes) = outcomes_of(&answer) else { return Ok(Visit::Failed(answer)) };
    let mut index = 0;
    if wanted.states.len() > wanted.steps.len() && wanted.states.last() != outcomes[0].states.last() {
        let exact = step(state, params, wanted).await?;
        if let Some(meant) = outcomes_of(&exact).map(|mut all| all.swap_remove(0)) {
            // Only the first few outcomes are listed, so this may be none of them.
            let listed = outcomes.iter().position(|outcome| outcome.states.last() == meant.states.last());
            match listed {
                Some(listed) => (index, outcomes[listed]) = (listed, meant),
                None => outcomes.insert(0, meant),
            }
            answer = exact;
        }
    }
    let (goal, all_listed) = (answer["goal"] == true, answer["allListed"] == true);
    Ok(Visit::Arrived(WalkPosition { outcomes, index, actions: answer["actions"].take(), goal, all_listed }))
}

/// At least one, if all steps could be done.
fn outcomes_of(answer: &Value) -> Option<Vec<Trajectory>> {
    let outcomes = Vec::deserialize(&answer["plans"]).ok()?;
    (answer["outcome"] == "ok" && !outcomes.is_empty()).then_some(outcomes)
}

/// The same steps, with only the first `count` states.
fn with_states(trajectory: &Trajectory, count: usize) -> Trajectory {
    let states = trajectory.states.iter().take(count).cloned().collect();
    Trajectory { steps: trajectory.steps.clone(), states, laws: None }
}

async fn step(state: &State, params: &WalkParams, plan: &Trajectory) -> Result<Value> {
    let (query, plan) = (params.query.clone(), Some(json!(plan)));
    let arguments = CommandArguments { query, plan, ..CommandArguments::for_document(params.uri.clone()) };
    debugging::answer(state, arguments, Debugging::Step).await
}

//! States as people read them: folded into variables, drawn as pictures, and joined in a transition diagram.
//!
//! It works on the names and values of results, so it is the same for every language.

pub mod diagram;
mod pictures;
pub mod sheets;
pub mod svg;
mod variables;

use actlang_lang::syntax::annotations::View;
use actlang_planner::{Notation, Plan, Plans, Valuation, Value};
use serde::{Deserialize, Serialize};

use pictures::Picture;
use variables::Variable;

/// A trajectory as an editor shows it.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Display {
    /// Each in words.
    pub steps: Vec<String>,
    /// In reading order, with those of one group together.
    pub variables: Vec<Variable>,
    pub pictures: Vec<Picture>,
    /// The fluents and actions that `steps` and `variables` leave out.
    pub hidden: Vec<String>,
}

/// Some states over the same fluents: those of a trajectory, or of a diagram.
#[derive(Clone, Copy)]
pub struct States<'a> {
    pub fluents: &'a [String],
    /// For each state, with a place for every fluent. There is at least one state.
    pub values: &'a [Vec<Option<Value>>],
    pub hidden: &'a [String],
    pub notation: Notation,
}

impl<'a> States<'a> {
    pub fn of(plans: &'a Plans, plan: &'a Plan) -> Self {
        Self { fluents: &plans.fluents, values: &plan.states, hidden: &plans.hidden, notation: plans.notation }
    }
}

impl Display {
    pub fn new(plans: &Plans, plan: &Plan, views: &[&View]) -> Self {
        let states = States::of(plans, plan);
        Self {
            steps: plan.steps.iter().map(|step| step_caption(step, &plans.hidden, plans.notation)).collect(),
            variables: variables::of(states, &plans.open),
            pictures: pictures::boards(states, views).iter().map(|board| Picture::of(&**board, states)).collect(),
            hidden: plans.hidden.clone(),
        }
    }
}

/// It tells a step of hidden actions from one in which nothing is done.
fn step_caption(step: &Valuation, hidden: &[String], notation: Notation) -> String {
    let is_hidden = !step.is_empty() && step.iter().all(|(name, _)| hidden.contains(name));
    if is_hidden { "(hidden)".to_owned() } else { step_label(step, hidden, notation) }
}

/// As a plan file has it, where hidden actions are left free.
pub fn step_label(step: &Valuation, hidden: &[String], notation: Notation) -> String {
    notation.write_step(step.iter().filter(|(name, _)| !hidden.contains(name)))
}

//! The request of a stepper, `actlang/walk`.

use serde::{Deserialize, Serialize};
use serde_json::Value;
use tower_lsp::lsp_types::Url;

use super::Trajectory;
use crate::report::json::{Action, Answer, BlockedActions, Notation, Plan};

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct WalkParams {
    #[cfg_attr(test, ts(type = "string"))]
    pub uri: Url,
    #[cfg_attr(test, ts(optional, type = "string | number"))]
    pub query: Option<Value>,
    #[serde(default)]
    pub plan: Trajectory,
}

/// Where a user who steps through a domain is.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct WalkResult {
    /// Absent if not even an initial state can be shown.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub position: Option<WalkPosition>,
    /// The answer of `actlang/step` that says why the walk ends before its last step.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub failure: Option<Answer>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct WalkPosition {
    /// One for each state that the last step can lead to.
    pub outcomes: Vec<Plan>,
    /// Which of them the walk is in, from 0.
    pub index: usize,
    /// This and the fields below are as `actlang/step` gives them for that outcome.
    pub actions: Vec<Action>,
    pub blocked: Vec<BlockedActions>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub parts: Option<Vec<usize>>,
    pub goal: bool,
    pub all_listed: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional, type = "\"pddl\""))]
    pub notation: Option<Notation>,
}

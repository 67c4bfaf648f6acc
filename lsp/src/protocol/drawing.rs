//! The requests for pictures of a domain: `actlang/graph`, `actlang/goals` and `actlang/export`.

use serde::{Deserialize, Serialize};
use serde_json::Value;
use tower_lsp::lsp_types::Url;

use super::Trajectory;
use crate::display::svg::Element;
use crate::report::json::{Answer, Assignment, Place, Remark};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct GraphParams {
    #[cfg_attr(test, ts(type = "string"))]
    pub uri: Url,
    #[cfg_attr(test, ts(optional, type = "string | number"))]
    pub query: Option<Value>,
    pub max_states: Option<usize>,
    /// It is marked, and shown even past the cut.
    pub plan: Option<Trajectory>,
    /// Ways to the states whose successors are shown even past the cut.
    pub unfolded: Option<Vec<Trajectory>>,
    /// Whether the diagram is wanted as the text of a file too.
    pub svg: Option<bool>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct GraphResult {
    pub summary: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub diagram: Option<Diagram>,
    /// Why there is no diagram.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub failure: Option<Answer>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Diagram {
    pub complete: bool,
    pub width: f64,
    pub height: f64,
    pub elements: Vec<Element>,
    pub states: Vec<DiagramState>,
    pub transitions: Vec<DiagramTransition>,
    /// As `actlang graph` lists it.
    pub lines: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub svg: Option<String>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct DiagramState {
    pub label: Vec<String>,
    /// Of the fluents that are not the same in all states; in an initial state, of all.
    pub values: Assignment,
    pub initial: bool,
    pub goal: bool,
    pub dead_end: bool,
    /// Whether it has successors that are not shown.
    pub cut: bool,
    pub on_plan: bool,
    /// The last transition of a way to it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub via: Option<usize>,
    pub x: f64,
    pub y: f64,
    /// Its place in `lines`, from 0.
    pub line: usize,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct DiagramTransition {
    pub from: usize,
    pub to: usize,
    pub step: Assignment,
    pub label: String,
    pub laws: Vec<Place>,
    pub on_plan: bool,
}

#[derive(Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct GoalsResult {
    pub goals: Vec<Remark>,
    /// For each state, the positions of the goals that it does not meet.
    pub unmet: Vec<Vec<usize>>,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct ExportParams {
    #[cfg_attr(test, ts(type = "string"))]
    pub uri: Url,
    pub format: ExportFormat,
    pub plan: Trajectory,
    /// Only this state, and not the whole trajectory.
    pub state: Option<usize>,
    /// Where a plan file will be saved.
    pub path: Option<String>,
    /// As in the trajectory's `display`.
    pub hidden: Option<Vec<String>>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum ExportFormat {
    Plan,
    Svg,
    Text,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ExportResult {
    pub text: String,
}

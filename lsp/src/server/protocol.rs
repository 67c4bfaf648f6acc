//! What actlang adds to LSP. Clients rely on these names.

use serde::{Deserialize, Serialize};
use serde_json::Value;
use tower_lsp::lsp_types::notification::Notification;
use tower_lsp::lsp_types::{Command, ProgressToken, Range, Url};

use crate::job::Target;

pub const FIND_PLAN: &str = "actlang.findPlan";
pub const FIND_PLAN_OF_LENGTH: &str = "actlang.findPlanOfLength";
pub const CANCEL: &str = "actlang.cancel";
pub const CLEAR_PLAN: &str = "actlang.clearPlan";
pub const SHOW_ENCODING: &str = "actlang.showEncoding";
pub const COMMANDS: &[&str] = &[FIND_PLAN, FIND_PLAN_OF_LENGTH, CANCEL, CLEAR_PLAN, SHOW_ENCODING];

pub fn command(title: &str, name: &str, uri: &Url) -> Command {
    Command::new(title.to_owned(), name.to_owned(), Some(vec![serde_json::json!({"uri": uri})]))
}

/// The one argument of every command.
#[derive(Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct CommandArguments {
    pub uri: Url,
    pub length: Option<u32>,
    pub max_length: Option<u32>,
    pub limit: Option<u32>,
    pub target: Option<Target>,
}

#[derive(Deserialize)]
pub struct EncodingParams {
    pub uri: Url,
    pub target: Option<Target>,
    pub length: Option<u32>,
}

#[derive(Serialize)]
pub struct EncodingResult {
    pub language: Target,
    pub text: String,
    pub mappings: Vec<Mapping>,
}

#[derive(Serialize)]
pub struct Mapping {
    pub source: Range,
    pub generated: Range,
}

#[derive(Serialize, Deserialize)]
pub struct PlanResult {
    pub uri: Url,
    /// Of the text that was planned.
    pub version: i32,
    pub range: Range,
    pub result: Value,
    /// The outcome in one line.
    pub summary: String,
    /// The first plan as the command line shows it.
    pub lines: Vec<String>,
    pub stale: bool,
}

impl Notification for PlanResult {
    type Params = Self;
    const METHOD: &'static str = "actlang/result";
}

#[derive(Serialize, Deserialize)]
pub struct PlanStatus {
    pub uri: Url,
    pub status: Status,
    /// Of the progress of a search that starts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub token: Option<ProgressToken>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Running,
    /// The text, or that of an included file, is no longer what was planned.
    Stale,
    /// It is again.
    Current,
    Cleared,
}

impl Notification for PlanStatus {
    type Params = Self;
    const METHOD: &'static str = "actlang/status";
}

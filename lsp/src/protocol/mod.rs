//! What actlang adds to LSP, and how its terms are put into those of LSP. Clients rely on the names here.

pub mod client;
pub mod convert;
pub mod drawing;
pub mod markup;
pub mod projects;
#[cfg(test)]
mod typescript;
mod walk;

use actlang_lang::encoding::Target;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use tower_lsp::lsp_types::notification::Notification;
use tower_lsp::lsp_types::{Command, ProgressToken, Range, Url};

pub use walk::{WalkParams, WalkPosition, WalkResult};

use crate::report::json::{Answer, Assignment};

pub const FIND_PLAN: &str = "actlang.findPlan";
pub const FIND_PLAN_OF_LENGTH: &str = "actlang.findPlanOfLength";
pub const SHOW_MODELS: &str = "actlang.showModels";
pub const RUN_QUERY: &str = "actlang.runQuery";
pub const CANCEL: &str = "actlang.cancel";
pub const CLEAR_PLAN: &str = "actlang.clearPlan";
pub const SHOW_ENCODING: &str = "actlang.showEncoding";
pub const VALIDATE_PLAN: &str = "actlang.validatePlan";
pub const DEEP_CHECK: &str = "actlang.deepCheck";
pub const SHOW_DIAGRAM: &str = "actlang.showDiagram";
pub const COMMANDS: &[&str] = &[
    FIND_PLAN,
    FIND_PLAN_OF_LENGTH,
    SHOW_MODELS,
    RUN_QUERY,
    CANCEL,
    CLEAR_PLAN,
    SHOW_ENCODING,
    VALIDATE_PLAN,
    DEEP_CHECK,
    projects::CHOOSE_PROBLEM,
    projects::RUN_TESTS,
    SHOW_DIAGRAM,
];

/// Only a plugin has a stepper, so the server names this in lenses and does not offer it.
pub const STEP_THROUGH: &str = "actlang.stepThrough";

/// Stands for a quick fix in a client whose code actions can only be commands.
pub const APPLY_FIX: &str = "actlang.applyFix";

pub fn command(title: &str, name: &str, uri: &Url, query: Option<&str>) -> Command {
    let question = Question { uri: uri.clone(), query: query.map(str::to_owned) };
    Command::new(title.to_owned(), name.to_owned(), Some(vec![serde_json::json!(question)]))
}

/// A document and one of its queries: the argument that a lens gives its command.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Question {
    #[cfg_attr(test, ts(type = "string"))]
    pub uri: Url,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional, type = "string | number"))]
    pub query: Option<String>,
}

/// Of [`APPLY_FIX`]. The fix is made again, so that it fits the text as it is then.
#[derive(Serialize, Deserialize)]
pub struct FixArguments {
    pub uri: Url,
    pub range: Range,
    pub title: String,
}

/// The one argument of every command but `actlang.applyFix`.
#[derive(Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct CommandArguments {
    #[cfg_attr(test, ts(type = "string"))]
    pub uri: Url,
    pub length: Option<u32>,
    pub max_length: Option<u32>,
    pub limit: Option<u32>,
    #[cfg_attr(test, ts(optional, type = "string | number"))]
    pub query: Option<Value>,
    #[cfg_attr(test, ts(optional, type = "Target"))]
    pub target: Option<Target>,
    /// The text of a plan file, or a trajectory.
    #[cfg_attr(test, ts(optional, type = "string | Trajectory"))]
    pub plan: Option<Value>,
    /// Where `plan` is from, for its diagnostics.
    pub plan_path: Option<String>,
    /// How the plan to find begins, in the same form.
    #[cfg_attr(test, ts(optional, type = "string | Trajectory"))]
    pub after: Option<Value>,
}

impl CommandArguments {
    pub fn for_document(uri: Url) -> Self {
        Self {
            uri,
            length: None,
            max_length: None,
            limit: None,
            query: None,
            target: None,
            plan: None,
            plan_path: None,
            after: None,
        }
    }
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct WhyParams {
    #[serde(flatten)]
    pub arguments: CommandArguments,
    pub fluent: String,
    pub step: Option<usize>,
}

/// Steps, and as many of the states around them as are meant, as in a result's plan.
#[derive(Clone, Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Trajectory {
    pub steps: Vec<Assignment>,
    #[serde(default)]
    pub states: Vec<Assignment>,
}

/// A string as it is, and anything else as JSON.
pub fn text(value: Option<&Value>) -> Option<String> {
    value.map(|value| value.as_str().map_or_else(|| value.to_string(), str::to_owned))
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct EncodingParams {
    #[cfg_attr(test, ts(optional, type = "string | number"))]
    pub query: Option<Value>,
    #[cfg_attr(test, ts(type = "string"))]
    pub uri: Url,
    #[cfg_attr(test, ts(optional, type = "Target"))]
    pub target: Option<Target>,
    pub length: Option<u32>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct EncodingResult {
    #[cfg_attr(test, ts(type = "Target"))]
    pub language: Target,
    /// All that the document has.
    #[cfg_attr(test, ts(type = "Target[]"))]
    pub targets: Vec<Target>,
    pub text: String,
    pub mappings: Vec<Mapping>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Mapping {
    #[cfg_attr(test, ts(type = "Range"))]
    pub source: Range,
    #[cfg_attr(test, ts(type = "Range"))]
    pub generated: Range,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ResultParams {
    #[cfg_attr(test, ts(type = "string"))]
    pub uri: Url,
    /// Of the text that was planned.
    pub version: i32,
    #[cfg_attr(test, ts(type = "Range"))]
    pub range: Range,
    pub result: Answer,
    /// The outcome in one line.
    pub summary: String,
    /// The first plan or model, or the details of a verdict, as the command line shows it.
    pub lines: Vec<String>,
    pub stale: bool,
    /// Whether the search goes on for a shorter plan.
    pub provisional: bool,
    /// The file as a part of which the document was read.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional, type = "string"))]
    pub problem: Option<Url>,
    /// Present if it follows an edit and no command, so that a client refreshes what is open and opens nothing.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub live: Option<bool>,
}

impl Notification for ResultParams {
    type Params = Self;
    const METHOD: &'static str = "actlang/result";
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct StatusParams {
    #[cfg_attr(test, ts(type = "string"))]
    pub uri: Url,
    pub status: Status,
    /// Of the progress of a search that starts.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional, type = "ProgressToken"))]
    pub token: Option<ProgressToken>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum Status {
    Running,
    /// The text, or that of an included file, is no longer what was planned.
    Stale,
    /// It is again.
    Current,
    Cleared,
}

impl Notification for StatusParams {
    type Params = Self;
    const METHOD: &'static str = "actlang/status";
}

/// Sent when a program gains or loses a file, or a closed one changes. It lets a plugin treat them all as actlang files.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct FilesParams {
    #[cfg_attr(test, ts(type = "string"))]
    pub uri: Url,
    #[cfg_attr(test, ts(type = "string[]"))]
    pub files: Vec<Url>,
}

impl Notification for FilesParams {
    type Params = Self;
    const METHOD: &'static str = "actlang/files";
}

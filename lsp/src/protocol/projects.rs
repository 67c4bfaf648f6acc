//! The messages about files that belong together: the problems of a domain, and expectations.

use serde::{Deserialize, Serialize};
use tower_lsp::lsp_types::notification::Notification;
use tower_lsp::lsp_types::{Range, Url};

use super::{Question, Trajectory};
use crate::report::json::Test;

pub const CHOOSE_PROBLEM: &str = "actlang.chooseProblem";
pub const RUN_TESTS: &str = "actlang.runTests";

/// Of `actlang.stepThrough`, where a lens has a trajectory to open.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct StepThroughArguments {
    #[serde(flatten)]
    pub question: Question,
    pub plan: Trajectory,
}

/// Of `actlang.chooseProblem` and `actlang/problems`.
#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ProblemArguments {
    #[cfg_attr(test, ts(type = "string"))]
    pub uri: Url,
    /// The one to take. Without it the user is asked.
    #[cfg_attr(test, ts(optional, type = "string"))]
    pub problem: Option<Url>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ProblemsResult {
    #[cfg_attr(test, ts(type = "string[]"))]
    pub problems: Vec<Url>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional, type = "string"))]
    pub current: Option<Url>,
}

/// Of `actlang.runTests` and `actlang/test`, and without `lines` of `actlang/tests`.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct TestArguments {
    #[cfg_attr(test, ts(type = "string"))]
    pub uri: Url,
    /// From 0. Without them, all expectations are meant.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lines: Option<Vec<u32>>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct TestsResult {
    /// Only those with expectations.
    pub files: Vec<TestFile>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct TestFile {
    #[cfg_attr(test, ts(type = "string"))]
    pub uri: Url,
    pub tests: Vec<TestPlace>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct TestPlace {
    #[cfg_attr(test, ts(type = "Range"))]
    pub range: Range,
    pub expectation: String,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct VerdictParams {
    #[cfg_attr(test, ts(type = "string"))]
    pub uri: Url,
    /// Of the text that was tested, if the file was open.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub version: Option<i32>,
    #[cfg_attr(test, ts(type = "Range"))]
    pub range: Range,
    pub test: Test,
}

impl Notification for VerdictParams {
    type Params = Self;
    const METHOD: &'static str = "actlang/verdict";
}

//! The messages about files that belong together: the problems of a domain, and expectations.

use serde::{Deserialize, Serialize};
use tower_lsp::lsp_types::Url;

pub const CHOOSE_PROBLEM: &str = "actlang.chooseProblem";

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

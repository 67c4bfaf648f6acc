//! The JSON form of a report. Other programs rely on its names, and the extension's types are generated from it.

mod convert;
mod diagram;
mod expectations;
mod situation;

use actlang_lang::diagnostic::{Code, Severity};
use actlang_lang::encoding::Target;
use actlang_planner::debug::CheckVerdict;
use actlang_planner::{AgentRun, Engine, Verdict};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

pub use convert::streamed;
pub use expectations::Test;
pub use situation::*;

use super::Outcome;
use crate::display::Display;

/// What `--json` prints, and what the server sends.
// The lists of plans and of models are parameters, so that the command line need not hold them whole.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields, concrete(Plans = Vec<Plan>, Models = Vec<Assignment>)))]
pub struct Answer<Plans = Vec<Plan>, Models = Vec<Assignment>> {
    pub outcome: Outcome,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional, type = "Engine"))]
    pub engine: Option<Engine>,
    #[serde(flatten)]
    pub body: Body<Plans, Models>,
    /// Why there is nothing to find, or why this answer and no other.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reasons: Option<Vec<Remark>>,
    /// A few words to show beside statements.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub notes: Option<Vec<Remark>>,
    /// Where the domain has preferences: whether no other plan within `bound` is preferred to those given.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub preferred: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bound: Option<u32>,
    /// Of the first plan, if the files give the actions costs.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional, type = "number"))]
    pub cost: Option<i64>,
    /// Whether it is proved that no plan costs less.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cheapest: Option<bool>,
    /// How people write the names of the answer, if not as they stand in it.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional, type = "\"pddl\""))]
    pub notation: Option<Notation>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(skip))]
    pub statistics: Option<Vec<EngineStatistics>>,
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Serialize, Deserialize)]
pub struct EngineStatistics {
    pub engine: Engine,
    pub seconds: f64,
    pub activities: Vec<Activity>,
}

#[derive(Serialize, Deserialize)]
pub struct Activity {
    pub name: String,
    pub seconds: f64,
    pub counts: Map<String, Value>,
    /// The limit that switched it off.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub limit: Option<String>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Notation {
    /// `(move a b)` for `move(a,b)`.
    Pddl,
}

/// The fields of an answer that depend on the question and the outcome.
#[derive(Serialize, Deserialize)]
#[serde(untagged)]
#[cfg_attr(test, derive(ts_rs::TS), ts(concrete(Plans = Vec<Plan>, Models = Vec<Assignment>)))]
pub enum Body<Plans = Vec<Plan>, Models = Vec<Assignment>> {
    Plans {
        length: usize,
        /// Whether it is proved that no plan is shorter.
        shortest: bool,
        /// The fluents whose initial values a plan chooses.
        open: Vec<String>,
        plans: Plans,
    },
    Models {
        models: Models,
        /// What holds in every model, if that was worked out.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[cfg_attr(test, ts(optional))]
        consequences: Option<Assignment>,
        /// The names that `show` and `hide` leave out.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[cfg_attr(test, ts(optional))]
        hidden: Option<Vec<String>>,
    },
    Queries {
        queries: Vec<QueryAnswer>,
    },
    Validation(Validation),
    Situation(Situation),
    Graph(diagram::Graph),
    Survey {
        checks: Vec<Check>,
    },
    Tests {
        tests: Vec<Test>,
    },
    Translation {
        #[cfg_attr(test, ts(type = "Target"))]
        language: Target,
        text: String,
    },
    Text {
        text: String,
    },
    Formatting {
        changed: Vec<String>,
    },
    #[cfg_attr(test, ts(type = "object"))]
    Nothing,
}

/// A state, a model, or the actions of a step. What has no value is left out.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(type = "Record<string, boolean | number | string>"))]
pub struct Assignment(pub Map<String, Value>);

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Plan {
    pub steps: Vec<Assignment>,
    /// One more than there are steps.
    pub states: Vec<Assignment>,
    /// For each step, the statements that it rests on, if they were traced.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub laws: Option<Vec<Vec<Place>>>,
    /// Only the server gives it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub display: Option<Display>,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Validation {
    pub valid: bool,
    /// The step, from 1, that cannot be done.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub step: Option<usize>,
    /// Whether every trajectory with these steps reaches the goal, unless there were too many to tell.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub always: Option<bool>,
    /// The trajectory, as far as it got.
    pub plans: Vec<Plan>,
    /// A trajectory that fails, of a plan that can succeed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub counterexample: Option<Plan>,
}

/// One of the deep checks.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Check {
    #[cfg_attr(test, ts(type = "string"))]
    pub check: Code,
    pub title: String,
    #[cfg_attr(test, ts(type = "CheckVerdict"))]
    pub verdict: CheckVerdict,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct QueryAnswer {
    #[serde(flatten)]
    pub place: Place,
    pub query: String,
    #[cfg_attr(test, ts(type = "Verdict"))]
    pub verdict: Verdict,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub counterexample: Option<Plan>,
    /// The step, from 1, that cannot be done.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub step: Option<usize>,
    /// Editors show a FLUX run by the lines that come with the answer, so it has no type there.
    #[serde(flatten)]
    #[cfg_attr(test, ts(skip))]
    pub run: Option<AgentRun>,
}

/// Lines and columns start at 1. What has no place has `null` for its file, line and column, and no end.
#[derive(Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Place {
    pub file: Option<String>,
    pub line: Option<usize>,
    pub column: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub end_line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub end_column: Option<usize>,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Remark {
    #[serde(flatten)]
    pub place: Place,
    pub message: String,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Diagnostic {
    #[serde(flatten)]
    pub place: Place,
    pub message: String,
    #[cfg_attr(test, ts(type = "Severity"))]
    pub severity: Severity,
    #[cfg_attr(test, ts(type = "string"))]
    pub code: Code,
    pub related: Vec<Remark>,
    pub fixes: Vec<Fix>,
    /// A trajectory that shows what a deep check has found.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<Plan>,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Fix {
    pub title: String,
    pub edits: Vec<Edit>,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Edit {
    #[serde(flatten)]
    pub place: Place,
    pub text: String,
}

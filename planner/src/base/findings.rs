//! What the debugger finds, in the user's names.

use actlang_lang::diagnostic::{Code, Diagnostic};
use serde::{Deserialize, Serialize};

use super::{Plans, Remark, Valuation};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Validation {
    /// Whether some trajectory with these steps reaches the goal.
    pub is_valid: bool,
    /// The verdict without its causes.
    pub headline: String,
    /// The step, from 1, that cannot be done.
    pub step: Option<usize>,
    /// Whether every trajectory does, unless there were too many to tell.
    pub always: Option<bool>,
    /// As far as it got.
    pub trajectory: Option<Plans>,
    /// One that fails, of a plan that can succeed.
    pub counterexample: Option<Plans>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Situation {
    /// With the same steps and different last states. The rest is about the first.
    pub trajectories: Plans,
    pub is_goal: bool,
    /// The executable ones first.
    pub choices: Vec<Choice>,
    /// False if there may be more steps of several actions.
    pub are_all_listed: bool,
    /// The single actions that are in no step that can be done. The largest group comes first.
    #[serde(default)]
    pub blocked: Vec<BlockedGroup>,
    /// If a step may hold several actions: the positions among `choices` of the single actions that some step has.
    #[serde(default)]
    pub parts: Option<Vec<usize>>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct BlockedGroup {
    /// Positions in [`Situation::choices`].
    pub choices: Vec<usize>,
    /// They are enough to rule out each of those.
    pub reasons: Vec<Remark>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Choice {
    pub step: Valuation,
    pub is_executable: bool,
    pub obstacles: Vec<Remark>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Survey {
    pub checks: Vec<Check>,
    pub findings: Vec<Finding>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Check {
    pub check: Code,
    pub title: String,
    pub verdict: CheckVerdict,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum CheckVerdict {
    Passed,
    Found,
    OutOfBudget,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Finding {
    pub diagnostic: Diagnostic,
    pub witness: Plans,
}

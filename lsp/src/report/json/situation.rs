//! The JSON of `actlang step`.

use actlang_planner::debug;
use serde::{Deserialize, Serialize};

use super::convert::{Converter, assignment};
use super::{Assignment, Plan, Remark};
use crate::report::step_line;

/// Where some steps lead, and what can be done next.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Situation {
    /// One for each state that the last step can lead to. The other fields are about the first.
    pub plans: Vec<Plan>,
    pub goal: bool,
    /// False if there may be more steps of several actions.
    pub all_listed: bool,
    pub actions: Vec<Action>,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Action {
    /// The step in words.
    pub action: String,
    pub step: Assignment,
    pub executable: bool,
    /// Why it is not.
    pub reasons: Vec<Remark>,
}

impl<'a> Converter<'a> {
    pub(super) fn situation(self, situation: &'a debug::Situation) -> Situation {
        let action = |choice: &debug::Choice| Action {
            action: step_line(&situation.trajectories, &choice.step),
            step: assignment(&choice.step),
            executable: choice.is_executable,
            reasons: self.remarks(&choice.obstacles),
        };
        Situation {
            plans: self.plans(&situation.trajectories).collect(),
            goal: situation.is_goal,
            all_listed: situation.are_all_listed,
            actions: situation.choices.iter().map(action).collect(),
        }
    }
}

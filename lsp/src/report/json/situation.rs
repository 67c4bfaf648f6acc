//! The JSON of `actlang step`.

use actlang_lang::wording::count;
use actlang_planner::debug;
use serde::{Deserialize, Serialize};

use super::convert::Converter;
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
    /// The actions that are in no step that can be done, by the reason. The largest group comes first.
    pub blocked: Vec<BlockedActions>,
    /// Only where a step may hold several actions: the positions in `actions` of the single ones that some step has.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub parts: Option<Vec<usize>>,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct BlockedActions {
    /// As in "12 actions".
    pub summary: String,
    /// They are enough to rule out each of the actions.
    pub reasons: Vec<Remark>,
    /// Positions in `actions`.
    pub actions: Vec<usize>,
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
            step: Assignment::new(&choice.step),
            executable: choice.is_executable,
            reasons: self.remarks(&choice.obstacles),
        };
        let group = |group: &debug::BlockedGroup| BlockedActions {
            summary: count(group.choices.len(), "action"),
            reasons: self.remarks(&group.reasons),
            actions: group.choices.clone(),
        };
        Situation {
            plans: self.plans(&situation.trajectories).collect(),
            goal: situation.is_goal,
            all_listed: situation.are_all_listed,
            actions: situation.choices.iter().map(action).collect(),
            blocked: situation.blocked.iter().map(group).collect(),
            parts: situation.parts.clone(),
        }
    }
}

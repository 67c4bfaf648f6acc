//! The costs of actions and of plans.

use super::{Action, ActionId, Stated, Theory};
use crate::base::wording::{grouped, grouped_signed};

/// Of a cost that is minimised. It is the greatest weight that clingo and PDDL planners read.
const GREATEST_COST: u32 = i32::MAX as u32;

impl Theory {
    /// Whether its plans are told with their costs.
    pub fn has_costs(&self) -> bool {
        self.minimize_cost.is_some() || self.actions.iter().any(|action| action.stated_cost.is_some())
    }

    /// Nothing if the sum does not fit.
    pub fn cost_of(&self, actions: &[ActionId]) -> Option<i64> {
        actions.iter().map(|action| i128::from(self.actions[action.index()].cost())).sum::<i128>().try_into().ok()
    }

    /// The cost of each action, or what keeps one of them from being minimised.
    pub fn costs_to_minimise(&self) -> Result<Vec<u32>, Stated<String>> {
        let checked = |action: &Action| {
            let Some(Stated { what: cost, source }) = action.stated_cost else { return Ok(1) };
            u32::try_from(cost).ok().filter(|&cost| cost <= GREATEST_COST).ok_or_else(|| {
                let limit =
                    if cost < 0 { "negative".to_owned() } else { format!("above {}", grouped(GREATEST_COST as usize)) };
                let name = self.terms.brief(action.term);
                let what =
                    format!("`{name}` costs {}, and a cost that is minimised cannot be {limit}", grouped_signed(cost));
                Stated { what, source }
            })
        };
        self.actions.iter().map(checked).collect()
    }
}

//! Plans in words.

use actlang_lang::wording::{count, grouped};
use itertools::Itertools;

use crate::job::{Plan, Plans};

const MOST_VALUES_SHOWN: usize = 12;
const WIDEST_ALIGNED_ACTION: usize = 40;

impl Plans {
    pub fn length(&self) -> usize {
        self.plans.first().map_or(0, |plan| plan.actions.len())
    }

    pub fn headline(&self, shortest: bool) -> String {
        let steps = count(self.length(), "step");
        match (self.plans.len(), shortest) {
            (1, _) if self.length() == 0 => "The goal holds already: a plan of 0 steps".to_owned(),
            (1, true) => format!("Shortest plan: {steps}"),
            (1, false) => format!("Plan of {steps}"),
            (plans, true) => format!("{} shortest plans of {steps}", grouped(plans)),
            (plans, false) => format!("{} plans of {steps}", grouped(plans)),
        }
    }

    /// The numbered steps, each with what it changed.
    pub fn lines(&self, plan: &Plan) -> Vec<String> {
        let number_width = plan.actions.len().to_string().len();
        let widths = plan.actions.iter().map(|action| action.chars().count());
        let action_width = widths.max().unwrap_or(0).min(WIDEST_ALIGNED_ACTION);
        let chosen = (!self.open.is_empty())
            .then(|| format!("Chosen initially: {}", self.values(&plan.states[0], self.open.clone())));
        let steps = plan.actions.iter().zip(plan.states.iter().tuple_windows()).zip(1..).map(
            |((action, (before, after)), number)| {
                let changed = (0..after.len()).filter(|&fluent| before[fluent] != after[fluent]).collect();
                format!("{number:number_width$}. {action:action_width$}  {}", self.values(after, changed))
                    .trim_end()
                    .to_owned()
            },
        );
        chosen.into_iter().chain(steps).collect()
    }

    fn values(&self, state: &[i64], mut fluents: Vec<usize>) -> String {
        if self.are_boolean {
            fluents.sort_by_key(|&fluent| state[fluent] == 0);
        }
        let value = |&fluent: &usize| match (self.are_boolean, state[fluent]) {
            (true, value) => format!("{}{}", if value == 1 { '+' } else { '-' }, self.fluents[fluent]),
            (false, value) => format!("{} = {value}", self.fluents[fluent]),
        };
        let shown = fluents.iter().take(MOST_VALUES_SHOWN).map(value).join(if self.are_boolean { " " } else { ", " });
        match fluents.len().saturating_sub(MOST_VALUES_SHOWN) {
            0 => shown,
            hidden => format!("{shown} and {} more", grouped(hidden)),
        }
    }
}

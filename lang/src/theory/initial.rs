//! What a theory says about state 0.

use std::ops::ControlFlow;

use super::{Closure, Dialect, FluentId, Literal, Release, State, Theory};
use crate::program::StatementId;

/// Finding a state is NP-hard. When this much work finds none, the planner has to tell.
const ALLOWANCE: u64 = 2_000_000;

impl Theory {
    /// Up to `most` initial states of the `included` statements, and whether these are known to be all.
    pub fn initial_states(&self, included: &dyn Fn(StatementId) -> bool, most: usize) -> (Vec<State>, bool) {
        let mut states = Vec::new();
        let mut keep = |state: State| {
            states.push(state);
            if states.len() < most { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let flow = match &self.dialect {
            Dialect::Boolean(boolean) => {
                let mut closure =
                    Closure::new(&self.fluents, boolean.laws.statics.iter().filter(|law| included(law.source)));
                closure.allowance = ALLOWANCE;
                let facts = boolean.laws.initially.iter().filter(|fact| included(fact.source)).map(|fact| fact.what);
                closure.initial_states(facts, &mut |bits| keep(self.unpack(bits)))
            }
            Dialect::MultiValued(multivalued) => {
                let mut release = Release::new(&self.fluents, multivalued, included);
                release.allowance = ALLOWANCE;
                release.initial_states(&mut |state| keep(state.to_vec()))
            }
        };
        (states, flow.is_continue())
    }

    /// The fluents whose initial values a plan chooses.
    pub fn open_fluents(&self) -> Vec<FluentId> {
        match &self.dialect {
            Dialect::Boolean(boolean) => {
                let facts = boolean.laws.initially.iter().map(|fact| fact.what);
                let derived = Closure::new(&self.fluents, boolean.laws.statics.iter()).derived(facts);
                let is_open =
                    |&fluent: &FluentId| [true, false].iter().all(|&value| !derived(Literal::new(fluent, value)));
                self.fluent_ids()
                    .filter(|fluent| self.fluents[fluent.index()].default.is_none())
                    .filter(is_open)
                    .collect()
            }
            Dialect::MultiValued(multivalued) => {
                let intervals =
                    Release::new(&self.fluents, multivalued, &|_| true).initial_intervals().unwrap_or_default();
                let unfixed = self.fluent_ids().zip(intervals).filter(|(_, interval)| interval.as_point().is_none());
                let mut open: Vec<_> = unfixed.map(|(fluent, _)| fluent).collect();
                // Narrowing alone does not solve equations.
                if !open.is_empty()
                    && let (states, true) = self.initial_states(&|_| true, 100)
                {
                    open.retain(|fluent| states.iter().any(|state| state[fluent.index()] != states[0][fluent.index()]));
                }
                open
            }
        }
    }
}

//! What a theory says about state 0.

use std::ops::ControlFlow;

use super::{Boolean, Closure, Dialect, FluentId, Literal, Release, State, Theory};
use crate::base::source::StatementId;

/// Finding a state is NP-hard. When this much work finds none, the planner has to tell.
pub(super) const ALLOWANCE: u64 = 2_000_000;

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
                let mut closure = self.closure_under(boolean, included);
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

    /// Whether an initial state is known in which all these Boolean fluents are false.
    pub(crate) fn can_start_without(&self, fluents: &[FluentId]) -> bool {
        let Dialect::Boolean(boolean) = &self.dialect else { return false };
        let mut closure = self.closure_under(boolean, &|_| true);
        closure.allowance = ALLOWANCE;
        let stated = boolean.laws.initially.iter().map(|fact| fact.what);
        let mut is_found = false;
        let _ = closure.initial_states(
            stated.chain(fluents.iter().map(|&fluent| Literal::new(fluent, false))),
            &mut |_| {
                is_found = true;
                ControlFlow::Break(())
            },
        );
        is_found
    }

    /// Under the `included` static laws, and all laws for defined fluents. To leave one of those out would not loosen
    /// the theory but make its head false, so that a clash could be found that the whole theory does not have.
    pub(crate) fn closure_under(&self, boolean: &Boolean, included: &dyn Fn(StatementId) -> bool) -> Closure {
        let laws = boolean.laws.statics.iter().filter(|law| self.is_defined(law.head) || included(law.source));
        Closure::new(&self.fluents, laws)
    }
}

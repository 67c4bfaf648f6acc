//! What the explainer must know of laws, whatever their conditions are.

use std::hash::Hash;

use actlang_lang::StatementId;
use actlang_lang::wording::count;
use itertools::Itertools;

use crate::base::{Failure, Remark};
use crate::debug::{Run, TransitionSystem};

const MOST_ALTERNATIVES: usize = 40;

/// Actions are positions in [`TransitionSystem::actions`].
pub trait Laws {
    type System: TransitionSystem;
    /// A conjunct of a body that is not an action, or a head.
    type Condition: Copy + Eq + Hash;
    type Law: Copy;

    fn system(&self) -> &Self::System;

    fn source(&self, law: Self::Law) -> StatementId;

    /// The actions that must be done for `law` to apply.
    fn actions(&self, law: Self::Law) -> Vec<usize>;

    /// The rest of its body.
    fn needs(&self, law: Self::Law) -> Vec<Self::Condition>;

    /// Those of its needs that hold in one state, and before the law has any effect.
    fn preconditions(&self, law: Self::Law) -> Vec<Self::Condition> {
        self.needs(law)
    }

    /// The laws that might make `condition` true, but for inertia, initial facts and its [`Self::default`].
    /// Nothing if the laws do not tell.
    fn causes(&self, condition: Self::Condition) -> Option<Vec<Self::Law>>;

    /// The law that gives `condition` in every state in which nothing else is caused.
    fn default(&self, _condition: Self::Condition) -> Option<Self::Law> {
        None
    }

    /// Whether it only allows its head, as a default or a choice does.
    fn is_defeasible(&self, _law: Self::Law) -> bool {
        false
    }

    /// The laws that forbid a state, and have `condition` among their needs.
    fn constraints_on(&self, _condition: Self::Condition) -> Vec<Self::Law> {
        Vec::new()
    }

    /// The laws of which one must apply for `action` to be done.
    fn permissions(&self, action: usize) -> Vec<Self::Law>;

    /// The laws that forbid a step with `action`.
    fn prohibitions(&self, _action: usize) -> Vec<Self::Law> {
        Vec::new()
    }

    /// What would have to be caused for `condition` to have this truth, if that is one thing.
    fn wanted(&self, condition: Self::Condition, truth: bool) -> Option<Self::Condition> {
        truth.then_some(condition)
    }

    /// The simpler conditions that would each help `condition` to hold, if it is a compound one.
    fn parts(&self, _condition: Self::Condition) -> Vec<Self::Condition> {
        Vec::new()
    }

    /// In the last state of `run`. Nothing if it depends on the step after that.
    fn truth(&self, condition: Self::Condition, run: &Run<Self::System>) -> Option<bool>;

    /// Whether it may come to hold just because time passes.
    fn reads_past(&self, _condition: Self::Condition) -> bool {
        false
    }

    /// False only if no initial state has it. It is asked when they are too many to list.
    fn may_hold_initially(&self, _condition: Self::Condition) -> Result<bool, Failure> {
        Ok(true)
    }

    /// Whether some step with these actions has a successor.
    fn can_do(&self, run: &Run<Self::System>, actions: &[usize]) -> Result<bool, Failure> {
        has_successor(self.system(), run, actions)
    }
}

/// Of the step with just these actions.
pub fn has_successor<S: TransitionSystem>(system: &S, run: &Run<S>, actions: &[usize]) -> Result<bool, Failure> {
    let Ok(step) = system.step(actions) else { return Ok(false) };
    Ok(!system.successors(run, &step, &[], 1)?.is_empty())
}

/// A permission that does not apply.
pub struct Miss<L: Laws> {
    pub law: L::Law,
    pub unmet: Vec<L::Condition>,
}

/// All the permissions of `action`, those with the fewest false needs after `run` first.
pub fn misses<L: Laws>(laws: &L, run: &Run<L::System>, action: usize) -> Vec<Miss<L>> {
    let unmet = |law| laws.needs(law).into_iter().filter(|&need| laws.truth(need, run) == Some(false)).unique();
    let misses = laws.permissions(action).into_iter().map(|law| Miss { law, unmet: unmet(law).collect() });
    misses.sorted_by_key(|miss: &Miss<L>| miss.unmet.len()).collect()
}

/// The remarks on the `alternatives` for an action, or on the first of them if there are very many.
pub fn up_to_most_alternatives(alternatives: impl ExactSizeIterator<Item = Remark>) -> Vec<Remark> {
    let left_out = alternatives.len().saturating_sub(MOST_ALTERNATIVES);
    let mut remarks = alternatives.take(MOST_ALTERNATIVES).collect_vec();
    if left_out > 0 {
        let message = format!("or one of {}, none of which holds", count(left_out, "further alternative"));
        remarks.push(Remark { message, span: None });
    }
    remarks
}

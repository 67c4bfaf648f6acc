//! Which conditions are certain never to hold.

use std::cell::RefCell;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Laws;
use crate::base::Failure;
use crate::debug::{Exploration, Run, TransitionSystem};

pub enum Reach<L: Laws> {
    /// Every state that can be reached is known.
    Listed {
        /// The end of the way to each.
        runs: Vec<Run<L::System>>,
        /// The answers so far to [`Reach::is_never`].
        known: RefCell<FxHashMap<L::Condition, bool>>,
    },
    /// There are too many. These conditions would not hold even if nothing were ever undone.
    Relaxed { never: FxHashSet<L::Condition> },
}

impl<L: Laws> Reach<L> {
    /// It tells of the `goals`, and of what they depend on.
    pub fn new(laws: &L, goals: &[L::Condition], exploration: &Exploration<L::System>) -> Result<Self, Failure> {
        Ok(if exploration.is_complete {
            Self::Listed { runs: exploration.tails().collect(), known: RefCell::default() }
        } else {
            Self::Relaxed { never: relaxed(laws, goals)? }
        })
    }

    pub fn runs(&self) -> Option<&[Run<L::System>]> {
        if let Self::Listed { runs, .. } = self { Some(runs) } else { None }
    }

    pub fn is_never(&self, laws: &L, condition: L::Condition) -> bool {
        match self {
            Self::Listed { runs, known } => *known
                .borrow_mut()
                .entry(condition)
                .or_insert_with(|| runs.iter().all(|run| laws.truth(condition, run) == Some(false))),
            Self::Relaxed { never } => never.contains(&condition),
        }
    }

    pub fn is_always(&self, laws: &L, condition: L::Condition) -> bool {
        match self {
            Self::Listed { runs, .. } => runs.iter().all(|run| laws.truth(condition, run) == Some(true)),
            Self::Relaxed { never } => laws.wanted(condition, false).is_some_and(|opposite| never.contains(&opposite)),
        }
    }
}

/// The laws that forbid `action` alone, by what holds in the state before it.
pub fn prohibitions_by_state<L: Laws>(laws: &L, action: usize) -> impl Iterator<Item = L::Law> {
    laws.prohibitions(action).into_iter().filter(move |&law| {
        let needs = laws.needs(law);
        // That no state lacks a need of the next state may be just what this law brings about.
        laws.actions(law) == [action] && !needs.is_empty() && needs == laws.preconditions(law)
    })
}

/// For each such law, the conditions of which any one would lift it.
fn escapes<L: Laws>(laws: &L, action: usize) -> Vec<Vec<L::Condition>> {
    let opposites = |law| laws.needs(law).into_iter().map(|need| laws.wanted(need, false)).collect();
    prohibitions_by_state(laws, action).filter_map(opposites).collect()
}

/// Reachability in the delete relaxation. It first collects, backwards from the goals, the conditions that only a
/// law can bring about. Then it strikes out each that has a law whose preconditions are not among the rest, and whose
/// actions need not always be forbidden.
fn relaxed<L: Laws>(laws: &L, goals: &[L::Condition]) -> Result<FxHashSet<L::Condition>, Failure> {
    let starts = laws.system().starts(&[], L::System::BREADTH)?.into_iter().map(Run::from).collect_vec();
    let may_hold_initially = |condition| -> Result<bool, Failure> {
        let is_seen = starts.iter().any(|start| laws.truth(condition, start) != Some(false));
        Ok(is_seen || starts.len() == L::System::BREADTH && laws.may_hold_initially(condition)?)
    };
    let mut pending = goals.to_vec();
    let mut seen = FxHashSet::default();
    let mut escapes_of = FxHashMap::default();
    let mut doubtful = Vec::new();
    while let Some(condition) = pending.pop() {
        let needs_no_law = || laws.default(condition).is_some() || laws.reads_past(condition);
        if !seen.insert(condition) || needs_no_law() || may_hold_initially(condition)? {
            continue;
        }
        let Some(causes) = laws.causes(condition) else { continue };
        let actions = causes.iter().flat_map(|&law| laws.actions(law)).unique();
        let actions = actions.filter(|action| !escapes_of.contains_key(action)).collect_vec();
        for &action in &actions {
            pending.extend(escapes_of.entry(action).insert_entry(escapes(laws, action)).get().iter().flatten());
        }
        let permissions = actions.into_iter().flat_map(|action| laws.permissions(action));
        pending.extend(permissions.chain(causes.iter().copied()).flat_map(|law| laws.preconditions(law)));
        doubtful.push((condition, causes));
    }

    let mut never: FxHashSet<_> = doubtful.iter().map(|&(condition, _)| condition).collect();
    // What was found last is nearest to the initial states.
    doubtful.reverse();
    loop {
        let before = doubtful.len();
        doubtful.retain(|(condition, causes)| {
            let may_apply = |law| laws.preconditions(law).iter().all(|need| !never.contains(need));
            let may_be_lifted = |escapes: &Vec<_>| escapes.iter().any(|escape| !never.contains(escape));
            let may_be_done = |action| {
                laws.permissions(action).into_iter().any(may_apply) && escapes_of[&action].iter().all(may_be_lifted)
            };
            let is_reached = causes.iter().any(|&law| may_apply(law) && laws.actions(law).into_iter().all(may_be_done));
            if is_reached {
                never.remove(condition);
            }
            !is_reached
        });
        if doubtful.len() == before {
            return Ok(never);
        }
    }
}

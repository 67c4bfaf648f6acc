//! Initial states and successors, one transition at a time.

use std::ops::ControlFlow;

use actlang_lang::StatementId;
use actlang_lang::theory::{Closure, Dialect, FluentId, History, Literal, Release, Stated, Theory, has_value};
use itertools::Itertools;

use super::Debugger;
use super::condition::{Condition, Law, State};
use crate::debug::Run;

pub enum States<'a> {
    Boolean(&'a Theory, Closure),
    MultiValued(Release<'a>),
}

/// The states that a law can read, the latest last, and how many there are in all.
#[derive(Clone, Copy)]
pub struct Past<'a>(&'a [State], usize);

impl Debugger<'_> {
    pub(super) fn past<'r>(&self, run: &'r Run<Self>) -> Past<'r> {
        Past(&run.states[run.states.len().saturating_sub(self.memory.states)..], run.states.len())
    }
}

/// Keeps up to `limit` states with these `values`.
fn keep(states: &mut Vec<State>, state: &[i64], values: &[(usize, i64)], limit: usize) -> ControlFlow<()> {
    states.extend(values.iter().all(|&(fluent, value)| state[fluent] == value).then(|| state.into()));
    if states.len() < limit { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
}

pub fn initial(theory: &Theory, values: &[(usize, i64)], limit: usize) -> Vec<State> {
    let mut states = Vec::new();
    // A fact would cause the value of a non-inertial fluent, not only pick the states that have it.
    let facts = values.iter().filter(|&&(fluent, _)| theory.fluents[fluent].default.is_none());
    let facts = facts.map(|&(fluent, value)| (FluentId(fluent as u32), value));
    let _ = match &theory.dialect {
        Dialect::Boolean(boolean) => {
            let facts = boolean
                .laws
                .initially
                .iter()
                .map(|fact| fact.what)
                .chain(facts.map(|(fluent, value)| Literal::new(fluent, value == 1)));
            Closure::new(&theory.fluents, boolean.laws.statics.iter())
                .initial_states(facts, &mut |bits| keep(&mut states, &theory.unpack(bits), values, limit))
        }
        Dialect::MultiValued(multivalued) => {
            let mut laws = multivalued.clone();
            laws.laws
                .initially
                .extend(facts.map(|(fluent, value)| Stated { what: has_value(fluent, value), source: StatementId(0) }));
            Release::new(&theory.fluents, &laws, &|_| true)
                .initial_states(&mut |state| keep(&mut states, state, values, limit))
        }
    };
    states
}

impl<'a> States<'a> {
    /// Under the `included` static laws and constraints.
    pub fn new(theory: &'a Theory, included: &dyn Fn(StatementId) -> bool) -> Self {
        match &theory.dialect {
            Dialect::Boolean(boolean) => Self::Boolean(
                theory,
                Closure::new(&theory.fluents, boolean.laws.statics.iter().filter(|law| included(law.source))),
            ),
            Dialect::MultiValued(multivalued) => {
                Self::MultiValued(Release::new(&theory.fluents, multivalued, included))
            }
        }
    }

    /// In B^MV, the fluents in `free` may change without a law.
    pub fn successors(
        &mut self,
        Past(past, number): Past,
        effects: &[&Law],
        free: &[FluentId],
        values: &[(usize, i64)],
        limit: usize,
    ) -> Vec<State> {
        let (mut states, heads) = (Vec::new(), effects.iter().filter_map(|law| law.head));
        let _ = match self {
            Self::Boolean(theory, closure) => {
                let pack = |values: &[i64]| values.iter().rev().fold(0, |word, &value| word << 1 | value as u64);
                let bits = past[past.len() - 1].chunks(64).map(pack).pad_using(1, |_| 0).collect_vec();
                let literals =
                    heads.filter_map(|head| if let Condition::Literal(literal) = head { Some(literal) } else { None });
                closure.successors(&bits, literals, &mut |bits| keep(&mut states, &theory.unpack(bits), values, limit))
            }
            Self::MultiValued(release) => {
                let released = heads.clone().flat_map(Condition::released).chain(free.iter().copied()).collect_vec();
                let constraints = heads.filter_map(|head| {
                    if let Condition::Constraint(constraint) = head { Some(constraint) } else { None }
                });
                let history = past.iter().rev().flat_map(|state| state.iter().copied()).collect_vec();
                let history = History { values: &history, fluents: past[0].len() };
                release.successors(&constraints.collect_vec(), &released, history, number as u32, &mut |state| {
                    keep(&mut states, state, values, limit)
                })
            }
        };
        states
    }
}

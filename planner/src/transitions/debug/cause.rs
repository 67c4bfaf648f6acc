//! What gave a fluent its value: a law, a default or inertia, and what that rests on in turn.

use actlang_lang::theory::{Dialect, FluentId, Literal};
use itertools::Itertools;

use super::condition::{Condition, Law};
use super::derivation::{Derivation, Reason};
use super::{Debugger, value_of};
use crate::Remark;
use crate::debug::{Run, by_inertia};

const MOST_REMARKS: usize = 12;

impl Debugger<'_> {
    pub(super) fn trace(&self, run: &Run<Self>, fluent: usize) -> Vec<Remark> {
        let (mut remarks, mut asked, mut next) = (Vec::new(), vec![(fluent, run.steps.len())], 0);
        while let Some(&(fluent, last)) = asked.get(next).filter(|_| remarks.len() < MOST_REMARKS) {
            next += 1;
            let (item, default) = (&self.fluents[fluent], self.theory.fluents[fluent].default);
            let subject = format!("`{}` is {}", item.name, value_of(self.theory, run.states[last][fluent]));
            let is_set = |&state: &usize| {
                default.is_some()
                    || run.states[state][fluent] != run.states[state - 1][fluent]
                    || self.direct(run, state, fluent).is_some()
            };
            let state = (1..=last).rev().find(is_set).unwrap_or(0);
            if state < last {
                remarks.push(Remark::at(item.span, by_inertia(&subject, state, last)));
            }
            let when = if state == 0 { "initially".to_owned() } else { format!("after step {state}") };
            let law = self.direct(run, state, fluent).or_else(|| self.indirect(run, state, fluent));
            remarks.push(match (law, default) {
                (Some(law), _) => {
                    let given = if law.conditions.is_empty() {
                        String::new()
                    } else {
                        format!(", given {}", self.quoted(&law.conditions))
                    };
                    let head = self.quoted(law.head.as_slice());
                    self.remark(
                        law.source,
                        match law.action {
                            Some(action) => format!(
                                "{subject} {when}: `{}` causes {head}{given}",
                                self.actions[action.index()].0.name
                            ),
                            None if self.laws.initially.iter().any(|fact| std::ptr::eq(fact, law)) => {
                                format!("{subject} initially, as stated here")
                            }
                            None => {
                                let further = law
                                    .conditions
                                    .iter()
                                    .flat_map(|condition| condition.fluents())
                                    .map(|fluent| (fluent.index(), state));
                                asked = asked.iter().copied().chain(further).unique().collect();
                                format!("{subject} {when}: this static law gives {head}{given}")
                            }
                        },
                    )
                }
                (None, Some(default)) => {
                    self.remark(default.source, format!("{subject} {when} by default: no law gives it another value"))
                }
                (None, None) => {
                    Remark::at(item.span, format!("{subject} initially by choice: the initial facts do not state it"))
                }
            });
        }
        remarks
    }

    /// The initial facts, or the dynamic laws that fire on the way to `state`.
    fn direct_laws(&self, run: &Run<Self>, state: usize) -> Vec<&Law<'_>> {
        match state.checked_sub(1) {
            None => self.laws.initially.iter().collect(),
            Some(step) => self.laws.effects(&run.states[..state], run.steps[step]),
        }
    }

    fn direct(&self, run: &Run<Self>, state: usize, fluent: usize) -> Option<&Law<'_>> {
        releasing(self.direct_laws(run, state).into_iter(), fluent)
    }

    /// The static law that derives it, and does not merely agree with it.
    fn indirect(&self, run: &Run<Self>, state: usize, fluent: usize) -> Option<&Law<'_>> {
        let (now, before) = (&run.states[state], &run.states[state.saturating_sub(1)]);
        if let Dialect::MultiValued(_) = self.theory.dialect {
            return releasing(self.laws.statics.iter().filter(|law| law.applies(&run.states[..=state])), fluent);
        }
        let literal = |fluent: usize| Literal::new(FluentId(fluent as u32), now[fluent] == 1);
        let derive = |is_open: &dyn Fn(usize) -> bool| {
            let is_assumed = |&one: &usize| match self.theory.fluents[one].default {
                Some(default) => now[one] == i64::from(default.what),
                None if state == 0 => is_open(one),
                None => now[one] == before[one],
            };
            Derivation::new(
                &self.direct_laws(run, state),
                (0..now.len()).filter(is_assumed).map(literal),
                &self.laws.statics,
            )
        };
        let stated = derive(&|_| false);
        // A non-inertial fluent may follow from values that were chosen.
        let reason = stated
            .reasons
            .get(&literal(fluent))
            .copied()
            .or_else(|| derive(&|one| !stated.has(literal(one))).reasons.get(&literal(fluent)).copied());
        if let Some(Reason::Law(law)) = reason { Some(law) } else { None }
    }
}

/// Of several, the one that speaks of the fewest other fluents.
fn releasing<'a>(laws: impl Iterator<Item = &'a Law<'a>>, fluent: usize) -> Option<&'a Law<'a>> {
    let released = |law: &&Law| law.head.map_or(Vec::new(), Condition::released);
    laws.filter(|law| released(law).contains(&FluentId(fluent as u32))).min_by_key(|law| released(law).len())
}

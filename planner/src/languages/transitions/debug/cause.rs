//! What gave a fluent its value: a law, a default, inertia or a choice, and what that rests on in turn.

use std::convert::Infallible;

use actlang_lang::StatementId;
use actlang_lang::theory::{Dialect, FluentId, Literal, Stated, lacks_value};
use itertools::Itertools;

use super::condition::Law;
use super::derivation::{Derivation, Reason};
use super::{Debugger, value_of};
use crate::base::Remark;
use crate::debug::{Run, by_inertia, minimal};

const MOST_REMARKS: usize = 12;
const MOST_STATEMENTS_NAMED: usize = 4;

/// Why a fluent has its value in a state where inertia does not give it.
pub(super) enum Cause<'a> {
    /// This initial fact, dynamic law or static law gives just that value.
    Law(&'a Law<'a>),
    Default(StatementId),
    /// Other values fit too. The law is one that releases the fluent or restricts it.
    Choice(Option<&'a Law<'a>>),
    /// No one law gives the value, but these statements together leave no other.
    Elimination(Vec<StatementId>),
}

impl Debugger<'_> {
    pub(super) fn trace(&self, run: &Run<Self>, fluent: usize) -> Vec<Remark> {
        let (mut remarks, mut asked, mut next) = (Vec::new(), vec![(FluentId(fluent as u32), run.steps.len())], 0);
        while let Some(&(fluent, last)) = asked.get(next).filter(|_| remarks.len() < MOST_REMARKS) {
            next += 1;
            let item = &self.fluents[fluent.index()];
            let subject = format!("`{}` is {}", item.name, value_of(self.theory, run.states[last][fluent.index()]));
            let state = (1..=last).rev().find(|&state| !self.is_kept_by_inertia(run, state, fluent)).unwrap_or(0);
            if state < last {
                remarks.push(Remark::at(item.span, by_inertia(&subject, state, last)));
            }
            let cause = match &self.theory.dialect {
                Dialect::Boolean(_) => self.cause_of_literal(run, state, fluent),
                Dialect::MultiValued(laws) => self.cause_of_value(laws, run, state, fluent),
            };
            if let Cause::Law(law) = cause {
                // The conditions of a dynamic law are about the state before.
                let conditions = law.conditions.iter().filter(|_| law.action.is_none());
                let inputs = conditions.chain(&law.head).flat_map(|part| part.current_fluents());
                asked = asked
                    .iter()
                    .copied()
                    .chain(inputs.filter(|&input| input != fluent).map(|input| (input, state)))
                    .unique()
                    .collect();
            }
            remarks.extend(self.tell(&cause, &subject, state, fluent));
        }
        remarks
    }

    fn is_kept_by_inertia(&self, run: &Run<Self>, state: usize, fluent: FluentId) -> bool {
        // A static law of B that agrees with inertia changes nothing, while one of B^MV takes inertia away.
        let is_released_by_static_law = || {
            matches!(self.theory.dialect, Dialect::MultiValued(_))
                && self.laws.statics.iter().any(|law| law.releases(fluent) && law.applies(&run.states[..=state]))
        };
        self.theory.fluents[fluent.index()].default.is_none()
            && run.states[state][fluent.index()] == run.states[state - 1][fluent.index()]
            && !self.direct_laws(run, state).iter().any(|law| law.releases(fluent))
            && !is_released_by_static_law()
    }

    fn tell(&self, cause: &Cause, subject: &str, state: usize, fluent: FluentId) -> Vec<Remark> {
        let when = if state == 0 { "initially".to_owned() } else { format!("after step {state}") };
        let at_declaration = |message| Remark::at(self.fluents[fluent.index()].span, message);
        let is_fact = |law: &Law| self.laws.initially.iter().any(|fact| std::ptr::eq(fact, law));
        let what_it_says = |law: &Law| {
            let head = self.quoted(law.head.as_slice());
            let given = match law.conditions.is_empty() {
                true => String::new(),
                false => format!(", given {}", self.quoted(&law.conditions)),
            };
            match law.action {
                Some(action) => format!("`{}` causes {head}{given}", self.actions[action.index()].0.name),
                None if is_fact(law) => format!("this initial fact says {head}"),
                None => format!("this static law gives {head}{given}"),
            }
        };
        vec![match *cause {
            Cause::Law(law) if is_fact(law) && law.head.is_some_and(|head| head.fluents() == [fluent]) => {
                self.remark(law.source, format!("{subject} initially, as stated here"))
            }
            Cause::Law(law) => self.remark(law.source, format!("{subject} {when}: {}", what_it_says(law))),
            Cause::Default(source) => {
                self.remark(source, format!("{subject} {when} by default: no law gives it another value"))
            }
            Cause::Choice(None) => {
                at_declaration(format!("{subject} initially by choice: the initial facts do not state it"))
            }
            Cause::Choice(Some(law)) => {
                let how = if state == 0 { " by choice" } else { ", in one of several outcomes" };
                let message = format!("{subject} {when}{how}: {}, which allows other values too", what_it_says(law));
                self.remark(law.source, message)
            }
            Cause::Elimination(ref statements) => {
                let conclusion = at_declaration(format!("{subject} {when}, as no other value fits the laws"));
                let named = statements.iter().take(MOST_STATEMENTS_NAMED);
                let parts = named.map(|&source| self.remark(source, "this is one of those laws".to_owned()));
                return [conclusion].into_iter().chain(parts).collect();
            }
        }]
    }

    /// The initial facts, or the dynamic laws that fire on the way to `state`.
    pub(super) fn direct_laws(&self, run: &Run<Self>, state: usize) -> Vec<&Law<'_>> {
        match state.checked_sub(1) {
            None => self.laws.initially.iter().collect(),
            Some(step) => self.laws.effects(&run.states[..state], run.steps[step]),
        }
    }

    fn cause_of_literal(&self, run: &Run<Self>, state: usize, fluent: FluentId) -> Cause<'_> {
        let direct = self.direct_laws(run, state).into_iter().find(|law| law.releases(fluent));
        match (direct.or_else(|| self.deriving_law(run, state, fluent)), self.theory.fluents[fluent.index()].default) {
            (Some(law), _) => Cause::Law(law),
            (None, Some(default)) => Cause::Default(default.source),
            (None, None) => self.cause_of_unstated(fluent, run.states[state][fluent.index()], None),
        }
    }

    /// The static law that derives it, and does not merely agree with it.
    fn deriving_law(&self, run: &Run<Self>, state: usize, fluent: FluentId) -> Option<&Law<'_>> {
        let (now, before) = (&run.states[state], &run.states[state.saturating_sub(1)]);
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
        let asked = literal(fluent.index());
        // A non-inertial fluent may follow from values that were chosen.
        let with_choices = || derive(&|one| !stated.has(literal(one))).reasons.get(&asked).copied();
        if let Some(Reason::Law(law)) = stated.reasons.get(&asked).copied().or_else(with_choices) {
            Some(law)
        } else {
            None
        }
    }

    /// For an initial `value` that no one law gives. The `restricting` law is named if the value is a choice.
    pub(super) fn cause_of_unstated<'l>(
        &self,
        fluent: FluentId,
        value: i64,
        restricting: Option<&'l Law<'l>>,
    ) -> Cause<'l> {
        if self.theory.open_fluents().contains(&fluent) {
            return Cause::Choice(restricting);
        }
        let (mut denying, source) = (self.theory.clone(), self.theory.fluents[fluent.index()].source);
        match &mut denying.dialect {
            Dialect::Boolean(laws) => {
                laws.laws.initially.push(Stated { what: Literal::new(fluent, value == 0), source })
            }
            Dialect::MultiValued(laws) => laws.laws.initially.push(Stated { what: lacks_value(fluent, value), source }),
        }
        let rules_out_others = |some: &[StatementId]| {
            let is_included = |statement| statement == source || some.binary_search(&statement).is_ok();
            Ok::<_, Infallible>(denying.initial_states(&is_included, 1) == (Vec::new(), true))
        };
        let all = self.task.program.statements().map(|(id, ..)| id).collect_vec();
        let Ok(needed) = minimal(all.clone(), rules_out_others);
        Cause::Elimination(if needed.len() < all.len() { needed } else { Vec::new() })
    }
}

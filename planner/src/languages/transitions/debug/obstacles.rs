//! Why an action cannot be done in a state: a false condition, or laws that clash.

use std::convert::Infallible;

use actlang_lang::StatementId;
use actlang_lang::theory::{ActionId, Dialect, Literal, MultiValued};
use actlang_lang::wording::abridged;
use itertools::Itertools;

use super::Debugger;
use super::condition::{Condition, Law, State};
use super::derivation::{Derivation, Reason};
use super::states::States;
use crate::base::Remark;
use crate::debug::{Run, minimal};

const MOST_ALTERNATIVES: usize = 2;
const MOST_REMARKS: usize = 10;

impl Debugger<'_> {
    /// Of the executability laws that come nearest to holding.
    pub(super) fn false_conditions(&self, run: &Run<Self>, action: ActionId) -> Vec<Remark> {
        let (item, _) = &self.actions[action.index()];
        let laws = &self.laws.executability[action.index()];
        if laws.is_empty() {
            return vec![Remark::at(item.span, format!("`{}` has no `executable` law", item.name))];
        }
        let failing = |law: &Law| law.conditions.iter().filter(|condition| !condition.holds(&run.states)).count();
        let nearest =
            laws.iter().sorted_by_cached_key(|law| failing(law)).unique_by(|law| law.source).take(MOST_ALTERNATIVES);
        let remarks = nearest.enumerate().flat_map(|(number, law)| {
            law.conditions.iter().filter(|condition| !condition.holds(&run.states)).map(move |&condition| {
                let (text, values) = (condition.text(self.theory), self.values(condition, run.last()));
                let subject = if number == 0 { format!("`{}`", item.name) } else { "by another law, it".to_owned() };
                self.remark(law.source, format!("{subject} needs `{text}`, but {values}"))
            })
        });
        remarks.take(MOST_REMARKS).collect()
    }

    pub(super) fn values(&self, condition: Condition, state: &State) -> String {
        let value = |fluent: usize| {
            format!("`{}` is {}", self.fluents[fluent].name, super::value_of(self.theory, state[fluent]))
        };
        let values = condition.fluents().into_iter().map(|fluent| value(fluent.index())).join(", ");
        if values.is_empty() { "that is never so".to_owned() } else { abridged(&values) }
    }

    /// Of an executable action with no successor.
    pub(super) fn clash(&self, run: &Run<Self>, action: ActionId) -> Vec<Remark> {
        let effects = self.laws.effects(&run.states, action);
        let mut remarks = match &self.theory.dialect {
            Dialect::Boolean(_) => self.contradiction(run.last(), &effects).unwrap_or_else(|| {
                let (item, _) = &self.actions[action.index()];
                let none = Remark::at(
                    item.span,
                    format!("no state follows from the effects of `{}`, the static laws and inertia", item.name),
                );
                [none].into_iter().chain(effects.iter().map(|law| self.consequence(law))).collect()
            }),
            Dialect::MultiValued(laws) => self.unsatisfiable(run, laws, &effects),
        };
        remarks.truncate(MOST_REMARKS);
        remarks
    }

    fn consequence(&self, law: &Law) -> Remark {
        let head = self.quoted(law.head.as_slice());
        self.remark(
            law.source,
            match law.action {
                Some(action) => format!("`{}` causes {head}", self.actions[action.index()].0.name),
                None if law.conditions.is_empty() => format!("{head} must always hold"),
                None => format!("with {}, this law gives {head}", self.quoted(&law.conditions)),
            },
        )
    }

    /// Narrows what may and what must hold in a successor in turn, until what must hold is contradictory.
    fn contradiction(&self, state: &State, effects: &[&Law]) -> Option<Vec<Remark>> {
        let kept = self.theory.fluent_ids().zip(&self.theory.fluents).map(|(id, fluent)| {
            Literal::new(id, fluent.default.map_or(state[id.index()] == 1, |default| default.what))
        });
        let unless = |opposed: &Derivation| {
            Derivation::new(
                effects,
                kept.clone().filter(|literal| !opposed.has(literal.complement())),
                &self.laws.statics,
            )
        };
        let mut certain = Derivation::new(effects, std::iter::empty(), &self.laws.statics);
        while certain.conflict.is_none() {
            let more = unless(&unless(&certain));
            if more.reasons.len() == certain.reasons.len() {
                return None;
            }
            certain = more;
        }
        let remark = |(literal, reason): (Literal, Reason)| match reason {
            Reason::Law(law) => self.consequence(law),
            Reason::Assumed if let Some(default) = self.theory.fluents[literal.fluent().index()].default => {
                self.remark(default.source, format!("`{}` holds by default", self.theory.literal_name(literal)))
            }
            Reason::Assumed => Remark::at(
                self.fluents[literal.fluent().index()].span,
                format!("`{}` holds, as nothing changes it", self.theory.literal_name(literal)),
            ),
        };
        let conflict = certain.conflict?;
        let mut remarks = certain.support([conflict, conflict.complement()]).into_iter().map(remark).collect_vec();
        remarks.last_mut()?.message +=
            &format!(", which clashes with `{}`", self.theory.literal_name(conflict.complement()));
        Some(remarks.split_off(remarks.len().saturating_sub(MOST_REMARKS)))
    }

    /// A minimal set of effects, static laws and constraints that no successor satisfies.
    fn unsatisfiable(&self, run: &Run<Self>, laws: &MultiValued, effects: &[&Law]) -> Vec<Remark> {
        let timed =
            laws.timed.iter().filter(|timed| timed.what.0 as usize == run.states.len()).map(|timed| timed.source);
        let others = self
            .laws
            .statics
            .iter()
            .map(|law| law.source)
            .chain(laws.always.iter().map(|always| always.source))
            .chain(timed);
        let all = effects.iter().map(|&law| Ok(law)).chain(others.unique().map(Err)).collect_vec();
        let has_none = |some: &[Result<&Law, StatementId>], free: &[_]| {
            let mut states = States::new(self.theory, &|source| some.iter().any(|one| one.err() == Some(source)));
            states.successors(self.past(run), &some.iter().flatten().copied().collect_vec(), free, &[], 1).is_empty()
        };
        // A law that is left out must not hold its fluents still, or it would seem to clash by its absence.
        let released = |laws: &mut dyn Iterator<Item = &Law>| {
            laws.filter_map(|law| law.head).flat_map(Condition::released).collect_vec()
        };
        let direct = released(&mut effects.iter().copied());
        let free = Some([direct.clone(), released(&mut self.laws.statics.iter())].concat())
            .filter(|free| has_none(&all, free));
        let Ok(clash) = minimal(all, |some| Ok::<_, Infallible>(has_none(some, free.as_ref().unwrap_or(&direct))));
        let remark = |one: &Result<&Law, StatementId>| match *one {
            Ok(law) => {
                let mut remark = self.consequence(law);
                let head = law.head.expect("a dynamic law has an effect");
                remark.message += &format!(", from a state where {}", self.values(head, run.last()));
                if clash.len() == 1 {
                    let domains = head
                        .released()
                        .into_iter()
                        .map(|fluent| self.theory.fluents[fluent.index()].domain.to_string());
                    remark.message += &format!("; no value in {} fits", abridged(&domains.unique().join(" or ")));
                }
                remark
            }
            Err(source) => {
                let text = self.task.program.text(self.task.program.head_span(source)).split_whitespace().join(" ");
                self.remark(source, format!("the next state would break `{}`", abridged(&text)))
            }
        };
        clash.iter().map(remark).collect()
    }

    /// A minimal set of statements that no initial state satisfies.
    pub(super) fn initial_clash(&self) -> Vec<Remark> {
        let all = self.task.program.statements().map(|(id, ..)| id).collect_vec();
        let has_none = |some: &[StatementId]| matches!(self.theory.initial_states(&|source| some.contains(&source), 1), (states, true) if states.is_empty());
        let Ok(clash) = minimal(all.clone(), |some| Ok::<_, Infallible>(has_none(some)));
        let places = clash.iter().filter(|_| clash.len() < all.len()).take(MOST_REMARKS);
        let first =
            Remark { message: "no state satisfies the initial facts and the static laws".to_owned(), span: None };
        [first]
            .into_iter()
            .chain(places.map(|&source| self.remark(source, "this is part of the clash".to_owned())))
            .collect()
    }
}

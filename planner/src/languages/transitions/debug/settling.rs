//! Which law of B^MV settles the value of a released fluent, among all those that mention it.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use actlang_lang::theory::{
    Comparison, Constraint, Expression, FluentId, Formula, History, MultiValued, Relation, Release, lacks_value,
};
use itertools::Itertools;

use super::Debugger;
use super::cause::Cause;
use super::condition::{Condition, Law, State};
use crate::debug::Run;

/// Up to so many values of a fluent are tried against a law that does not compute it.
const MOST_VALUES_TRIED: i64 = 100_000;

/// A law that applies in the state, with its consequence.
type Applying<'l> = (&'l Law<'l>, &'l Constraint);

impl Debugger<'_> {
    /// Values are settled one at a time, each by a law whose other fluents are settled already.
    /// Where no law does that, a fluent is taken as given, so that those computed from it can follow.
    pub(super) fn cause_of_value(
        &self,
        laws: &MultiValued,
        run: &Run<Self>,
        state: usize,
        asked: FluentId,
    ) -> Cause<'_> {
        let states = &run.states[..=state];
        let statics = self.laws.statics.iter().filter(|law| law.applies(states));
        let applying = self.direct_laws(run, state).into_iter().chain(statics).filter_map(|law| match law.head? {
            Condition::Constraint(constraint) => Some((law, constraint)),
            Condition::Literal(_) => None,
        });
        let applying: Vec<Applying> = applying.collect();
        let mut unsettled: BTreeSet<_> = match state {
            0 => self.theory.fluent_ids().collect(),
            _ => applying.iter().flat_map(|(_, consequence)| consequence.released()).collect(),
        };
        loop {
            let before = unsettled.len();
            for &(law, consequence) in &applying {
                let inputs = Condition::Constraint(consequence).current_fluents();
                if let Ok(only) = inputs.into_iter().filter(|input| unsettled.contains(input)).exactly_one()
                    && law.releases(only)
                    && self.leaves_one_value(consequence, only, states)
                {
                    if only == asked {
                        return Cause::Law(law);
                    }
                    unsettled.remove(&only);
                }
            }
            if unsettled.len() == before {
                match first_input(asked, &applying, &unsettled) {
                    input if input == asked => break,
                    input => unsettled.remove(&input),
                };
            }
        }

        let releasing = applying.iter().map(|&(law, _)| law).filter(|law| law.releases(asked)).collect_vec();
        if state == 0 {
            self.cause_of_unstated(asked, states[0][asked.index()], releasing.first().copied())
        } else if self.has_outcome_with_other_value(laws, run, state, asked) {
            Cause::Choice(releasing.first().copied())
        } else {
            let timed = laws.timed.iter().filter(|timed| timed.what.0 as usize == state);
            let constraints = (applying.iter().map(|&(law, consequence)| (law.source, consequence)))
                .chain(laws.always.iter().map(|always| (always.source, &always.what)))
                .chain(timed.map(|timed| (timed.source, &timed.what.1)));
            let mentioning = constraints.filter(|(_, constraint)| constraint.fluents().contains(&asked));
            Cause::Elimination(mentioning.map(|(source, _)| source).unique().collect())
        }
    }

    /// Whether `consequence` holds for no other value of `fluent` in the last of `states`.
    fn leaves_one_value(&self, consequence: &Constraint, fluent: FluentId, states: &[State]) -> bool {
        if computed_from(consequence, fluent).is_some() {
            return true;
        }
        let domain = &self.theory.fluents[fluent.index()].domain;
        let holds_for = |&value: &i64| {
            consequence.holds(&|read, back| match (read == fluent, back) {
                (true, 0) => Some(value),
                _ => Some(states[states.len().checked_sub(back as usize + 1)?][read.index()]),
            })
        };
        let values = domain.ranges().iter().flat_map(|range| range.low..=range.high);
        domain.hull().high - domain.hull().low <= MOST_VALUES_TRIED && values.filter(holds_for).nth(1).is_none()
    }

    fn has_outcome_with_other_value(
        &self,
        laws: &MultiValued,
        run: &Run<Self>,
        state: usize,
        fluent: FluentId,
    ) -> bool {
        let heads = self.direct_laws(run, state).into_iter().filter_map(|law| law.head).collect_vec();
        let released = heads.iter().flat_map(|head| head.released()).collect_vec();
        let other_value = lacks_value(fluent, run.states[state][fluent.index()]);
        let effects = heads.iter().filter_map(|head| match *head {
            Condition::Constraint(constraint) => Some(constraint),
            Condition::Literal(_) => None,
        });
        let required = effects.chain([&other_value]).collect_vec();
        let past = run.states[..state].iter().rev().take(self.memory.states).flat_map(|state| state.iter().copied());
        let history = History { values: &past.collect_vec(), fluents: self.fluents.len() };
        let mut release = Release::new(&self.theory.fluents, laws, &|_| true);
        release.successors(&required, &released, history, state as u32, &mut |_| ControlFlow::Break(())).is_break()
    }
}

/// The fluents in `E`, if `consequence` is `fluent eq E` and `E` does not have the fluent itself.
fn computed_from(consequence: &Constraint, fluent: FluentId) -> Option<Vec<FluentId>> {
    match consequence {
        &Formula::Atom(Comparison {
            left: Expression::Fluent(left, 0), relation: Relation::Equal, ref right, ..
        }) => Some(right.current_fluents()).filter(|inputs| left == fluent && !inputs.contains(&fluent)),
        _ => None,
    }
}

/// Follows equations from `fluent` back to an unsettled one that none computes, or round a circle.
fn first_input(fluent: FluentId, applying: &[Applying], unsettled: &BTreeSet<FluentId>) -> FluentId {
    let mut path = vec![fluent];
    loop {
        let last = path[path.len() - 1];
        let mut inputs = applying.iter().filter_map(|(_, consequence)| computed_from(consequence, last)).flatten();
        match inputs.find(|input| unsettled.contains(input)) {
            Some(input) if path.contains(&input) => return input,
            Some(input) => path.push(input),
            None => return last,
        }
    }
}

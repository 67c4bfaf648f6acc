//! Which law of B^MV settles the value of a released fluent, among all those that mention it.

use std::collections::BTreeSet;

use actlang_lang::theories::transitions::{
    Comparison, Constraint, Expression, FluentId, Formula, Relation, lacks_value,
};
use itertools::Itertools;

use super::{MultiValuedDebugger, heads, released};
use crate::debug::Run;
use crate::debug::explainer::Timed;
use crate::languages::transitions::debug::lawbook::{Kind, Law, State};
use crate::languages::transitions::debug::wording::{Cause, Citation};

/// Up to so many values of a fluent are tried against a law that does not compute it.
const MOST_VALUES_TRIED: i64 = 100_000;

/// A law that applies in the state, with its consequence.
type Applying<'l> = (&'l Law<'l, Constraint>, &'l Constraint);

impl<'a> MultiValuedDebugger<'a> {
    /// A law that releases a fluent takes inertia away, even if the value stays.
    pub(super) fn is_inertial(&self, run: &Run<Self>, Timed { fluent, state }: Timed) -> bool {
        let releases =
            |law: &Law<Constraint>| law.head.is_some_and(|head| head.released().contains(&FluentId(fluent as u32)));
        run.states[state][fluent] == run.states[state - 1][fluent]
            && !self.direct_laws(run, state).into_iter().any(releases)
            && !self.laws.statics.iter().any(|law| releases(law) && law.applies(&run.states[..=state]))
    }

    /// The cause, and the values that it rests on.
    pub(super) fn cause_of_value(&self, run: &Run<Self>, Timed { fluent, state }: Timed) -> (Cause, Vec<Timed>) {
        let asked = FluentId(fluent as u32);
        let states = &run.states[..=state];
        let statics = self.laws.statics.iter().filter(|law| law.applies(states));
        let laws = self.direct_laws(run, state).into_iter().chain(statics);
        let applying: Vec<Applying> = laws.filter_map(|law| Some((law, law.head?))).collect();
        let Some((law, consequence)) = self.settling_law(asked, &applying, states) else {
            return (self.cause_of_unsettled(run, state, asked, &applying), Vec::new());
        };
        // The conditions of a dynamic law are about the state before.
        let conditions = law.conditions.iter().filter(|_| !matches!(law.kind, Kind::Dynamic(_)));
        let inputs = conditions.chain([consequence]).flat_map(current_fluents);
        (
            Cause::Law(Citation::of(law, self.spelling)),
            inputs.map(|input| Timed { fluent: input.index(), state }).collect(),
        )
    }

    /// The initial facts, or the dynamic laws that fire on the way to `state`.
    fn direct_laws(&self, run: &Run<Self>, state: usize) -> Vec<&Law<'a, Constraint>> {
        match state.checked_sub(1) {
            None => self.laws.initially.iter().collect(),
            Some(step) => self.laws.effects(&run.states[..state], run.steps[step]),
        }
    }

    /// Values are settled one at a time, each by a law whose other fluents are settled already.
    /// Where no law does that, a fluent is taken as given, so that those computed from it can follow.
    fn settling_law<'l>(&self, asked: FluentId, applying: &[Applying<'l>], states: &[State]) -> Option<Applying<'l>> {
        let mut unsettled: BTreeSet<_> = match states {
            [_initial] => self.theory.fluent_ids().collect(),
            _ => applying.iter().flat_map(|(_, consequence)| consequence.released()).collect(),
        };
        loop {
            let before = unsettled.len();
            for &(law, consequence) in applying {
                let inputs = current_fluents(consequence).into_iter().filter(|input| unsettled.contains(input));
                if let Ok(only) = inputs.exactly_one()
                    && consequence.released().contains(&only)
                    && self.leaves_one_value(consequence, only, states)
                {
                    if only == asked {
                        return Some((law, consequence));
                    }
                    unsettled.remove(&only);
                }
            }
            if unsettled.len() == before {
                let given = Some(first_input(asked, applying, &unsettled)).filter(|&input| input != asked)?;
                unsettled.remove(&given);
            }
        }
    }

    /// Of a value that no one law settles: it is a choice, or several laws leave no other.
    fn cause_of_unsettled(&self, run: &Run<Self>, state: usize, asked: FluentId, applying: &[Applying]) -> Cause {
        let releasing = applying.iter().find(|(_, consequence)| consequence.released().contains(&asked));
        let releasing = releasing.map(|&(law, _)| Citation::of(law, self.spelling));
        let value = run.states[state][asked.index()];
        if state == 0 {
            return self.cause_of_unstated(asked, value, releasing);
        }
        let effects = heads(&self.direct_laws(run, state));
        let other_value = lacks_value(asked, value);
        let required = [&effects[..], &[&other_value]].concat();
        if self.dialect.has_successor(&|_| true, &run.states[..state], &required, &released(&effects)) {
            return Cause::Choice(releasing);
        }
        let laws = self.dialect.multivalued;
        let timed = laws.timed.iter().filter(|timed| timed.what.0 as usize == state);
        let constraints = (applying.iter().map(|&(law, consequence)| (law.source, consequence)))
            .chain(laws.always.iter().map(|always| (always.source, &always.what)))
            .chain(timed.map(|timed| (timed.source, &timed.what.1)));
        let mentioning = constraints.filter(|(_, constraint)| constraint.fluents().contains(&asked));
        Cause::Elimination(mentioning.map(|(source, _)| source).unique().collect())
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
}

/// Those that it reads with no time shift.
fn current_fluents(constraint: &Constraint) -> Vec<FluentId> {
    let mut fluents = Vec::new();
    constraint.for_each_fluent(&mut |fluent, back| fluents.extend((back == 0).then_some(fluent)));
    fluents.into_iter().unique().collect()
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

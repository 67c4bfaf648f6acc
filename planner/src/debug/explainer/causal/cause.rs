//! What gave a fluent its value, and what that rests on in turn.

use actlang_lang::theories::causal::{Head, Law, LawKind};
use actlang_lang::theories::formulas::{Life, Node, NodeId, Slot};
use itertools::{Either, Itertools};
use rustc_hash::FxHashSet;

use super::derivation::Derivation;
use super::{CausalSystem, Explainer, Manner};
use crate::debug::Run;
use crate::debug::explainer::{Reason, Timed, trace};
use crate::spaces::causal::{Atom, Truths};

pub enum Cause<'a> {
    /// Any law but one of inertia, which [`trace`] passes over.
    Law(&'a Law, Manner),
    /// The step adds to an additive fluent. Each law has a contribution as its head.
    Contributions(Vec<&'a Law>),
    /// The fluent is simple, and no law gives its value in state 0.
    Unstated,
}

impl<'a, S: CausalSystem> Explainer<'a, S> {
    /// Why `constant` has its value in the last state of `run`.
    pub fn reasons(&self, run: &Run<S>, constant: usize) -> Vec<Reason<Cause<'a>>> {
        let is_inertial = |timed: Timed| match self.lawbook.constant(timed.fluent).kind.is_additive() {
            true => self.contributions(run, timed).is_empty(),
            false => self.inertia(run, timed).is_some(),
        };
        trace(self.timed(constant, run.steps.len()), is_inertial, |timed| self.cause(run, timed))
    }

    /// The law of inertia that keeps the value, unless a law that says more gives it too.
    pub fn inertia(&self, run: &Run<S>, timed: Timed) -> Option<&'a Law> {
        self.immediate_law(run, timed).filter(|law| self.lawbook.manner(law) == Manner::Inertia)
    }

    fn timed(&self, constant: usize, state: usize) -> Timed {
        Timed { fluent: constant, state: if self.lawbook.life(constant) == Life::Rigid { 0 } else { state } }
    }

    fn atom(&self, run: &Run<S>, Timed { fluent: constant, state }: Timed) -> Atom {
        Atom { constant, value: self.system.position(run, state, constant) }
    }

    fn cause(&self, run: &Run<S>, timed: Timed) -> (Cause<'a>, Vec<Timed>) {
        let Timed { fluent, state } = timed;
        if self.lawbook.constant(fluent).kind.is_additive() && state > 0 {
            return (Cause::Contributions(self.contributions(run, timed)), vec![Timed { fluent, state: state - 1 }]);
        }
        let immediate = self.immediate_law(run, timed).map(|law| (law, Vec::new()));
        let Some((law, grounds)) = immediate.or_else(|| self.deriving_law(run, timed)) else {
            return (Cause::Unstated, Vec::new());
        };
        // The part after `after` is about the state before, and of a disjunction or a count not every part need hold.
        let nodes = self.lawbook.nodes();
        let assumed = nodes
            .conjuncts(&law.condition)
            .iter()
            .filter(|&&part| !matches!(nodes[part], Node::Any(_) | Node::AtLeast(..)));
        let read = grounds.into_iter().chain(assumed.flat_map(|&part| nodes.slots(part)));
        (Cause::Law(law, self.lawbook.manner(law)), read.map(|slot| self.timed(slot.variable, state)).collect())
    }

    /// A simple fluent is free in state 0, so a default does not give it its value there.
    fn can_be_cause(&self, law: &Law, state: usize) -> bool {
        let is_free = state == 0 && law.constant().is_some_and(|head| self.lawbook.constant(head).kind.is_simple());
        !is_free || self.lawbook.manner(law) == Manner::Strict
    }

    /// Of the laws that give the value with nothing to derive first, the one that says most and does not go in a circle.
    fn immediate_law(&self, run: &Run<S>, timed: Timed) -> Option<&'a Law> {
        let asked = self.atom(run, timed);
        let laws = self.immediate_laws(run, timed.state, asked);
        if laws.len() < 2 {
            return laws.first().copied();
        }
        let founded = self.founded_without(run, timed.state, asked, &laws);
        laws.into_iter().min_by_key(|law| {
            let is_circular = !self.lawbook.assumed_atoms(law).iter().all(|atom| founded.contains(atom));
            (is_circular, self.lawbook.manner(law), !matches!(law.kind, LawKind::FluentDynamic | LawKind::Initial))
        })
    }

    fn immediate_laws(&self, run: &Run<S>, state: usize, atom: Atom) -> Vec<&'a Law> {
        let laws = self.lawbook.laws_for(atom).filter(|law| law.derived == NodeId::TRUE);
        self.applying(laws, run, state).filter(|law| self.can_be_cause(law, state)).collect()
    }

    /// Of the atoms that `laws` rest on in `state`, those whose own reasons need not lead back to `asked`.
    fn founded_without(&self, run: &Run<S>, state: usize, asked: Atom, laws: &[&Law]) -> FxHashSet<Atom> {
        let mut pending = laws.iter().flat_map(|law| self.lawbook.assumed_atoms(law)).collect_vec();
        let mut seen = FxHashSet::from_iter([asked]);
        let mut founded = FxHashSet::default();
        let mut waiting = Vec::new();
        while let Some(atom) = pending.pop() {
            if !seen.insert(atom) {
                continue;
            }
            let laws = self.immediate_laws(run, state, atom).into_iter();
            let reasons = laws.min_set_by_key(|law| self.lawbook.manner(law));
            founded.extend(reasons.is_empty().then_some(atom));
            for law in reasons {
                let assumed = self.lawbook.assumed_atoms(law);
                pending.extend(&assumed);
                waiting.push((atom, assumed));
            }
        }
        loop {
            let before = waiting.len();
            waiting.retain(|(atom, assumed)| {
                let is_founded = assumed.iter().all(|atom| founded.contains(atom));
                founded.extend(is_founded.then_some(*atom));
                !is_founded
            });
            if waiting.len() == before {
                return founded;
            }
        }
    }

    /// The law that derives the value, and does not merely agree with it round a cycle; and what it is derived from.
    fn deriving_law(&self, run: &Run<S>, timed: Timed) -> Option<(&'a Law, Vec<Slot>)> {
        let lawbook = self.lawbook;
        let Timed { state, .. } = timed;
        let asked = self.atom(run, timed);
        if lawbook.laws_for(asked).all(|law| law.derived == NodeId::TRUE) {
            return None;
        }
        let laws = if lawbook.life(asked.constant) == Life::Rigid {
            Either::Left(lawbook.description.laws.iter().filter(|law| law.kind == LawKind::Rigid))
        } else {
            let is_done =
                |action: &Atom| state > 0 && self.system.position(run, state, action.constant) == action.value;
            Either::Right(
                lawbook
                    .fluent_laws(&lawbook.actions.atoms.iter().positions(is_done).collect_vec())
                    .collect_vec()
                    .into_iter(),
            )
        };
        let laws = self.applying(laws, run, state);
        let laws = laws.filter(|law| self.can_be_cause(law, state)).collect_vec();
        let mut truths = Truths::new(lawbook.nodes(), |slot| self.read(run, state, slot));
        let is_assumed = &mut |formula| truths.holds(formula);
        let mut derivation = Derivation::new(lawbook, &laws, &[], is_assumed);
        if !derivation.has(asked) && state == 0 {
            // It may follow from the values that were chosen for simple fluents.
            let simple = lawbook.description.constants.iter().positions(|constant| constant.kind.is_simple());
            let chosen =
                simple.map(|fluent| self.atom(run, Timed { fluent, state })).filter(|&atom| !derivation.has(atom));
            derivation = Derivation::new(lawbook, &laws, &chosen.collect_vec(), is_assumed);
        }
        Some((derivation.law_for(asked)?, derivation.grounds(asked, is_assumed)))
    }

    /// The laws that add to an additive fluent on the step to its state.
    fn contributions(&self, run: &Run<S>, Timed { fluent, state }: Timed) -> Vec<&'a Law> {
        let summands = self.lawbook.laws_of(fluent).flat_map(|law| match law.head {
            Head::Equals(_, sum) => self.lawbook.nodes().slots(sum),
            _ => Vec::new(),
        });
        let contributions = summands.map(|slot| slot.variable).filter(|&summand| summand != fluent);
        let laws = contributions.filter_map(|summand| self.immediate_law(run, Timed { fluent: summand, state }));
        laws.filter(|law| self.lawbook.manner(law) == Manner::Strict).collect()
    }
}

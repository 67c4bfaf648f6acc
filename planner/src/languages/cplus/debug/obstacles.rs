//! Why a step cannot be done, or there is no initial state: a law that forbids it, or a minimal clash.

use actlang_lang::cplus::{Head, Kind, Law};
use actlang_lang::smt::{Life, NodeId, Slot};
use actlang_lang::wording::{abridged, some_of};
use itertools::Itertools;

use super::Debugger;
use super::formula::{Truths, slots};
use super::laws::Manner;
use super::states::State;
use super::window::{Origin, Pin, ROLES, Window};
use crate::base::{Failure, Remark};
use crate::debug::minimal;

const MOST_PROHIBITIONS: usize = 5;

impl Debugger<'_> {
    /// What is known of a step from `state`. If `is_all`, the actions that it leaves out are not done.
    fn known(&self, state: &State, step: &[usize], is_all: bool, slot: Slot) -> Option<usize> {
        match self.life(slot.variable) {
            Life::State if slot.time == 0 => None,
            Life::Rigid | Life::State => Some(state.of(slot.variable)),
            Life::Step => {
                let own = step.iter().map(|&action| self.atoms[action]).find(|atom| atom.0 == slot.variable);
                own.map(|atom| atom.1).or(self.idle[slot.variable].filter(|_| is_all))
            }
        }
    }

    /// The laws with the head `false` that plainly apply.
    pub(super) fn prohibitions(&self, state: &State, step: &[usize], is_all: bool) -> Vec<&Law> {
        let mut truths = Truths::new(&self.theory.nodes, |slot| self.known(state, step, is_all, slot));
        let own = step.iter().flat_map(|&action| &self.denials[self.atoms[action].0]);
        let laws = own.map(|&law| &self.theory.laws[law]);
        laws.filter(|law| truths.holds(law.after) && truths.holds(law.condition)).collect()
    }

    pub(super) fn hindrances(&self, state: &State, step: &[usize]) -> Result<Vec<Remark>, Failure> {
        // What stands in the way whatever else is done says more than what a further action would mend.
        for is_all in [false, true] {
            let laws = self.prohibitions(state, step, is_all);
            if !laws.is_empty() {
                let remarks = laws
                    .into_iter()
                    .map(|law| self.prohibition(law, step, |slot| self.known(state, step, is_all, slot)));
                return Ok(remarks.unique_by(|remark| remark.span).take(MOST_PROHIBITIONS).collect());
            }
            let pins = [self.pins_of_state(state, 0), self.pins_of_step(step, 0, is_all)].concat();
            if self.solve(1, &ROLES, &pins, 1)?.is_empty() {
                return self.clash(1, &pins, |slot| self.known(state, step, is_all, slot));
            }
        }
        Ok(Vec::new())
    }

    /// The attribute and its action, if this is one of the laws that tie the two.
    fn tie(&self, law: &Law) -> Option<(usize, usize)> {
        let constants = &self.theory.constants;
        let is_attribute = |&own: &usize| constants[own].kind == Kind::Attribute && constants[own].source == law.source;
        let read = slots(&self.theory.nodes, law.after).into_iter().map(|slot| slot.variable);
        let (attributes, others): (Vec<_>, Vec<_>) = read.partition(is_attribute);
        attributes.first().copied().zip(others.first().copied())
    }

    fn prohibition(&self, law: &Law, step: &[usize], known: impl Fn(Slot) -> Option<usize>) -> Remark {
        let theory = self.theory;
        let name = |constant: usize| &theory.constants[constant].name;
        let is_written = |own: usize| step.iter().any(|&action| self.atoms[action].0 == own);
        if let Some((attribute, action)) = self.tie(law) {
            let message = match is_written(attribute) {
                true => format!("`{}` is an attribute of `{}`, which is not done", name(attribute), name(action)),
                false => format!("`{}` needs a value for its attribute `{}`", name(action), name(attribute)),
            };
            return Remark::at(theory.declaration(attribute), message);
        }
        let mut truths = Truths::new(&theory.nodes, &known);
        let read = [law.after, law.condition].into_iter().flat_map(|part| truths.witnesses(part));
        let (done, facts): (Vec<_>, Vec<_>) = read.unique().partition(|slot| is_written(slot.variable));
        let text = |slot: Slot| theory.atom_text(slot.variable, known(slot).unwrap_or_default());
        let since = match facts.len() {
            0 => String::new(),
            1 => format!(", as `{}` holds", text(facts[0])),
            _ => format!(", as {} hold", some_of(facts.into_iter().map(text))),
        };
        let message = match done.len() {
            0 => format!("this law forbids the step{since}"),
            1 => format!("`{}` cannot be done{since}", text(done[0])),
            _ => format!("{} cannot be done together{since}", some_of(done.into_iter().map(text))),
        };
        Remark::at(self.place(law), message)
    }

    /// Of the pieces for state 0 or for a step, which must have no model under `pins`.
    pub(super) fn clash(
        &self,
        length: usize,
        pins: &[Pin],
        known: impl Fn(Slot) -> Option<usize>,
    ) -> Result<Vec<Remark>, Failure> {
        let (pieces, system) = (&self.pieces[length], self.system.borrow());
        let mut slot = self.by_piece[length].borrow_mut();
        let window = match &mut *slot {
            Some(window) => window,
            None => {
                let formulas = pieces.iter().map(|piece| piece.formula).enumerate().collect_vec();
                slot.insert(Window::new(&system, length as u32, &formulas, pieces.len())?)
            }
        };
        let mut truths = Truths::new(&system.nodes, &known);
        // The first are dropped first, so a clash of effects is preferred to one with a constraint.
        let open = (0..pieces.len()).filter(|&piece| !truths.holds(pieces[piece].formula));
        let open = open.sorted_by_key(|&piece| (pieces[piece].role, matches!(pieces[piece].origin, Origin::Law(_))));
        let clash = minimal(open.collect(), |some| window.models(some, pins, 1).map(|models| models.is_empty()))?;
        let is_alone = clash.len() == 1;
        let is_inertia = |law: &Law| self.manner(law) == Manner::Inertia && self.premises(law).len() == 1;
        let remark = |piece: usize| match pieces[piece].origin {
            Origin::Initial(part) => {
                let (formula, span) = self.initial[part];
                let message = match abridged(&self.theory.text_in(&system.nodes, formula, 0)) {
                    _ if formula == NodeId::FALSE => "this condition of the query holds in no state".to_owned(),
                    text => format!("the query asks for `{text}` in state 0"),
                };
                Remark::at(span, message)
            }
            Origin::Law(law) => self.clashing(&self.theory.laws[law], is_alone),
            Origin::Cause(constant) => {
                let (name, when) = (&self.theory.constants[constant].name, ["in state 0", "after the step"][length]);
                let message = match known(Slot { variable: constant, time: -1 }) {
                    Some(value) if self.life(constant) == Life::Step => {
                        format!("nothing causes `{}`, and it is not exogenous", self.theory.atom_text(constant, value))
                    }
                    _ if self.life(constant) == Life::Step => format!("no law causes a value of `{name}` that fits"),
                    Some(value) if !is_alone && self.laws_for(constant, value).any(is_inertia) => {
                        format!("`{name}` stays {} by inertia, unless a law changes it", self.named(constant, value))
                    }
                    _ if is_alone => format!("no law, default or inertia gives `{name}` a value {when}"),
                    _ => format!("`{name}` needs a cause {when}, and no law gives it a value that fits"),
                };
                Remark::at(self.theory.declaration(constant), message)
            }
        };
        Ok(clash.into_iter().sorted_by_key(|&piece| (pieces[piece].role, piece)).map(remark).collect())
    }

    fn clashing(&self, law: &Law, is_alone: bool) -> Remark {
        let name = |constant: usize| self.theory.constants[constant].name.to_string();
        if let Some((attribute, action)) = self.tie(law) {
            let message = format!("`{}` has a value just when `{}` is done", name(attribute), name(action));
            return Remark::at(self.theory.declaration(attribute), message);
        }
        let body = self.body_text(law).map_or(String::new(), |body| format!(" {body}"));
        let message = match law.head {
            Head::False if body.is_empty() => "this law can never hold".to_owned(),
            // A comparison of two constants is ground to all its cases, which nobody wants to read.
            Head::False if body.contains('…') => {
                let read = [law.after, law.condition].into_iter().flat_map(|part| slots(&self.theory.nodes, part));
                let names = read.map(|slot| slot.variable).unique().map(name).collect_vec();
                format!("this law constrains {}", some_of(names.into_iter()))
            }
            Head::False if law.condition == NodeId::TRUE => {
                format!("this law forbids a step with `{}`", self.theory.text(law.after))
            }
            Head::False => format!("this law is broken{body}"),
            Head::Is(constant, value) => {
                let but =
                    if is_alone && self.life(constant) == Life::Step { ", but the step does not say so" } else { "" };
                format!("this law causes `{}`{body}{but}", self.theory.atom_text(constant, value))
            }
            Head::Equals(constant, _) => {
                let own = &self.theory.constants[constant];
                format!(
                    "`{}` adds up its contributions, and its values are `{}`",
                    own.name,
                    abridged(&own.domain.to_string())
                )
            }
        };
        Remark::at(self.place(law), message)
    }
}

//! Why a step cannot be done, or there is no initial state.

use actlang_lang::theories::causal::{Head, Kind, Law};
use actlang_lang::theories::formulas::{Life, NodeId};
use actlang_lang::wording::{abridged, some_of};
use itertools::Itertools;

use crate::base::Remark;
use crate::debug::explainer::causal::{InitialClash, Manner, Obstacles, Premise, Prohibition};
use crate::debug::explainer::up_to_most_alternatives;
use crate::debug::{Blockage, Objection};
use crate::languages::cplus::debug::Debugger;
use crate::spaces::causal::Atom;

const MOST_PROHIBITIONS: usize = 5;

/// An attribute and its action, which a law from the attribute's declaration ties together.
struct Tie {
    attribute: usize,
    action: usize,
}

impl Debugger<'_> {
    pub fn word_obstacles(&self, obstacles: Obstacles<Self>, step: &[usize]) -> Vec<Remark> {
        match obstacles {
            Obstacles::Prohibited(prohibitions) => {
                let remarks = prohibitions.iter().map(|prohibition| self.prohibition(prohibition, step));
                remarks.unique_by(|remark| remark.span).take(MOST_PROHIBITIONS).collect()
            }
            Obstacles::Unpermitted { action, misses } => {
                let atom = self.lawbook.actions.atoms[action];
                if misses.is_empty() {
                    return vec![Remark::at(self.theory.declaration(atom.constant), self.uncaused_action(atom))];
                }
                let laws = misses.iter().map(|miss| miss.law).enumerate();
                up_to_most_alternatives(laws.map(|(rank, law)| self.permission(atom, law, rank, misses.len())))
            }
            Obstacles::Clash(premises) => {
                premises.iter().map(|&premise| self.premise(premise, "after the step", premises.len() == 1)).collect()
            }
            Obstacles::Unexplained(effects) => effects.into_iter().map(|law| self.clashing(law, false)).collect(),
        }
    }

    /// `obstacles` are those to every step that has the one action of `step`.
    pub fn word_blockage(&self, obstacles: Obstacles<Self>, step: &[usize]) -> Blockage {
        let Obstacles::Prohibited(prohibitions) = &obstacles else {
            return Blockage::whole(self.word_obstacles(obstacles, step));
        };
        let objection = |Prohibition { law, facts, .. }: &Prohibition| Objection::Forbidden {
            span: self.place(law),
            facts: facts.iter().map(|&fact| self.atom_text(fact)).collect(),
        };
        let objections = prohibitions.iter().unique_by(|prohibition| prohibition.law.source).map(objection).collect();
        Blockage { objections, obstacles: self.word_obstacles(obstacles, step) }
    }

    pub fn word_initial_clash(&self, InitialClash { premises, conditions }: &InitialClash) -> Vec<Remark> {
        let is_alone = premises.len() + conditions.len() == 1;
        let condition = |&position: &usize| {
            let message = match self.query.initial[position] {
                NodeId::FALSE => "this condition of the query holds in no state".to_owned(),
                formula => {
                    let text = self.theory.text_in(&self.solver.system.borrow().nodes, formula, 0);
                    format!("the query asks for `{}` in state 0", abridged(&text))
                }
            };
            Remark::at(self.query.initial_places[position], message)
        };
        let laws = premises.iter().map(|&premise| self.premise(premise, "in state 0", is_alone));
        let mut remarks = laws.chain(conditions.iter().map(condition)).collect_vec();
        if let Some(first) = remarks.first_mut() {
            first.message = format!("no state can be the first: {}", first.message);
        }
        remarks
    }

    fn tie(&self, law: &Law) -> Option<Tie> {
        let is_attribute = |&constant: &usize| {
            let declared = &self.theory.constants[constant];
            declared.kind == Kind::Attribute && declared.source == law.source
        };
        let read = self.theory.nodes.slots(law.after).into_iter().map(|slot| slot.variable);
        let (attributes, others): (Vec<_>, Vec<_>) = read.partition(is_attribute);
        Some(Tie { attribute: *attributes.first()?, action: *others.first()? })
    }

    fn prohibition(&self, Prohibition { law, actions, facts }: &Prohibition, step: &[usize]) -> Remark {
        if let Some(Tie { attribute, action }) = self.tie(law) {
            let message = match self.lawbook.actions.named_value(step, attribute) {
                Some(_) => {
                    format!("`{}` is an attribute of `{}`, which is not done", self.name(attribute), self.name(action))
                }
                None => format!("`{}` needs a value for its attribute `{}`", self.name(action), self.name(attribute)),
            };
            return Remark::at(self.theory.declaration(attribute), message);
        }
        let quoted = |atoms: &[Atom]| some_of(atoms.iter().map(|&atom| self.atom_text(atom)));
        let since = match facts.len() {
            0 => String::new(),
            1 => format!(", as {} holds", quoted(facts)),
            _ => format!(", as {} hold", quoted(facts)),
        };
        let message = match actions.len() {
            0 => format!("this law forbids the step{since}"),
            1 => format!("{} cannot be done{since}", quoted(actions)),
            _ => format!("{} cannot be done together{since}", quoted(actions)),
        };
        Remark::at(self.place(law), message)
    }

    /// A law that would cause `action` if it applied. It has this `rank` among so many `alternatives`.
    fn permission(&self, action: Atom, law: &Law, rank: usize, alternatives: usize) -> Remark {
        let body = self.body_after(" ", law);
        let (subject, state) = match self.lawbook.manner(law) {
            Manner::Exogenous => (self.name(action.constant).to_owned(), "exogenous"),
            _ => (self.atom_text(action), "caused"),
        };
        let message = match (rank, alternatives) {
            (0, 1) => format!("`{subject}` is {state} only{body}"),
            (0, _) => format!("`{subject}` has alternative conditions, and none holds: it is {state}{body}"),
            _ => format!("or it is {state}{body}"),
        };
        Remark::at(self.place(law), message)
    }

    fn uncaused_action(&self, atom: Atom) -> String {
        format!("nothing causes `{}`, and it is not exogenous{}", self.atom_text(atom), self.in_bc(atom.constant))
    }

    /// `is_alone` if it is all that there is to the clash.
    fn premise(&self, premise: Premise, when: &str, is_alone: bool) -> Remark {
        let (constant, known) = match premise {
            Premise::Law(law) => return self.clashing(law, is_alone),
            Premise::Cause { constant, known } => (constant, known),
        };
        let name = self.name(constant);
        let is_action = self.lawbook.life(constant) == Life::Step;
        let is_plain_inertia =
            |law: &Law| self.lawbook.manner(law) == Manner::Inertia && self.lawbook.premises(law).len() == 1;
        let mut values = 0..self.theory.constants[constant].domain.iter().count();
        let is_on_cycle = values.any(|value| self.loops.has((constant, value)));
        let proviso = if is_on_cycle { "; a cycle of laws cannot support itself" } else { "" };
        let message = match known.map(|value| Atom { constant, value }) {
            _ if self.theory.constants[constant].kind == Kind::Contribution => {
                format!("`{name}` is 0, unless a law gives it another value")
            }
            Some(atom) if is_action && self.lawbook.laws_for(atom).next().is_none() => self.uncaused_action(atom),
            Some(atom) if is_action => {
                format!("`{}` needs one of the laws that cause it to apply", self.atom_text(atom))
            }
            None if is_action => format!("no law causes a value of `{name}` that fits{}", self.in_bc(constant)),
            Some(atom) if !is_alone && self.lawbook.laws_for(atom).any(is_plain_inertia) => {
                format!("`{name}` stays {} by inertia, unless a law changes it", self.named(constant, atom.value))
            }
            _ if is_alone => format!("no law, default or inertia gives `{name}` a value {when}{proviso}"),
            _ => format!("`{name}` needs a cause {when}, and no law gives it a value that fits{proviso}"),
        };
        Remark::at(self.theory.declaration(constant), message)
    }

    fn clashing(&self, law: &Law, is_alone: bool) -> Remark {
        if let Some(Tie { attribute, action }) = self.tie(law) {
            let message = format!("`{}` has a value just when `{}` is done", self.name(attribute), self.name(action));
            return Remark::at(self.theory.declaration(attribute), message);
        }
        let message = match (law.head, self.body(law)) {
            (Head::False, None) => "this law can never hold".to_owned(),
            // A comparison of two constants is ground to all its cases, which nobody wants to read.
            (Head::False, Some(body)) if body.is_abridged => {
                let read = law.body().into_iter().flat_map(|part| self.theory.nodes.slots(part));
                let names = read.map(|slot| slot.variable).unique().map(|constant| self.name(constant).to_owned());
                format!("this law constrains {}", some_of(names.collect_vec().into_iter()))
            }
            (Head::False, Some(_)) if [law.derived, law.condition] == [NodeId::TRUE; 2] => {
                format!("this law forbids a step with `{}`", self.theory.text(law.after))
            }
            (Head::False, Some(body)) => format!("this law is broken {}", body.text),
            (Head::Is(constant, value), _) => {
                let is_left_out = is_alone && self.lawbook.life(constant) == Life::Step;
                let but = if is_left_out { ", but the step does not say so" } else { "" };
                format!(
                    "this law causes `{}`{}{but}",
                    self.theory.atom_text(constant, value),
                    self.body_after(" ", law)
                )
            }
            (Head::Equals(constant, _), _) => {
                let values = abridged(&self.theory.constants[constant].domain.to_string());
                format!("`{}` adds up its contributions, and its values are `{values}`", self.name(constant))
            }
        };
        Remark::at(self.place(law), message)
    }
}

//! Follows a goal that never holds back through the laws that could cause it.

use actlang_lang::cplus::Law;
use actlang_lang::smt::{Life, Node, NodeId, Slot};
use actlang_lang::wording::abridged;
use itertools::Itertools;

use super::Debugger;
use super::formula::Truths;
use super::laws::Manner;
use super::states::State;
use super::window::{Pin, ROLES};
use crate::base::{Failure, Remark};
use crate::debug::Exploration;

const MOST_REMARKS: usize = 12;
const MOST_LAWS: usize = 3;

/// A constant, and a position in its domain.
type Atom = (usize, usize);

struct Chain<'a, 'b> {
    debugger: &'a Debugger<'b>,
    /// All that can be reached.
    states: Vec<State>,
    is_done: &'a [bool],
    seen: Vec<Atom>,
    remarks: Vec<Remark>,
}

pub fn why_never<'b>(
    debugger: &Debugger<'b>,
    (constant, value): Atom,
    exploration: &Exploration<Debugger<'b>>,
) -> Result<Vec<Remark>, Failure> {
    let states = exploration.states().cloned().collect_vec();
    if debugger.theory.constants[constant].kind.is_additive() || states.iter().any(|own| own.of(constant) == value) {
        return Ok(Vec::new());
    }
    let mut chain = Chain { debugger, states, is_done: &exploration.is_done, seen: Vec::new(), remarks: Vec::new() };
    // What nothing causes, and no initial state has, is out of reach however many states there are.
    let pin = Pin { constant, time: 0, value, holds: true };
    if exploration.is_complete
        || chain.causes((constant, value)).is_empty() && debugger.solve(0, &ROLES, &[pin], 1)?.is_empty()
    {
        chain.follow((constant, value))?;
    }
    Ok(chain.remarks)
}

impl<'a> Chain<'a, '_> {
    fn causes(&self, (constant, value): Atom) -> Vec<&'a Law> {
        let debugger = self.debugger;
        debugger.laws_for(constant, value).filter(|law| debugger.manner(law) != Manner::Inertia).collect()
    }

    fn action(&self, atom: Atom) -> Option<usize> {
        self.debugger.atoms.binary_search(&atom).ok()
    }

    /// Whether a formula about one state, or an atom about an action, has this truth everywhere.
    fn is_always(&self, formula: NodeId, truth: bool) -> bool {
        let (debugger, nodes) = (self.debugger, &self.debugger.theory.nodes);
        if let Node::Is(slot, value) = nodes[formula]
            && let Some(action) = self.action((slot.variable, value))
        {
            return !truth && !self.is_done[action];
        }
        self.states.iter().all(|state| {
            let known = |slot: Slot| (debugger.life(slot.variable) != Life::Step).then(|| state.of(slot.variable));
            Truths::new(nodes, known).of(formula) == Some(truth)
        })
    }

    /// The atom that would give a formula this truth.
    fn wanted(&self, formula: NodeId, truth: bool) -> Option<Atom> {
        let theory = self.debugger.theory;
        match theory.nodes[formula] {
            Node::Not(inner) => self.wanted(inner, !truth),
            Node::Is(slot, value) if truth => Some((slot.variable, value)),
            Node::Is(slot, value) if theory.constants[slot.variable].domain.iter().count() == 2 => {
                Some((slot.variable, 1 - value))
            }
            _ => None,
        }
    }

    fn follow(&mut self, atom: Atom) -> Result<(), Failure> {
        let (debugger, theory) = (self.debugger, self.debugger.theory);
        if self.seen.contains(&atom)
            || self.remarks.len() >= MOST_REMARKS
            || theory.constants[atom.0].kind.is_additive()
        {
            return Ok(());
        }
        self.seen.push(atom);
        let (text, causes) = (theory.atom_text(atom.0, atom.1), self.causes(atom));
        if causes.is_empty() {
            let rest = if debugger.life(atom.0) == Life::State { ", and it does not hold initially" } else { "" };
            self.remarks.push(Remark::at(theory.declaration(atom.0), format!("nothing causes `{text}`{rest}")));
            return Ok(());
        }
        if let Some(action) = self.action(atom)
            && causes.iter().any(|law| debugger.premises(law).is_empty())
        {
            return self.forbidden(action);
        }
        let statements = causes.chunk_by(|one, other| one.source == other.source).collect_vec();
        let which = if statements.len() == 1 { "only this law" } else { "this law" };
        for instances in statements.into_iter().take(MOST_LAWS) {
            let lacks = |law: &Law| {
                debugger.premises(law).into_iter().filter(|&part| self.is_always(part, false)).collect_vec()
            };
            let is_seen = |part: &NodeId| self.wanted(*part, true).is_some_and(|atom| self.seen.contains(&atom));
            let lacking = instances.iter().map(|&law| (law, lacks(law)));
            let nearest = lacking.min_by_key(|(_, parts)| (parts.iter().any(is_seen), parts.len()));
            let Some((law, lacking)) = nearest else { continue };
            let start = format!("{which} can cause `{text}`");
            let message = match (lacking.first(), debugger.body_text(law)) {
                (Some(&part), _) => {
                    let is_action = self.wanted(part, true).is_some_and(|atom| self.action(atom).is_some());
                    let now = if theory.nodes.conjuncts(&law.after).contains(&part) { -1 } else { law.kind.time() };
                    let never = if is_action { "can never be done" } else { "never holds" };
                    format!(
                        "{start}; it needs `{}`, which {never}",
                        abridged(&theory.text_in(&theory.nodes, part, now))
                    )
                }
                (None, Some(body)) if debugger.manner(law) == Manner::Strict => {
                    format!("{start}, {body}, but that never comes about")
                }
                _ => format!("{start}, but other laws or the query always prevent it"),
            };
            self.remarks.push(Remark::at(debugger.place(law), message));
            match lacking.first() {
                Some(&part) => self.wanted(part, true).map_or(Ok(()), |atom| self.follow(atom))?,
                None => self.blocked(law)?,
            }
        }
        Ok(())
    }

    /// What stops the actions of a law in a state that has the rest of its `after`.
    fn blocked(&mut self, law: &Law) -> Result<(), Failure> {
        let (debugger, nodes) = (self.debugger, &self.debugger.theory.nodes);
        let action = |&part: &NodeId| self.action(self.wanted(part, true)?);
        let step = nodes.conjuncts(&law.after).iter().filter_map(action).collect_vec();
        let fits = |state: &&State| {
            let known = |slot: Slot| (debugger.life(slot.variable) != Life::Step).then(|| state.of(slot.variable));
            Truths::new(nodes, known).of(law.after) != Some(false)
        };
        match self.states.iter().find(fits).cloned() {
            Some(state) if !step.is_empty() => self.instance(&state, &step),
            _ => Ok(()),
        }
    }

    fn instance(&mut self, state: &State, step: &[usize]) -> Result<(), Failure> {
        let pins = [self.debugger.pins_of_state(state, 0), self.debugger.pins_of_step(step, 0, false)].concat();
        if self.debugger.solve(1, &ROLES, &pins, 1)?.is_empty() {
            let place = if *state == self.states[0] { "in the initial state" } else { "in one state" };
            let remarks = self.debugger.hindrances(state, step)?.into_iter();
            let placed = |(number, own): (usize, Remark)| match number {
                0 => Remark { message: format!("{place}, {}", own.message), ..own },
                _ => own,
            };
            self.remarks.extend(remarks.enumerate().map(placed));
        }
        Ok(())
    }

    /// Why an exogenous action is never done.
    fn forbidden(&mut self, action: usize) -> Result<(), Failure> {
        let (debugger, theory) = (self.debugger, self.debugger.theory);
        let first = self.states[0].clone();
        for law in debugger.prohibitions(&first, &[action], false) {
            let mut premises = debugger.premises(law);
            premises.retain(|&part| self.wanted(part, true) != Some(debugger.atoms[action]));
            if premises.is_empty() || !premises.iter().all(|&part| self.is_always(part, true)) {
                continue;
            }
            let (name, text) =
                (&debugger.actions[action].0.name, premises.iter().map(|&part| theory.text(part)).join("` and `"));
            let message = format!("`{name}` cannot be done if `{}`, which is always so", abridged(&text));
            self.remarks.push(Remark::at(debugger.place(law), message));
            let wanted = premises.iter().filter_map(|&part| self.wanted(part, false)).collect_vec();
            return wanted.into_iter().try_for_each(|atom| self.follow(atom));
        }
        let nearest = self.states.iter().min_by_key(|state| debugger.prohibitions(state, &[action], false).len());
        self.instance(&nearest.cloned().unwrap_or(first), &[action])
    }
}

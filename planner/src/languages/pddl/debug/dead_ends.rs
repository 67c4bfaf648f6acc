//! Finds the atom that a plan uses up and nothing gives back, which is what a forgotten effect comes to.

use std::cmp::Reverse;

use actlang_lang::theories::formulas::{Node, NodeId};
use itertools::Itertools;

use super::Debugger;
use crate::base::Remark;
use crate::debug::{Exploration, Run, when};
use crate::search::heuristics::Bits;

/// The states that meet most goals are tried, up to so many.
const MOST_STATES: usize = 20;
const MOST_ATOMS_TRIED: usize = 30;
const MOST_ATOMS_NAMED: usize = 2;

impl Debugger<'_> {
    /// Each with the remark that names it.
    pub fn lost_atoms(&self, exploration: &Exploration<Self>) -> Vec<(usize, Remark)> {
        let met = |state: &Bits| self.ground.goals.iter().filter(|&&(goal, _)| self.holds(goal, state)).count();
        // State 0 has lost nothing.
        let states = exploration.states().enumerate().skip(1);
        let nearest = states.k_smallest_by_key(MOST_STATES, |&(position, state)| (Reverse(met(state)), position));
        let mut remarks = nearest.map(|(position, _)| self.lost_on(&exploration.run_to(position)));
        remarks.find(|remarks| !remarks.is_empty()).unwrap_or_default()
    }

    /// The atoms that `run` deleted for good, and with each of which a goal that is now out of reach would not be.
    fn lost_on(&self, run: &Run<Self>) -> Vec<(usize, Remark)> {
        let reached = self.relaxed_closure(Bits::clone(run.last()));
        let Some(goal) = self.ground.goals.iter().position(|&(goal, _)| !self.may_hold(goal, &reached)) else {
            return Vec::new();
        };
        let deletes = run.steps.iter().enumerate().rev().flat_map(|(before, &operator)| {
            let effects = self.ground.operators[operator].effects.iter();
            let was_deleted = move |atom: usize| run.states[before].has(atom) && !run.states[before + 1].has(atom);
            let fired = effects.filter(move |effect| {
                !effect.value && was_deleted(effect.atom) && self.holds(effect.condition, &run.states[before])
            });
            fired.map(move |effect| (operator, effect))
        });
        let lost = deletes.filter(|(_, effect)| !reached.has(effect.atom)).unique_by(|(_, effect)| effect.atom);
        // What the plan made itself is mostly meant to be used up, unlike what was there at first.
        let lost = lost.sorted_by_key(|(_, effect)| !run.states[0].has(effect.atom)).take(MOST_ATOMS_TRIED);
        let would_help = |atom: usize| {
            let mut restored = reached.clone();
            restored.insert(atom);
            self.may_hold(self.ground.goals[goal].0, &self.relaxed_closure(restored))
        };
        let remarks = lost.filter(|(_, effect)| would_help(effect.atom)).take(MOST_ATOMS_NAMED).map(|(operator, effect)| {
            let message = format!(
                "a possible cause: {}, the goal `{}` is out of reach, as `{}` has deleted `{}` and nothing that can still be done adds it",
                when(self, run),
                self.goals[goal].name,
                self.actions[operator].0.name,
                self.fluents[effect.atom].name
            );
            (effect.atom, Remark::at(self.effect_span(&self.ground.operators[operator], effect), message))
        });
        remarks.collect()
    }

    /// The atoms that could become true if nothing were ever deleted.
    fn relaxed_closure(&self, mut atoms: Bits) -> Bits {
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for instance in self.ground.operators.iter().chain(&self.ground.axioms) {
                for add in instance.effects.iter().filter(|effect| effect.value) {
                    let mut conditions = instance.preconditions.iter().chain([&add.condition]);
                    if !atoms.has(add.atom) && conditions.all(|&condition| self.may_hold(condition, &atoms)) {
                        atoms.insert(add.atom);
                        has_grown = true;
                    }
                }
            }
        }
        atoms
    }

    /// Any negative literal may.
    fn may_hold(&self, formula: NodeId, atoms: &Bits) -> bool {
        match &self.ground.nodes[formula] {
            &Node::Is(slot, value) => value == 0 || atoms.has(slot.variable),
            Node::All(parts) => parts.iter().all(|&part| self.may_hold(part, atoms)),
            Node::Any(parts) => parts.iter().any(|&part| self.may_hold(part, atoms)),
            _ => true,
        }
    }
}

//! Finds the literal that a plan uses up and nothing gives back, which is what a forgotten effect comes to.

use std::cmp::Reverse;

use actlang_lang::theories::operators::Effect;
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
    pub fn lost_literals(&self, exploration: &Exploration<Self>) -> Vec<Remark> {
        let met = |state: &Bits| self.ground.goals.iter().filter(|&&(goal, _)| self.holds(goal, state)).count();
        // State 0 has lost nothing.
        let states = exploration.states().enumerate().skip(1);
        let nearest = states.k_smallest_by_key(MOST_STATES, |&(position, state)| (Reverse(met(state)), position));
        let mut remarks = nearest.map(|(position, _)| self.lost_on(&exploration.run_to(position)));
        remarks.find(|remarks| !remarks.is_empty()).unwrap_or_default()
    }

    /// The literals that `run` undid for good, and with each of which a goal that is now out of reach would not be.
    fn lost_on(&self, run: &Run<Self>) -> Vec<Remark> {
        let ground = self.ground;
        let possible = ground.possible_from(self.lifted, |atom| run.last().has(atom));
        let Some(goal) = ground.goals.iter().position(|&(goal, _)| !ground.may_hold(goal, &possible)) else {
            return Vec::new();
        };
        let changes = run.steps.iter().enumerate().rev().flat_map(|(before, &operator)| {
            let [before, after] = [&run.states[before], &run.states[before + 1]];
            let has_changed = move |effect: &&Effect| {
                before.has(effect.atom) != effect.value
                    && after.has(effect.atom) == effect.value
                    && self.holds(effect.condition, before)
            };
            ground.operators[operator].effects.iter().filter(has_changed).map(move |effect| (operator, effect))
        });
        let lost = changes
            .filter(|(_, effect)| !possible.has(effect.atom, !effect.value))
            .unique_by(|(_, effect)| effect.atom);
        // What the plan made itself is mostly meant to be used up, unlike what was there at first.
        let lost =
            lost.sorted_by_key(|(_, effect)| run.states[0].has(effect.atom) == effect.value).take(MOST_ATOMS_TRIED);
        let would_help = |effect: &Effect| {
            ground.may_hold(ground.goals[goal].0, &ground.closure(possible.clone().with(effect.atom, !effect.value)))
        };
        let remarks = lost.filter(|(_, effect)| would_help(effect)).take(MOST_ATOMS_NAMED).map(|(operator, effect)| {
            let (done, undoes) = if effect.value { ("added", "deletes") } else { ("deleted", "adds") };
            let message = format!(
                "a possible cause: {}, the goal `{}` is out of reach, as `{}` has {done} `{}` and nothing that can still be done {undoes} it",
                when(self, run),
                self.goals[goal].name,
                self.actions[operator].0.name,
                self.fluents[effect.atom].name
            );
            Remark::at(self.effect_span(&ground.operators[operator], effect), message)
        });
        remarks.collect()
    }
}

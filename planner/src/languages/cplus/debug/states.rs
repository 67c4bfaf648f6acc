//! States and steps, from the solver's answers.

use std::hash::{Hash, Hasher};

use actlang_lang::theories::formulas::{Life, Reading, Valuation};
use itertools::Itertools;

use super::{Debugger, Step};
use crate::base::{Failure, Value};
use crate::debug::explainer::causal::{Explainer, Extent};
use crate::debug::{Move, Run};
use crate::languages::cplus::answers;
use crate::spaces::causal::{Assumption, Atom, Role, Snapshot, Stage};

#[derive(Clone)]
pub struct State {
    snapshot: Snapshot,
    /// The values that tell states apart. A written plan may leave actions open, so then they count too.
    key: Snapshot,
}

impl State {
    /// The position of the value of a constant.
    pub fn of(&self, constant: usize) -> usize {
        self.snapshot[constant] as usize
    }
}

impl PartialEq for State {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

impl Eq for State {}

impl Hash for State {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.key.hash(hasher);
    }
}

impl Debugger<'_> {
    pub(super) fn named(&self, constant: usize, value: usize) -> Value {
        answers::value(&self.theory.constants[constant], Reading::Position(value))
    }

    pub(super) fn state(&self, snapshot: Snapshot) -> State {
        let of_fluents = || self.items.fluent_constants.iter().map(|&constant| snapshot[constant]).collect();
        State { key: if self.mode.is_following { snapshot.clone() } else { of_fluents() }, snapshot }
    }

    pub(super) fn step_to(&self, state: &State) -> Step {
        self.lawbook.actions.atoms.iter().positions(|atom| state.of(atom.constant) == atom.value).collect()
    }

    pub(super) fn history(&self, run: &Run<Self>) -> Valuation {
        let readings = |constant| {
            let states = match self.lawbook.life(constant) {
                Life::Rigid => &run.states[..1],
                Life::State => &run.states[..],
                Life::Step => &run.states[1..],
            };
            states.iter().map(|state| Reading::Position(state.of(constant))).collect()
        };
        (0..self.theory.constants.len()).map(readings).collect()
    }

    /// That `state` is the one with this number.
    pub(super) fn assume_state(&self, state: &State, number: usize) -> Vec<Assumption> {
        self.solver.assume_state(|constant| state.of(constant), number)
    }

    /// That some fluents have these values in the state with this number. A value outside the domain says nothing.
    pub(super) fn assume_values(&self, values: &[(usize, Value)], number: usize) -> Vec<Assumption> {
        let assumption = |(fluent, wanted): &(usize, Value)| {
            let constant = self.items.fluent_constants[*fluent];
            let mut positions = 0..self.theory.constants[constant].domain.iter().count();
            let value = positions.find(|&value| self.named(constant, value) == *wanted)?;
            self.solver.assume(Atom { constant, value }, number)
        };
        values.iter().filter_map(assumption).collect()
    }

    pub(super) fn solve(&self, stage: Stage, assumptions: &[Assumption], limit: usize) -> Result<Vec<State>, Failure> {
        let snapshots = self.solver.states(stage, Role::ALL, assumptions, limit)?;
        Ok(snapshots.into_iter().map(|snapshot| self.state(snapshot)).collect())
    }

    /// As [`crate::debug::TransitionSystem::moves`].
    pub(super) fn transitions(&self, run: &Run<Self>, limit: usize) -> Result<(Vec<Move<Self>>, bool), Failure> {
        let here = self.assume_state(run.last(), 0);
        let states = self.solve(Stage::Successor, &here, limit)?;
        let are_all = states.len() < limit;
        let by_step = states.into_iter().map(|state| (self.step_to(&state), state)).into_group_map();
        let mut moves = by_step.into_iter().sorted_by_key(|(step, _)| (step.len(), step.clone())).collect_vec();
        if !self.mode.seeks_dead_ends || !are_all {
            return Ok((moves, are_all));
        }
        let mut is_done = vec![false; self.items.actions.len()];
        moves.iter().flat_map(|(step, _)| step).for_each(|&action| is_done[action] = true);
        let idle = moves.first().is_none_or(|(step, _)| !step.is_empty()).then(Vec::new);
        for step in idle.into_iter().chain(is_done.iter().positions(|is_done| !is_done).map(|action| vec![action])) {
            if self.mode.is_late() {
                return Ok((moves, !self.mode.needs_all_dead_ends));
            }
            moves.extend(self.dead_end(run, &here, &step)?.map(|step| (step, Vec::new())));
        }
        Ok((moves, true))
    }

    /// A step with these actions that is permitted, if the effects of every such step fit no state. A constraint
    /// is how C+ states a precondition indirectly, so one that is in the way does not count.
    fn dead_end(&self, run: &Run<Self>, here: &[Assumption], step: &[usize]) -> Result<Option<Step>, Failure> {
        let find = |roles: &[Role], extent| {
            let assumptions = [here, &self.lawbook.actions.assume(step, extent, 0)].concat();
            Ok::<_, Failure>(self.solver.states(Stage::Successor, roles, &assumptions, 1)?.pop())
        };
        let extent = if step.is_empty() { Extent::Exactly } else { Extent::AtLeast };
        if !Explainer::new(self).applying_prohibitions(run, step, Extent::AtLeast).is_empty()
            || find(&[Role::Permission, Role::Effect], extent)?.is_some()
        {
            return Ok(None);
        }
        let Some(permitted) = find(&[Role::Permission], extent)? else { return Ok(None) };
        let simplest = find(&[Role::Permission], Extent::Exactly)?.unwrap_or(permitted);
        Ok(Some(self.step_to(&self.state(simplest))))
    }
}

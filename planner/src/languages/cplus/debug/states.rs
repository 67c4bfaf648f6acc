//! States and steps, and the solver's answers about them.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use actlang_lang::smt::{Life, Reading, Slot, Valuation};
use itertools::Itertools;

use super::window::{Pin, ROLES, Role, Window};
use super::{Debugger, Step};
use crate::base::{Failure, Value};
use crate::debug::{Move, Omission, Run};
use crate::languages::cplus::{answers, replay};
use crate::solvers::unrolling::Unrolling;

#[derive(Clone)]
pub struct State {
    /// A position for each constant. That of an action is for the step to this state.
    values: Rc<[u32]>,
    /// Those of them that tell states apart.
    key: Rc<[u32]>,
}

impl State {
    pub fn of(&self, constant: usize) -> usize {
        self.values[constant] as usize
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
    pub(super) fn life(&self, constant: usize) -> Life {
        self.theory.constants[constant].kind.life()
    }

    pub(super) fn named(&self, constant: usize, value: usize) -> Value {
        answers::value(&self.theory.constants[constant], Reading::Position(value))
    }

    /// The value of a slot of a formula that is read at `state`.
    pub(super) fn read(&self, states: &[State], state: usize, slot: Slot) -> Option<usize> {
        let time = state.checked_add_signed(slot.time as isize);
        let index = match self.life(slot.variable) {
            Life::Rigid => 0,
            Life::State => time?,
            Life::Step => time? + 1,
        };
        Some(states.get(index)?.of(slot.variable))
    }

    /// Which of a constant's values in a model belongs to a state.
    fn time(&self, constant: usize, state: usize) -> Option<usize> {
        match self.life(constant) {
            Life::Rigid => Some(0),
            Life::State => Some(state),
            Life::Step => state.checked_sub(1),
        }
    }

    pub(super) fn state(&self, model: &Valuation, state: usize) -> State {
        let position = |constant: usize| match self.time(constant, state).map(|time| model[constant][time]) {
            Some(Reading::Position(position)) => position as u32,
            _ => 0,
        };
        let values: Rc<[u32]> = (0..model.len()).map(position).collect();
        let of_fluents = || self.fluent_constants.iter().map(|&constant| values[constant]).collect();
        State { key: if self.is_following { values.clone() } else { of_fluents() }, values }
    }

    pub(super) fn valuation(&self, run: &Run<Self>) -> Valuation {
        let readings = |constant| {
            let states = match self.life(constant) {
                Life::Rigid => &run.states[..1],
                Life::State => &run.states[..],
                Life::Step => &run.states[1..],
            };
            states.iter().map(|state| Reading::Position(state.of(constant))).collect()
        };
        (0..self.theory.constants.len()).map(readings).collect()
    }

    fn step_to(&self, state: &State) -> Step {
        self.atoms.iter().positions(|&(constant, value)| state.of(constant) == value).collect()
    }

    pub(super) fn pins_of_state(&self, state: &State, number: usize) -> Vec<Pin> {
        let pin = |constant| {
            Some(Pin { constant, time: self.time(constant, number)?, value: state.of(constant), holds: true })
        };
        (0..self.theory.constants.len()).filter_map(pin).collect()
    }

    pub(super) fn pins_of_values(&self, values: &[(usize, Value)], state: usize) -> Vec<Pin> {
        let pin = |(fluent, wanted): &(usize, Value)| {
            let constant = self.fluent_constants[*fluent];
            let mut positions = 0..self.theory.constants[constant].domain.iter().count();
            let value = positions.find(|&value| self.named(constant, value) == *wanted)?;
            Some(Pin { constant, time: self.time(constant, state)?, value, holds: true })
        };
        values.iter().filter_map(pin).collect()
    }

    /// That the step does its actions and, if `is_all`, no other that a printed plan would list.
    pub(super) fn pins_of_step(&self, step: &[usize], time: usize, is_all: bool) -> Vec<Pin> {
        let pin =
            |action: usize, holds| Pin { constant: self.atoms[action].0, time, value: self.atoms[action].1, holds };
        let is_open = |&&action: &&usize| is_all && step.iter().all(|&own| self.atoms[own].0 != self.atoms[action].0);
        let is_free = |action: &usize| self.omission.get() == Omission::AnyFalsity && self.falsities.contains(action);
        let others =
            self.listed.iter().filter(is_open).filter(|action| !is_free(action)).map(|&action| pin(action, false));
        step.iter().map(|&action| pin(action, true)).chain(others).collect()
    }

    /// Models of state 0, or of one transition, under the pieces with these roles.
    pub(super) fn solve(
        &self,
        length: usize,
        roles: &[Role],
        pins: &[Pin],
        limit: usize,
    ) -> Result<Vec<State>, Failure> {
        let mut slot = self.by_role[length].borrow_mut();
        let window = match &mut *slot {
            Some(window) => window,
            None => {
                let formulas =
                    self.pieces[length].iter().map(|piece| (piece.role as usize, piece.formula)).collect_vec();
                slot.insert(Window::new(&self.system.borrow(), length as u32, &formulas, ROLES.len())?)
            }
        };
        let models = window.models(&roles.iter().map(|&role| role as usize).collect_vec(), pins, limit)?;
        Ok(models.iter().map(|model| self.state(model, length)).collect())
    }

    pub(super) fn transitions(&self, state: &State, limit: usize) -> Result<(Vec<Move<Self>>, bool), Failure> {
        let here = self.pins_of_state(state, 0);
        let states = self.solve(1, &ROLES, &here, limit)?;
        let are_all = states.len() < limit;
        let steps = states.into_iter().map(|state| (self.step_to(&state), state)).into_group_map();
        let mut moves = steps.into_iter().sorted_by_key(|(step, _)| (step.len(), step.clone())).collect_vec();
        if self.is_following || !are_all {
            return Ok((moves, are_all));
        }
        let mut is_done = vec![false; self.atoms.len()];
        moves.iter().flat_map(|(step, _)| step).for_each(|&action| is_done[action] = true);
        let idle = moves.first().is_none_or(|(step, _)| !step.is_empty()).then(Vec::new);
        for step in idle.into_iter().chain(is_done.iter().positions(|is_done| !is_done).map(|action| vec![action])) {
            if self.is_late() {
                return Ok((moves, false));
            }
            moves.extend(self.dead_end(state, &here, &step)?.map(|step| (step, Vec::new())));
        }
        Ok((moves, true))
    }

    /// A step with these actions that is permitted, if the effects of every such step fit no state. A constraint
    /// is how C+ states a precondition indirectly, so one that is in the way does not count.
    fn dead_end(&self, state: &State, here: &[Pin], step: &[usize]) -> Result<Option<Step>, Failure> {
        let pins = |is_all| [here, &self.pins_of_step(step, 0, is_all)].concat();
        let some = pins(step.is_empty());
        if !self.prohibitions(state, step, false).is_empty()
            || !self.solve(1, &[Role::Permission, Role::Effect], &some, 1)?.is_empty()
        {
            return Ok(None);
        }
        let Some(any) = self.solve(1, &[Role::Permission], &some, 1)?.pop() else { return Ok(None) };
        Ok(Some(self.step_to(&self.solve(1, &[Role::Permission], &pins(true), 1)?.pop().unwrap_or(any))))
    }

    /// The first trajectory with one of these lengths that begins as `start` does and meets the goals.
    pub(super) fn trajectory(
        &self,
        start: &Run<Self>,
        goals: &[usize],
        lengths: impl Iterator<Item = u32>,
    ) -> Result<Option<Run<Self>>, Failure> {
        let states = start.states.iter().enumerate().flat_map(|(number, state)| self.pins_of_state(state, number));
        let steps = start.steps.iter().enumerate().flat_map(|(time, step)| self.pins_of_step(step, time, true));
        let (pins, mut unrolling) = (states.chain(steps).collect_vec(), Unrolling::new()?);
        for length in lengths {
            let mut formulas: Vec<_> = goals.iter().map(|&goal| self.goal_at(goal, length)).try_collect()?;
            formulas.push((self.start, 0));
            let system = self.system.borrow();
            if !unrolling.extend_to(&system, length)? {
                break;
            }
            let mut literals = pins.iter().map(|pin| pin.literal(&unrolling)).collect_vec();
            let mut rules = unrolling.rules(&system)?;
            for (formula, state) in formulas {
                literals.push(rules.literal(formula, state)?);
            }
            drop(rules);
            if let Some(model) = unrolling.assuming(&literals, 1)?.pop() {
                replay(self.task.program, &system, &model, length)?;
                let states = (0..=length as usize).map(|state| self.state(&model, state)).collect_vec();
                return Ok(Some(Run { steps: states[1..].iter().map(|state| self.step_to(state)).collect(), states }));
            }
        }
        Ok(None)
    }
}

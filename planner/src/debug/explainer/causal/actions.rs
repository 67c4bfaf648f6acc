//! The actions that a step can name, and what it means to leave one out.

use std::cell::Cell;

use actlang_lang::theories::causal::{Constant, Kind};
use actlang_lang::theories::formulas::Value;

use crate::debug::Omission;
use crate::spaces::causal::{Assumption, Atom, idle_value};

/// What is meant by the actions of a step.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    /// Others may be done too.
    AtLeast,
    /// No other is done that a printed plan would list.
    Exactly,
}

/// An action is an atom about an action constant, but for the one which says that it is not done.
pub struct Actions {
    /// In ascending order. An action is known by its position here.
    pub atoms: Vec<Atom>,
    /// The actions that are done only in a step that names them.
    listed: Vec<usize>,
    /// The listed actions `c = false` of constants that also have `none`. There `none` is the value for "not done".
    falsities: Vec<usize>,
    omission: Cell<Omission>,
    /// For each constant, its value in a step that does not name it, if that is certain.
    idle: Vec<Option<usize>>,
}

impl Actions {
    /// A step says nothing of a constant that `is_hidden`, unless it names it.
    pub fn new(constants: &[Constant], is_hidden: impl Fn(&Constant) -> bool) -> Self {
        let mut actions = Self {
            atoms: Vec::new(),
            listed: Vec::new(),
            falsities: Vec::new(),
            omission: Cell::default(),
            idle: vec![None; constants.len()],
        };
        for (position, constant) in constants.iter().enumerate() {
            if constant.kind.is_action() && constant.kind != Kind::Contribution {
                actions.add(position, constant, is_hidden(constant));
            }
        }
        actions
    }

    fn add(&mut self, position: usize, constant: &Constant, is_hidden: bool) {
        let idle = idle_value(constant);
        let falsity = constant.domain.position(&Value::Boolean(false));
        let is_listed = idle.is_some() && !is_hidden;
        // Where there are both, a plan file that is silent on the constant may mean `false` or `none`.
        self.idle[position] = idle.filter(|_| is_listed && (falsity.is_none() || falsity == idle));
        for value in (0..constant.domain.iter().count()).filter(|&value| Some(value) != idle) {
            let action = self.atoms.len();
            self.listed.extend(is_listed.then_some(action));
            self.falsities.extend((is_listed && Some(value) == falsity).then_some(action));
            self.atoms.push(Atom { constant: position, value });
        }
    }

    pub fn find(&self, atom: Atom) -> Option<usize> {
        self.atoms.binary_search(&atom).ok()
    }

    /// How steps are read, if there is an action for which that matters.
    pub fn omission(&self) -> Option<&Cell<Omission>> {
        (!self.falsities.is_empty()).then_some(&self.omission)
    }

    /// The value that `step` names for an action constant.
    pub fn named_value(&self, step: &[usize], constant: usize) -> Option<usize> {
        step.iter().map(|&action| self.atoms[action]).find(|atom| atom.constant == constant).map(|atom| atom.value)
    }

    /// The value of an action constant in `step`, if it is certain.
    pub fn value(&self, step: &[usize], extent: Extent, constant: usize) -> Option<usize> {
        self.named_value(step, constant).or(self.idle[constant].filter(|_| extent == Extent::Exactly))
    }

    /// That `step` is done at this time.
    pub fn assume(&self, step: &[usize], extent: Extent, time: usize) -> Vec<Assumption> {
        let assumption = |action: usize, holds| Assumption { atom: self.atoms[action], time, holds };
        let is_left_out = |&&action: &&usize| {
            let is_free = self.omission.get() == Omission::AnyFalsity && self.falsities.contains(&action);
            extent == Extent::Exactly && !is_free && self.named_value(step, self.atoms[action].constant).is_none()
        };
        let undone = self.listed.iter().filter(is_left_out).map(|&action| assumption(action, false));
        step.iter().map(|&action| assumption(action, true)).chain(undone).collect()
    }
}

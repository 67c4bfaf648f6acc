//! States, steps and trajectories, as the values of functions.

use std::collections::BTreeSet;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use actlang_lang::theories::functional::Value;
use actlang_lang::theories::functional::evaluate::{Interpretation, Point};

/// Its points are all in state 0. The first two fields decide what can follow, and only they tell states apart.
#[derive(Clone, Default)]
pub struct State {
    pub(super) statics: Rc<Interpretation>,
    pub(super) values: Rc<Interpretation>,
    /// The actions and attributes of the step to it.
    pub(super) via: Rc<Interpretation>,
    /// Empty unless the state was the last of its window.
    pub notes: Rc<Notes>,
}

/// Rules are given by their positions in the theory.
#[derive(Clone, Default)]
pub struct Notes {
    pub fired: BTreeSet<usize>,
    /// The rules of the goal that fail, with the values of their variables.
    pub unmet: Vec<(usize, Vec<Value>)>,
}

/// The actions done, and the idle values that a plan file gives, in order and as points of state 0.
pub type Step = Vec<(Point, Value)>;

#[derive(Clone, Default)]
pub struct Trajectory {
    pub states: Vec<State>,
    pub steps: Vec<Step>,
    /// The actions and attributes of the last state, if the window had an ending.
    pub ending: Interpretation,
}

/// The steps from one state, those with fewer actions first, each with its successors.
pub struct Moves {
    pub all: Vec<(Step, Vec<State>)>,
    pub is_complete: bool,
}

/// A state, and whether it is that of time 0.
#[derive(Clone, Copy)]
pub struct Origin<'a> {
    pub state: &'a State,
    pub is_first: bool,
}

impl PartialEq for State {
    fn eq(&self, other: &Self) -> bool {
        self.values == other.values && self.statics == other.statics
    }
}

impl Eq for State {}

impl Hash for State {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.values.hash(hasher);
    }
}

impl State {
    pub fn value(&self, point: &Point) -> Option<&Value> {
        self.values.get(point).or_else(|| self.statics.get(point))
    }
}

impl Trajectory {
    pub fn last(&self) -> &State {
        &self.states[self.steps.len()]
    }
}

/// The values of some states in a row, the last of which has this `ending`.
pub fn interpretation(states: &[State], ending: &Interpretation) -> Interpretation {
    let mut all = (*states[0].statics).clone();
    let attributes = states[1..].iter().map(|state| &*state.via).chain([ending]);
    for ((state, attributes), time) in states.iter().zip(attributes).zip(0..) {
        let values = state.values.iter().chain(attributes);
        all.extend(values.map(|(point, value)| (Point { state: time, ..point.clone() }, value.clone())));
    }
    all
}

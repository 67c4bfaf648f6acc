//! States, and what follows each. clingo grounds a window afresh from the values of a state, so no range is listed.
//!
//! A state here is what holds before its actions are chosen. These and their attributes belong to the next step,
//! or to the ending. That is exact unless the theory has an entanglement; then only whole trajectories mean anything.

use std::cell::{Cell, OnceCell};
use std::collections::{BTreeMap, BTreeSet};
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use actlang_lang::functional::asp::{Mode, Translation};
use actlang_lang::functional::evaluate::{Interpretation, Point};
use actlang_lang::functional::theory::{FunctionId, Kind, Value, When};
use actlang_lang::functional::walk::Node;
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::Solver;
use super::answers::{Reader, value_of};
use crate::base::Failure;
use crate::debug::Omission;
use crate::solvers::clingo::{Clingo, Symbol};

const STEPS_AS_WANTED: &str = ":- _wanted(F,V,T), not _done(F,V,T). :- _done(F,V,T), _fixed(T), not _wanted(F,V,T).\n";

/// Its points are all in state 0. The first two fields decide what can follow.
#[derive(Clone)]
pub struct State {
    statics: Rc<Interpretation>,
    values: Rc<Interpretation>,
    /// The actions and attributes of the step to it.
    pub via: Rc<Interpretation>,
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
pub struct Path {
    pub states: Vec<State>,
    pub steps: Vec<Step>,
    /// The actions and attributes of the last state, if the window had an ending.
    pub ending: Interpretation,
}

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

#[derive(Clone, Copy, Default)]
pub struct Window<'a> {
    /// By default, any initial state.
    pub from: Option<Origin<'a>>,
    pub length: u32,
    /// The first steps.
    pub steps: &'a [Step],
    /// Whether the trajectory ends with it.
    pub ends: bool,
    /// Further rules.
    pub more: &'a str,
}

pub struct Space<'a> {
    pub solver: Solver<'a>,
    pub reader: Reader<'a>,
    pub attributes: FxHashSet<FunctionId>,
    /// Whether a state can have other futures at time 0 than later.
    pub is_first_special: bool,
    pub may_end_anywhere: bool,
    /// What the steps of a window mean by the actions that they lack.
    pub omission: Cell<Omission>,
    rules: String,
    faulty_rules: OnceCell<String>,
}

impl PartialEq for State {
    fn eq(&self, other: &Self) -> bool {
        (&self.values, &self.statics) == (&other.values, &other.statics)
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

/// The values of some states in a row, the last of which has this `ending`.
pub fn interpretation(states: &[State], ending: &Interpretation) -> Interpretation {
    let mut all = (*states[0].statics).clone();
    let attributes = states[1..].iter().map(|state| &*state.via).chain([ending]);
    for ((own, attributes), state) in states.iter().zip(attributes).zip(0..) {
        let values = own.values.iter().chain(attributes);
        all.extend(values.map(|(point, value)| (Point { state, ..point.clone() }, value.clone())));
    }
    all
}

impl<'a> Space<'a> {
    pub fn new(solver: Solver<'a>) -> Self {
        let (theory, attributes) = (solver.theory, solver.theory.attributes());
        let initial = theory.rules.iter().filter(|rule| rule.when == When::Initially);
        Self {
            is_first_special: initial
                .flat_map(|rule| Node::Rule(rule).functions())
                .any(|(id, _)| attributes.contains(&id)),
            may_end_anywhere: theory.may_end_anywhere(),
            reader: Reader::new(theory),
            rules: Translation::for_window(theory, Mode::Whole) + STEPS_AS_WANTED,
            faulty_rules: OnceCell::new(),
            omission: Cell::default(),
            attributes,
            solver,
        }
    }

    /// The atom that gives `point` this value, in this state unless it is static.
    pub fn holds(&self, point: &Point, value: &Value, state: u32) -> String {
        self.atom(point.function, &point.arguments.iter().chain([value]).join(","), &state.to_string())
    }

    fn atom(&self, id: FunctionId, terms: &str, state: &str) -> String {
        let function = self.solver.theory.function(id);
        let state = if function.kind == Kind::Static { String::new() } else { format!(",{state}") };
        format!("holds({},{terms}{state})", function.name)
    }

    /// In the mode of faults, `_wanted(F,V,T)` and `_fixed(T)` tell the steps, and nothing enforces them.
    pub fn text(&self, window: Window, mode: Mode) -> String {
        let (theory, length) = (self.solver.theory, window.length);
        let mut text = match mode {
            Mode::Faults => self.faulty_rules.get_or_init(|| Translation::for_window(theory, mode)).clone(),
            _ => self.rules.clone(),
        };
        let settled = i64::from(length) - i64::from(!window.ends);
        text += &format!("time(0..{length}). step(1..{length}). query({length}). _settled(0..{settled}). #show.\n");
        if window.from.is_none_or(|from| from.is_first) {
            text += "_first.\n";
        }
        for (point, value) in window.from.iter().flat_map(|from| from.state.statics.iter().chain(&*from.state.values)) {
            let terms = point.arguments.iter().chain([value]).join(",");
            text += &format!("_was({},{terms}).\n", point.function.0);
        }
        for id in theory.function_ids().filter(|id| window.from.is_some() && !self.attributes.contains(id)) {
            let (holds, was) =
                (self.atom(id, &self.variables(id), "0"), format!("_was({},{})", id.0, self.variables(id)));
            text += &format!("{holds} :- {was}. :- {holds}, not {was}.\n");
        }
        for id in theory.function_ids().filter(|_| self.omission.get() == Omission::AnyFalsity) {
            text += &self.unsaid(id);
        }
        for (state, step) in window.steps.iter().enumerate() {
            text += &format!("_fixed({state}).\n");
            for (point, value) in step {
                text += &match theory.function(point.function).is_idle(value) {
                    true => format!(":- not {}.\n", self.holds(point, value, state as u32)),
                    false => {
                        format!("_wanted({},{value},{state}).\n", theory.name_of(point.function, &point.arguments))
                    }
                };
            }
        }
        text + window.more
    }

    /// Lets an action have its significant values in the steps that do not mention them.
    fn unsaid(&self, id: FunctionId) -> String {
        let function = self.solver.theory.function(id);
        let arguments = (0..function.domain.len()).map(|position| format!("X{position}")).join(",");
        let (atom, holds) = (format!("{}({arguments}),V,T", function.name), self.atom(id, &self.variables(id), "T"));
        let rule = |value| format!("_unsaid({atom}) :- {holds}, V = {value}, _fixed(T), not _wanted({atom}).\n");
        function.significant_values.iter().map(rule).collect()
    }

    fn variables(&self, id: FunctionId) -> String {
        (0..self.solver.theory.function(id).domain.len()).map(|position| format!("X{position},")).join("") + "V"
    }

    /// Shows the values that `window` does not give.
    pub fn shown(&self, window: Window) -> String {
        let is_shown = |id: &FunctionId| window.from.is_none() || self.solver.theory.function(*id).kind != Kind::Static;
        let show = |id| {
            let is_new = if window.from.is_some() && !self.attributes.contains(&id) { ", T > 0" } else { "" };
            format!("#show {0} : {0}{is_new}.\n", self.atom(id, &self.variables(id), "T"))
        };
        self.solver.theory.function_ids().filter(is_shown).map(show).collect()
    }

    /// They differ in their steps or their states, or in what the window's further rules project on.
    pub fn paths(&self, window: Window, limit: usize) -> Result<Vec<Path>, Failure> {
        let mut text = self.text(window, Mode::Whole) + &self.shown(window);
        text += "#show _fires/1. #show _unmet/2. #project _done/3.\n";
        for id in self.solver.theory.function_ids().filter(|id| !self.attributes.contains(id)) {
            text += &format!("#project {}.\n", self.atom(id, &self.variables(id), "T"));
        }
        let mut clingo = Clingo::grounded(&text, &["--project"])?;
        self.solver.reject_overflow(&mut clingo)?;
        let unreadable = || Failure::Solver("clingo's answer has an unknown atom".to_owned());
        clingo.models(limit, |symbols| self.path(window, symbols).ok_or_else(unreadable))
    }

    fn path(&self, window: Window, symbols: &[Symbol]) -> Option<Path> {
        let (theory, length) = (self.solver.theory, window.length as usize);
        let (mut statics, mut notes) = (Interpretation::new(), Notes::default());
        let mut values = vec![Interpretation::new(); length + 1];
        // One place later, beside the state that they lead to.
        let mut attributes = vec![Interpretation::new(); length + 2];
        for symbol in symbols {
            let parts = || symbol.arguments().ok();
            match symbol.name().ok()? {
                "_fires" => _ = notes.fired.insert(parts()?[0].number().ok()? as usize),
                "_unmet" => {
                    let variables = parts()?[1].arguments().ok()?.iter().map(value_of).collect();
                    notes.unmet.push((parts()?[0].number().ok()? as usize, variables));
                }
                _ => {
                    let (point, value) = self.reader.atom(symbol)?;
                    let place = match theory.function(point.function).kind {
                        Kind::Static => &mut statics,
                        _ if self.attributes.contains(&point.function) => &mut attributes[point.state as usize + 1],
                        _ => &mut values[point.state as usize],
                    };
                    place.insert(Point { state: 0, ..point }, value);
                }
            }
        }
        let ending = attributes.pop()?;
        let is_done = |(point, value): &(Point, Value)| {
            let function = theory.function(point.function);
            function.kind == Kind::Action && !function.is_idle(value)
        };
        let steps = attributes[1..].iter().map(|all| all.clone().into_iter().filter(is_done).collect()).collect();
        let statics = window.from.map_or_else(|| Rc::new(statics), |from| from.state.statics.clone());
        let state = |(values, via)| State {
            statics: statics.clone(),
            values: Rc::new(values),
            via: Rc::new(via),
            notes: Rc::default(),
        };
        let mut states = values.into_iter().zip(attributes).map(state).collect_vec();
        if let Some(from) = window.from {
            states[0] = from.state.clone();
        }
        states[length].notes = Rc::new(notes);
        Some(Path { states, steps, ending })
    }

    pub fn last_states(&self, window: Window, limit: usize) -> Result<Vec<State>, Failure> {
        Ok(self.paths(window, limit)?.into_iter().filter_map(|mut path| path.states.pop()).collect())
    }

    /// The states have all the rules that may fire on the way to them.
    pub fn moves(&self, from: Origin, limit: usize) -> Result<Moves, Failure> {
        let window = Window { from: Some(from), length: 1, more: "#project _fires/1.\n", ..Window::default() };
        let (paths, mut all) = (self.paths(window, limit)?, BTreeMap::<Step, Vec<State>>::new());
        let is_complete = paths.len() < limit;
        for (step, state) in paths.into_iter().filter_map(|mut path| path.steps.pop().zip(path.states.pop())) {
            let states = all.entry(step).or_default();
            match states.iter_mut().find(|other| **other == state) {
                Some(same) => Rc::make_mut(&mut same.notes).fired.extend(&state.notes.fired),
                None => states.push(state),
            }
        }
        Ok(Moves { all: all.into_iter().sorted_by_key(|(step, _)| step.len()).collect(), is_complete })
    }

    /// The attributes of a state that is the last, if it can be.
    pub fn ending(&self, from: Origin) -> Result<Option<Interpretation>, Failure> {
        Ok(self.paths(Window { from: Some(from), ends: true, ..Window::default() }, 1)?.pop().map(|path| path.ending))
    }

    pub fn may_end(&self, from: Origin) -> Result<bool, Failure> {
        Ok(self.may_end_anywhere || self.ending(from)?.is_some())
    }
}

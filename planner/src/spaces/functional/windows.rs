//! A window is a few steps of a trajectory. clingo grounds each afresh from the values of its first state, so no range
//! is listed.

use std::cell::{Cell, OnceCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use actlang_lang::Program;
use actlang_lang::targets::asp::functional::{Mode, Translation};
use actlang_lang::theories::functional::evaluate::{Interpretation, Point};
use actlang_lang::theories::functional::walk::Node;
use actlang_lang::theories::functional::{FunctionId, Kind, Theory, Value, When};
use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::states::{Moves, Notes, Origin, State, Step, Trajectory};
use super::symbols::{Decoder, reject_overflow, value_of};
use crate::base::{Failure, Omission};
use crate::solvers::clingo::{Clingo, Symbol};

const STEPS_AS_WANTED: &str = ":- _wanted(F,V,T), not _done(F,V,T). :- _done(F,V,T), _fixed(T), not _wanted(F,V,T).\n";

#[derive(Clone, Copy, Default)]
pub struct Window<'a> {
    /// By default, any initial state.
    pub from: Option<Origin<'a>>,
    pub length: u32,
    /// The first steps.
    pub steps: &'a [Step],
    /// Whether the trajectory ends with it.
    pub ends: bool,
    pub extra_rules: &'a str,
}

impl<'a> Window<'a> {
    pub fn of_step(from: Origin<'a>, step: &'a Step) -> Self {
        Self { from: Some(from), length: 1, steps: std::slice::from_ref(step), ..Self::default() }
    }

    /// A trajectory that ends in this state.
    pub fn of_ending(last: Origin<'a>) -> Self {
        Self { from: Some(last), ends: true, ..Self::default() }
    }
}

/// Writes and solves the windows of one theory.
pub struct Windows<'a> {
    pub(super) program: &'a Program,
    pub(super) theory: &'a Theory,
    pub decoder: Decoder<'a>,
    /// The actions, and the functions that follow from the actions of a step.
    pub attributes: FxHashSet<FunctionId>,
    /// Whether a state can have other futures at time 0 than later.
    pub is_first_special: bool,
    pub may_end_anywhere: bool,
    /// What the steps of a window mean by the actions that they lack.
    pub omission: Cell<Omission>,
    rules: String,
    /// Those of [`Mode::Faults`].
    faulty_rules: OnceCell<String>,
}

impl<'a> Windows<'a> {
    pub fn new(program: &'a Program, theory: &'a Theory) -> Self {
        let attributes = theory.attributes();
        let initial_rules = theory.rules.iter().filter(|rule| rule.when == When::Initially);
        let mut used_initially = initial_rules.flat_map(|rule| Node::Rule(rule).functions());
        Self {
            program,
            theory,
            decoder: Decoder::new(theory),
            is_first_special: used_initially.any(|(id, _)| attributes.contains(&id)),
            attributes,
            may_end_anywhere: theory.may_end_anywhere(),
            omission: Cell::default(),
            rules: Translation::for_window(theory, Mode::Whole) + STEPS_AS_WANTED,
            faulty_rules: OnceCell::new(),
        }
    }

    /// They differ in their steps or their states, or in what the window's extra rules project on.
    pub fn trajectories(&self, window: Window, limit: usize) -> Result<Vec<Trajectory>, Failure> {
        let mut text = self.text(window, Mode::Whole) + &self.show_directives(window);
        text += "#show _fires/1. #show _unmet/2. #project _done/3.\n";
        for id in self.theory.function_ids().filter(|id| !self.attributes.contains(id)) {
            text += &format!("#project {}.\n", self.any_value(id, "T"));
        }
        let mut clingo = Clingo::grounded(&text, &["--project"])?;
        reject_overflow(self.program, &mut clingo)?;
        let unreadable = || Failure::Solver("clingo's answer has an unknown atom".to_owned());
        clingo.models(limit, |symbols| self.read_trajectory(window, symbols).ok_or_else(unreadable))
    }

    pub fn last_states(&self, window: Window, limit: usize) -> Result<Vec<State>, Failure> {
        let trajectories = self.trajectories(window, limit)?;
        Ok(trajectories.into_iter().filter_map(|mut trajectory| trajectory.states.pop()).collect())
    }

    /// The states have all the rules that may fire on the way to them.
    pub fn moves(&self, from: Origin, limit: usize) -> Result<Moves, Failure> {
        let window = Window { from: Some(from), length: 1, extra_rules: "#project _fires/1.\n", ..Window::default() };
        let trajectories = self.trajectories(window, limit)?;
        let is_complete = trajectories.len() < limit;
        let mut successors = BTreeMap::<Step, Vec<State>>::new();
        for mut trajectory in trajectories {
            let Some((step, state)) = trajectory.steps.pop().zip(trajectory.states.pop()) else { continue };
            let states = successors.entry(step).or_default();
            match states.iter_mut().find(|known| **known == state) {
                Some(known) => Rc::make_mut(&mut known.notes).fired.extend(&state.notes.fired),
                None => states.push(state),
            }
        }
        Ok(Moves { all: successors.into_iter().sorted_by_key(|(step, _)| step.len()).collect(), is_complete })
    }

    /// The attributes of a state that is the last, if it can be.
    pub fn ending(&self, last: Origin) -> Result<Option<Interpretation>, Failure> {
        Ok(self.trajectories(Window::of_ending(last), 1)?.pop().map(|trajectory| trajectory.ending))
    }

    pub fn may_end(&self, last: Origin) -> Result<bool, Failure> {
        Ok(self.may_end_anywhere || self.ending(last)?.is_some())
    }
}

/// Writing a window in ASP.
impl Windows<'_> {
    /// In the mode of faults, `_wanted(F,V,T)` and `_fixed(T)` tell the steps, and nothing enforces them.
    pub fn text(&self, window: Window, mode: Mode) -> String {
        let mut text = match mode {
            Mode::Faults => self.faulty_rules.get_or_init(|| Translation::for_window(self.theory, mode)).clone(),
            _ => self.rules.clone(),
        };
        let length = window.length;
        let settled = i64::from(length) - i64::from(!window.ends);
        text += &format!("time(0..{length}). step(1..{length}). query({length}). _settled(0..{settled}). #show.\n");
        if window.from.is_none_or(|from| from.is_first) {
            text += "_first.\n";
        }
        if let Some(from) = window.from {
            self.write_start(from.state, &mut text);
        }
        if self.omission.get() == Omission::AnyFalsity {
            text.extend(self.theory.function_ids().map(|id| self.unsaid(id)));
        }
        for (step, time) in window.steps.iter().zip(0..) {
            self.write_step(step, time, &mut text);
        }
        text + window.extra_rules
    }

    /// A step that is not the first, from any state with these `statics` and some of the `possible` values. It shows all
    /// values, the goals that fail after it, and overflows.
    pub(super) fn open_step<'v>(
        &self,
        statics: &Interpretation,
        possible: impl Iterator<Item = &'v (Point, Value)>,
    ) -> String {
        let state = State { statics: Rc::new(statics.clone()), ..State::default() };
        let window = Window { from: Some(Origin { state: &state, is_first: false }), length: 1, ..Window::default() };
        let mut text = self.text(window, Mode::Whole) + &self.show_directives(Window::default());
        text.extend(possible.map(|(point, value)| fact("_may", point, value)));
        for id in self.theory.function_ids() {
            let holds = self.any_value(id, "0");
            let terms = format!("{},{}", id.0, self.variables(id));
            text += &format!("{{ {holds} }} :- _may({terms}). _was({terms}) :- _may({terms}), {holds}.\n");
        }
        text + "#show _unmet/2. #show overflow/1.\n"
    }

    /// Shows the values that `window` does not give.
    pub fn show_directives(&self, window: Window) -> String {
        let is_shown = |id: &FunctionId| window.from.is_none() || self.theory.function(*id).kind != Kind::Static;
        let show = |id| {
            let only_later = if window.from.is_some() && !self.attributes.contains(&id) { ", T > 0" } else { "" };
            format!("#show {0} : {0}{only_later}.\n", self.any_value(id, "T"))
        };
        self.theory.function_ids().filter(is_shown).map(show).collect()
    }

    /// The atom that gives `point` this value, in this state unless it is static.
    pub fn holds(&self, point: &Point, value: &Value, state: u32) -> String {
        self.atom(point.function, &point.arguments.iter().chain([value]).join(","), &state.to_string())
    }

    /// State 0 has the values of `start`, and no others but attributes.
    fn write_start(&self, start: &State, text: &mut String) {
        text.extend(start.statics.iter().chain(&*start.values).map(|(point, value)| fact("_was", point, value)));
        for id in self.theory.function_ids().filter(|id| !self.attributes.contains(id)) {
            let holds = self.any_value(id, "0");
            let was = format!("_was({},{})", id.0, self.variables(id));
            *text += &format!("{holds} :- {was}. :- {holds}, not {was}.\n");
        }
    }

    fn write_step(&self, step: &Step, time: u32, text: &mut String) {
        *text += &format!("_fixed({time}).\n");
        for (point, value) in step {
            *text += &if self.theory.function(point.function).is_idle(value) {
                format!(":- not {}.\n", self.holds(point, value, time))
            } else {
                format!("_wanted({},{value},{time}).\n", self.theory.name_of(point.function, &point.arguments))
            };
        }
    }

    /// Lets an action have its significant values in the steps that do not mention them.
    fn unsaid(&self, id: FunctionId) -> String {
        let function = self.theory.function(id);
        let arguments = (0..function.domain.len()).map(|position| format!("X{position}")).join(",");
        let action = format!("{}({arguments}),V,T", function.name);
        let holds = self.any_value(id, "T");
        let rule = |value| format!("_unsaid({action}) :- {holds}, V = {value}, _fixed(T), not _wanted({action}).\n");
        function.significant_values.iter().map(rule).collect()
    }

    /// The atom of a function with variables for its arguments and its value.
    fn any_value(&self, id: FunctionId, state: &str) -> String {
        self.atom(id, &self.variables(id), state)
    }

    fn variables(&self, id: FunctionId) -> String {
        (0..self.theory.function(id).domain.len()).map(|position| format!("X{position},")).join("") + "V"
    }

    fn atom(&self, id: FunctionId, terms: &str, state: &str) -> String {
        let function = self.theory.function(id);
        let state = if function.kind == Kind::Static { String::new() } else { format!(",{state}") };
        format!("holds({},{terms}{state})", function.name)
    }
}

/// A fact about a value of a point, whose function goes by its number.
fn fact(predicate: &str, point: &Point, value: &Value) -> String {
    format!("{predicate}({},{}).\n", point.function.0, point.arguments.iter().chain([value]).join(","))
}

/// The shown atoms of an answer set, sorted by kind and time. Their points are all in state 0.
struct Shown {
    statics: Interpretation,
    /// By state.
    values: Vec<Interpretation>,
    /// By the state that they lead to, so the first is empty and the last is the ending.
    attributes: Vec<Interpretation>,
    notes: Notes,
}

/// Reading clingo's answer for a window.
impl Windows<'_> {
    fn read_trajectory(&self, window: Window, symbols: &[Symbol]) -> Option<Trajectory> {
        let Shown { statics, values, mut attributes, notes } = self.sort_atoms(window.length as usize, symbols)?;
        let ending = attributes.pop()?;
        let is_done = |(point, value): &(Point, Value)| {
            let function = self.theory.function(point.function);
            function.kind == Kind::Action && !function.is_idle(value)
        };
        let steps = attributes[1..].iter().map(|via| via.clone().into_iter().filter(is_done).collect()).collect();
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
        states.last_mut()?.notes = Rc::new(notes);
        Some(Trajectory { states, steps, ending })
    }

    fn sort_atoms(&self, length: usize, symbols: &[Symbol]) -> Option<Shown> {
        let mut shown = Shown {
            statics: Interpretation::new(),
            values: vec![Interpretation::new(); length + 1],
            attributes: vec![Interpretation::new(); length + 2],
            notes: Notes::default(),
        };
        for symbol in symbols {
            let rule = || Some(symbol.arguments().ok()?[0].number().ok()? as usize);
            match symbol.name().ok()? {
                "_fires" => _ = shown.notes.fired.insert(rule()?),
                "_unmet" => {
                    let variables = symbol.arguments().ok()?[1].arguments().ok()?.iter().map(value_of).collect();
                    shown.notes.unmet.push((rule()?, variables));
                }
                _ => {
                    let (point, value) = self.decoder.holds(symbol)?;
                    let time = point.state as usize;
                    let place = match self.theory.function(point.function).kind {
                        Kind::Static => &mut shown.statics,
                        _ if self.attributes.contains(&point.function) => &mut shown.attributes[time + 1],
                        _ => &mut shown.values[time],
                    };
                    place.insert(Point { state: 0, ..point }, value);
                }
            }
        }
        Some(shown)
    }
}

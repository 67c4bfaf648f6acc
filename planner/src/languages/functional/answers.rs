//! Answer sets as the values of functions, and those in the user's names.

use std::cell::Cell;
use std::collections::BTreeSet;

use actlang_lang::Program;
use actlang_lang::source::Span;
use actlang_lang::theories::functional::evaluate::{Interpretation, Point};
use actlang_lang::theories::functional::{self, FunctionId, Kind, Theory};
use itertools::Itertools;

use super::replay::{Rejection, Support, replay};
use crate::base::{Failure, Plan, Plans, Valuation, Value};
use crate::solvers::clingo::Symbol;
use crate::spaces::functional::Decoder;

/// For all the answers to one request. The replay tries every binding, which the grounder need not.
pub const REPLAY_STEPS: u64 = 3_000_000;

/// The values of all functions in all states: a plan, if the program has time.
pub struct Model {
    pub values: Interpretation,
    /// The number of steps, which is 0 without time.
    pub length: u32,
    /// Absent if the replay ran out of steps.
    pub support: Option<Support>,
}

/// Reads models and replays them, all within one budget.
pub struct Reader<'a> {
    theory: &'a Theory,
    decoder: Decoder<'a>,
    steps_left: Cell<u64>,
}

impl<'a> Reader<'a> {
    pub fn new(theory: &'a Theory) -> Self {
        Self { theory, decoder: Decoder::new(theory), steps_left: Cell::new(REPLAY_STEPS) }
    }

    /// From the shown atoms of an answer set with `length` steps.
    pub fn model(&self, symbols: &[Symbol], length: u32) -> Result<Model, Failure> {
        let mut values = Interpretation::new();
        for symbol in symbols {
            let unknown = || Failure::Solver(format!("clingo's answer has the unknown atom {symbol}"));
            let (point, value) = self.decoder.holds(symbol).ok_or_else(unknown)?;
            if values.insert(point, value).is_some() {
                return Err(Failure::Unsound(format!("{symbol} is a second value")));
            }
        }
        self.replayed(values, length)
    }

    pub fn replayed(&self, values: Interpretation, length: u32) -> Result<Model, Failure> {
        match replay(self.theory, &values, length, &self.steps_left) {
            Ok(support) => Ok(Model { values, length, support: Some(support) }),
            Err(Rejection::Undecided) => Ok(Model { values, length, support: None }),
            Err(Rejection::Violated(reason)) => Err(Failure::Unsound(reason)),
        }
    }
}

pub fn shown(value: &functional::Value) -> Value {
    match value {
        functional::Value::Integer(number) => Value::Integer(*number),
        functional::Value::Name(name) => {
            value.as_boolean().map_or_else(|| Value::Name(name.to_string()), Value::Boolean)
        }
    }
}

pub fn entry(theory: &Theory, point: &Point, value: &functional::Value) -> (String, Value) {
    (theory.name_of(point.function, &point.arguments), shown(value))
}

pub fn valuation(theory: &Theory, model: &Model) -> Valuation {
    model.values.iter().map(|(point, value)| entry(theory, point, value)).collect()
}

/// A function with its arguments, which has a place in each state of a plan.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Column<'a> {
    function: FunctionId,
    arguments: &'a [functional::Value],
}

/// A state has the fluents and events, and the static functions that differ from plan to plan.
pub fn plans(program: &Program, theory: &Theory, models: &[Model]) -> Plans {
    let chosen = theory.chosen_functions();
    let is_in_state = |point: &&Point| match theory.function(point.function).kind {
        Kind::Static => chosen.contains(&point.function),
        kind => kind != Kind::Action,
    };
    let points = models.iter().flat_map(|model| model.values.keys()).filter(is_in_state);
    let columns: BTreeSet<_> =
        points.map(|point| Column { function: point.function, arguments: &point.arguments }).collect();
    let plan = |model: &Model| Plan {
        steps: steps(theory, model),
        states: (0..=model.length).map(|time| state(theory, model, time, &columns)).collect(),
        laws: laws_of_steps(program, theory, model),
    };
    let name = |column: &Column| theory.name_of(column.function, column.arguments);
    // Beside a step, text shows the next state, whose attributes are those of the next step.
    let attributes = theory.attributes();
    let is_attribute = |column: &&Column| {
        attributes.contains(&column.function) && theory.function(column.function).kind == Kind::Event
    };
    Plans {
        fluents: columns.iter().map(name).collect(),
        open: columns.iter().positions(|column| chosen.contains(&column.function)).collect(),
        hidden: columns.iter().filter(is_attribute).map(name).collect(),
        shortest: false,
        plans: models.iter().map(plan).collect(),
        ..Plans::default()
    }
}

fn state(theory: &Theory, model: &Model, time: u32, columns: &BTreeSet<Column>) -> Vec<Option<Value>> {
    let value = |&Column { function, arguments }: &Column| {
        let state = if theory.function(function).kind == Kind::Static { 0 } else { time };
        model.values.get(&Point { state, function, arguments: arguments.to_vec() }).map(shown)
    };
    columns.iter().map(value).collect()
}

fn steps(theory: &Theory, model: &Model) -> Vec<Valuation> {
    let mut steps = vec![Vec::new(); model.length as usize];
    for (point, value) in &model.values {
        let function = theory.function(point.function);
        if function.kind == Kind::Action && !function.is_idle(value) {
            steps[point.state as usize].push(entry(theory, point, value));
        }
    }
    steps
}

/// For each step, the statements that change a fluent in it. Empty if the model's support is not known.
fn laws_of_steps(program: &Program, theory: &Theory, model: &Model) -> Vec<Vec<Span>> {
    let Some(support) = &model.support else { return Vec::new() };
    let mut laws = vec![BTreeSet::new(); model.length as usize];
    for (point, &statement) in support.iter().filter(|(point, _)| point.state > 0) {
        let before = model.values.get(&Point { state: point.state - 1, ..point.clone() });
        if before != model.values.get(point) && theory.function(point.function).kind == Kind::Fluent {
            laws[point.state as usize - 1].insert(statement);
        }
    }
    laws.into_iter().map(|laws| laws.into_iter().map(|law| program.head_span(law)).collect()).collect()
}

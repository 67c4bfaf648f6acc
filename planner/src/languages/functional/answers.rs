//! Answer sets as the values of functions.

use std::cell::Cell;
use std::collections::BTreeSet;

use actlang_lang::Program;
use actlang_lang::functional::evaluate::{Interpretation, Point};
use actlang_lang::functional::theory::{self, FunctionId, Kind, Theory};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::replay::{Fault, Support, replay};
use crate::base::{Failure, Plan, Plans, Valuation, Value};
use crate::solvers::clingo::Symbol;

/// For all the answers to one request. The replay tries every binding, which the grounder need not.
pub const REPLAY_STEPS: u64 = 3_000_000;

pub struct Answer {
    pub values: Interpretation,
    /// The number of steps, and 0 for a model.
    pub length: u32,
    /// Absent if the replay ran out of steps.
    pub support: Option<Support>,
}

pub struct Reader<'a> {
    theory: &'a Theory,
    functions: FxHashMap<&'a str, FunctionId>,
    steps: Cell<u64>,
}

pub fn value_of(symbol: &Symbol) -> theory::Value {
    match symbol.symbol_type() {
        Ok(clingo::SymbolType::Number) => theory::Value::Integer(symbol.number().unwrap_or_default().into()),
        _ => theory::Value::Name(symbol.name().unwrap_or_default().into()),
    }
}

impl<'a> Reader<'a> {
    pub fn new(theory: &'a Theory) -> Self {
        let functions = theory.functions.iter().map(|function| &*function.name).zip(theory.function_ids()).collect();
        Self { theory, functions, steps: Cell::new(REPLAY_STEPS) }
    }

    /// Reads an answer set with the states up to `last`, and replays it.
    pub fn answer(&self, symbols: &[Symbol], last: u32) -> Result<Answer, Failure> {
        let mut values = Interpretation::new();
        for symbol in symbols {
            let unknown = || Failure::Solver(format!("clingo's answer has the unknown atom {symbol}"));
            let (point, value) = self.atom(symbol).ok_or_else(unknown)?;
            if values.insert(point, value).is_some() {
                return Err(Failure::Unsound(format!("{symbol} is a second value")));
            }
        }
        self.replayed(values, last)
    }

    pub fn replayed(&self, values: Interpretation, last: u32) -> Result<Answer, Failure> {
        match replay(self.theory, &values, last, &self.steps) {
            Ok(support) => Ok(Answer { values, length: last, support: Some(support) }),
            Err(Fault::Undecided) => Ok(Answer { values, length: last, support: None }),
            Err(Fault::Violated(reason)) => Err(Failure::Unsound(reason)),
        }
    }

    /// Of a term such as `board(1,2)`, in state 0.
    pub fn point(&self, symbol: &Symbol) -> Option<Point> {
        let arguments = symbol.arguments().ok()?.iter().map(value_of).collect();
        Some(Point { state: 0, function: *self.functions.get(symbol.name().ok()?)?, arguments })
    }

    pub fn atom(&self, symbol: &Symbol) -> Option<(Point, theory::Value)> {
        let parts = symbol.arguments().ok()?;
        let function = *self.functions.get(parts.first()?.name().ok()?)?;
        let (arguments, rest) = parts[1..].split_at_checked(self.theory.function(function).domain.len())?;
        let state = rest.get(1).map_or(Some(0), |state| state.number().ok()?.try_into().ok())?;
        Some((Point { state, function, arguments: arguments.iter().map(value_of).collect() }, value_of(rest.first()?)))
    }
}

pub fn shown(value: &theory::Value) -> Value {
    match value {
        theory::Value::Integer(number) => Value::Integer(*number),
        theory::Value::Name(name) => value.as_boolean().map_or_else(|| Value::Name(name.to_string()), Value::Boolean),
    }
}

pub fn entry(theory: &Theory, (point, value): (&Point, &theory::Value)) -> (String, Value) {
    (theory.name_of(point.function, &point.arguments), shown(value))
}

pub fn valuation(theory: &Theory, answer: &Answer) -> Valuation {
    answer.values.iter().map(|one| entry(theory, one)).collect()
}

/// A state has the fluents and events, and the static functions that differ from plan to plan.
pub fn plans(program: &Program, theory: &Theory, answers: &[Answer]) -> Plans {
    let (chosen, attributes) = (theory.chosen_functions(), theory.attributes());
    let kind = |function| theory.function(function).kind;
    let is_in_state = |point: &&Point| match kind(point.function) {
        Kind::Static => chosen.contains(&point.function),
        kind => kind != Kind::Action,
    };
    let points = answers.iter().flat_map(|answer| answer.values.keys()).filter(is_in_state);
    let columns: BTreeSet<_> = points.map(|point| (point.function, &point.arguments)).collect();
    let plan = |answer: &Answer| {
        let length = answer.length;
        let state = |state| {
            let value = |&(function, arguments): &(FunctionId, &Vec<_>)| {
                let state = if kind(function) == Kind::Static { 0 } else { state };
                answer.values.get(&Point { state, function, arguments: arguments.clone() }).map(shown)
            };
            columns.iter().map(value).collect()
        };
        let mut steps = vec![Vec::new(); length as usize];
        for (point, value) in &answer.values {
            if kind(point.function) == Kind::Action && !theory.function(point.function).is_idle(value) {
                steps[point.state as usize].push(entry(theory, (point, value)));
            }
        }
        let laws = answer.support.as_ref().map(|support| {
            let mut laws = vec![BTreeSet::new(); length as usize];
            for (point, &statement) in support.iter().filter(|(point, _)| point.state > 0) {
                let before = answer.values.get(&Point { state: point.state - 1, ..point.clone() });
                if before != answer.values.get(point) && kind(point.function) == Kind::Fluent {
                    laws[point.state as usize - 1].insert(statement);
                }
            }
            laws.into_iter().map(|laws| laws.into_iter().map(|law| program.head_span(law)).collect()).collect()
        });
        Plan { steps, states: (0..=length).map(state).collect(), laws: laws.unwrap_or_default() }
    };
    let name = |&(function, arguments): &(FunctionId, &Vec<_>)| theory.name_of(function, arguments);
    // Beside a step, text shows the next state, whose attributes are those of the next step.
    let is_attribute =
        |&&(function, _): &&(FunctionId, _)| attributes.contains(&function) && kind(function) == Kind::Event;
    Plans {
        fluents: columns.iter().map(name).collect(),
        open: columns.iter().positions(|(function, _)| chosen.contains(function)).collect(),
        hidden: columns.iter().filter(is_attribute).map(name).collect(),
        shortest: false,
        plans: answers.iter().map(plan).collect(),
    }
}

//! What gave a function its value: a rule, a default or inertia, and what that rests on in turn.

use std::cell::Cell;

use actlang_lang::StatementId;
use actlang_lang::theories::functional::evaluate::{Evaluator, Interpretation, Point};
use actlang_lang::theories::functional::walk::Node;
use actlang_lang::theories::functional::{Head, Kind, Rule, Set, When};
use itertools::Itertools;

use super::Debugger;
use crate::base::{Failure, Remark};
use crate::debug::{Run, by_inertia};
use crate::languages::functional::replay::{Support, head_point, support};

const MOST_REMARKS: usize = 8;
const MOST_VALUES_TOLD: usize = 5;
const STEPS_OF_A_TRACE: u64 = 100_000_000;

/// The functions that a node reads under the evaluator's variables, inner ones first.
pub fn reads(evaluator: &mut Evaluator, node: Node) -> Vec<Point> {
    let nodes = node.walk(|node| !matches!(node, Node::Set(Set::Intensional(..))));
    let references =
        nodes.filter_map(|node| if let Node::Reference(reference) = node { Some(reference) } else { None });
    let in_order = references.sorted_by_key(|reference| reference.span.range.end);
    in_order.filter_map(|reference| evaluator.point(reference).ok()?).unique().collect()
}

impl Debugger<'_> {
    pub(super) fn name(&self, point: &Point) -> String {
        self.theory.name_of(point.function, &point.arguments)
    }

    /// The end of a sentence, with the values as a rule of this `state` would write them.
    pub(super) fn given(&self, points: &[Point], values: &Interpretation, state: u32) -> String {
        let told = |point: &Point| {
            let function = &self.theory.function(point.function).name;
            let prime = if point.state > state { "'" } else { "" };
            let name = format!("{function}{prime}{}", &self.name(point)[function.len()..]);
            values.get(point).map_or(format!("`unknown({name})`"), |value| format!("`{name} = {value}`"))
        };
        if points.is_empty() {
            String::new()
        } else {
            format!(", given {}", points.iter().take(MOST_VALUES_TOLD).map(told).join(", "))
        }
    }

    /// Why `point` has its value at the end of `run`.
    pub(super) fn trace(&self, run: &Run<Self>, point: &Point) -> Result<Vec<Remark>, Failure> {
        let values = self.values(run);
        let steps = Cell::new(STEPS_OF_A_TRACE);
        let end = run.steps.len() as u32;
        let support = support(self.theory, &values, end, &steps)
            .map_err(|_| Failure::Solver("the rules have too many instances to trace this value".to_owned()))?;
        let state = if self.kind(point) == Kind::Static { 0 } else { end };
        let asked = vec![Point { state, ..point.clone() }];
        let mut trace = Trace { debugger: self, values, support, steps, asked, remarks: Vec::new() };
        let mut position = 0;
        while position < trace.asked.len() && trace.remarks.len() < MOST_REMARKS {
            trace.explain(trace.asked[position].clone());
            position += 1;
        }
        Ok(trace.remarks)
    }

    fn kind(&self, point: &Point) -> Kind {
        self.theory.function(point.function).kind
    }

    fn is_attribute(&self, point: &Point) -> bool {
        self.windows.attributes.contains(&point.function)
    }

    /// The words for the time of `point`, with a space before them.
    fn when(&self, point: &Point) -> String {
        match point.state {
            _ if self.kind(point) == Kind::Static => String::new(),
            state if self.is_attribute(point) => format!(" in step {}", state + 1),
            0 => " initially".to_owned(),
            state => format!(" after step {state}"),
        }
    }
}

/// An explanation of values in one trajectory, while it is being written.
struct Trace<'a> {
    debugger: &'a Debugger<'a>,
    values: Interpretation,
    support: Support,
    /// What is left of the evaluator's budget.
    steps: Cell<u64>,
    /// The points to explain, in order. Explaining one may add others.
    asked: Vec<Point>,
    remarks: Vec<Remark>,
}

/// An instance of a rule.
struct Instance<'a> {
    rule: &'a Rule,
    /// That of the rule's unprimed functions.
    state: u32,
    read: Vec<Point>,
}

impl<'a> Trace<'a> {
    fn explain(&mut self, mut point: Point) {
        let function = self.debugger.theory.function(point.function);
        let name = self.debugger.name(&point);
        let Some(value) = self.values.get(&point) else {
            let givers = match function.kind {
                Kind::Fluent => "no default, initial fact or rule has given",
                _ => "no default or rule gives",
            };
            return self.remarks.push(Remark::at(function.span, format!("`{name}` is unknown: {givers} it a value")));
        };
        let subject = format!("`{name}` is {value}");
        let asked_state = point.state;
        while function.kind == Kind::Fluent && point.state > 0 && self.giver(&point).is_none() {
            point.state -= 1;
        }
        if point.state < asked_state {
            let message = by_inertia(&subject, point.state as usize, asked_state as usize);
            self.remarks.push(Remark::at(function.span, message));
        }
        let when = self.debugger.when(&point);
        let remark = match self.giver(&point) {
            None => Remark::at(function.span, format!("{subject}{when} by default: no rule gives it another value")),
            Some(statement) => {
                let how = self.follow_rule(statement, &point);
                Remark::at(self.debugger.solver.program.head_span(statement), format!("{subject}{when}{how}"))
            }
        };
        self.remarks.push(remark);
    }

    /// The statement whose rule gives `point` its value, unless a default or inertia does.
    fn giver(&self, point: &Point) -> Option<StatementId> {
        let definition = self.debugger.theory.function(point.function).statement;
        self.support.get(point).copied().filter(|&statement| statement != definition)
    }

    /// Says how `statement` gives `point` its value, and asks in turn for what that rests on.
    fn follow_rule(&mut self, statement: StatementId, point: &Point) -> String {
        let debugger = self.debugger;
        let Some(Instance { rule, state, read }) = self.instance(statement, point) else {
            return " by this rule".to_owned();
        };
        for premise in &read {
            // What held before the step is told, and not followed.
            let is_followed = match debugger.kind(premise) {
                Kind::Action => false,
                Kind::Static => debugger.kind(point) == Kind::Static,
                _ => premise.state == point.state || debugger.is_attribute(premise),
            };
            if is_followed && !self.asked.contains(premise) {
                self.asked.push(premise.clone());
            }
        }
        match (&rule.head, debugger.given(&read, &self.values, state)) {
            (Head::Choice(..), given) => format!(": this rule chooses it{given}"),
            (_, given) if given.is_empty() => ", as stated here".to_owned(),
            (_, given) => format!(" by this rule{given}"),
        }
    }

    /// The first instance of a rule of `statement` that gives `point` a value.
    fn instance(&self, statement: StatementId, point: &Point) -> Option<Instance<'a>> {
        let theory = self.debugger.theory;
        theory.rules.iter().filter(|rule| rule.statement == statement).find_map(|rule| {
            let state = point.state.checked_sub((rule.when == When::Transition).into())?;
            let mut evaluator = Evaluator::rigid(theory, &self.steps).within(&self.values, &self.values, state);
            let mut found = None;
            let searched = evaluator.each_instance(&rule.body, &mut |evaluator| {
                let is_defined =
                    if let Head::Value(_, term) = &rule.head { evaluator.term(term)?.is_some() } else { true };
                if found.is_none() && is_defined && head_point(evaluator, &rule.head)?.as_ref() == Some(point) {
                    let read = reads(evaluator, Node::Rule(rule)).into_iter().filter(|read| read != point).collect();
                    found = Some(Instance { rule, state, read });
                }
                Ok(())
            });
            searched.ok().and(found)
        })
    }
}

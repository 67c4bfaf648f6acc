//! What gave a function its value: a rule, a default or inertia, and what that rests on in turn.

use std::cell::Cell;

use actlang_lang::StatementId;
use actlang_lang::functional::evaluate::{Evaluator, Interpretation, Point};
use actlang_lang::functional::theory::{Head, Kind, Rule, Set, When};
use actlang_lang::functional::walk::Node;
use itertools::Itertools;

use super::Debugger;
use crate::base::{Failure, Remark};
use crate::debug::{Run, by_inertia};
use crate::languages::functional::replay::{head_point, support};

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
            let own = &self.theory.function(point.function).name;
            let name = format!("{own}{}{}", if point.state > state { "'" } else { "" }, &self.name(point)[own.len()..]);
            values.get(point).map_or(format!("`unknown({name})`"), |value| format!("`{name} = {value}`"))
        };
        if points.is_empty() {
            String::new()
        } else {
            format!(", given {}", points.iter().take(MOST_VALUES_TOLD).map(told).join(", "))
        }
    }

    pub(super) fn trace(&self, run: &Run<Self>, point: &Point) -> Result<Vec<Remark>, Failure> {
        let (values, steps, end) = (self.values(run), Cell::new(STEPS_OF_A_TRACE), run.steps.len() as u32);
        let support = support(self.theory, &values, end, &steps)
            .map_err(|_| Failure::Solver("the rules have too many instances to trace this value".to_owned()))?;
        let kind = |point: &Point| self.theory.function(point.function).kind;
        let state = if kind(point) == Kind::Static { 0 } else { end };
        let (mut remarks, mut asked, mut next) = (Vec::new(), vec![Point { state, ..point.clone() }], 0);
        while let Some(mut point) = asked.get(next).filter(|_| remarks.len() < MOST_REMARKS).cloned() {
            next += 1;
            let (function, name, last) = (self.theory.function(point.function), self.name(&point), point.state);
            let Some(value) = values.get(&point) else {
                let givers = if function.kind == Kind::Fluent {
                    "no default, initial fact or rule has given"
                } else {
                    "no default or rule gives"
                };
                remarks.push(Remark::at(function.span, format!("`{name}` is unknown: {givers} it a value")));
                continue;
            };
            let subject = format!("`{name}` is {value}");
            let rule_of =
                |point: &Point| support.get(point).copied().filter(|&statement| statement != function.statement);
            while function.kind == Kind::Fluent && point.state > 0 && rule_of(&point).is_none() {
                point.state -= 1;
            }
            if last > point.state {
                remarks.push(Remark::at(function.span, by_inertia(&subject, point.state as usize, last as usize)));
            }
            let when = match point.state {
                _ if function.kind == Kind::Static => String::new(),
                state if self.space.attributes.contains(&point.function) => format!(" in step {}", state + 1),
                0 => " initially".to_owned(),
                state => format!(" after step {state}"),
            };
            let Some(statement) = rule_of(&point) else {
                remarks.push(Remark::at(
                    function.span,
                    format!("{subject}{when} by default: no rule gives it another value"),
                ));
                continue;
            };
            let how = match self.instance(statement, &point, &values, &steps) {
                Some((rule, state, read)) => {
                    // What held before the step is told, and not followed.
                    let is_followed = |other: &&Point| match kind(other) {
                        Kind::Action => false,
                        Kind::Static => function.kind == Kind::Static,
                        _ => other.state == point.state || self.space.attributes.contains(&other.function),
                    };
                    asked = asked.iter().chain(read.iter().filter(is_followed)).unique().cloned().collect();
                    match (&rule.head, self.given(&read, &values, state)) {
                        (Head::Choice(..), given) => format!(": this rule chooses it{given}"),
                        (_, given) if given.is_empty() => ", as stated here".to_owned(),
                        (_, given) => format!(" by this rule{given}"),
                    }
                }
                None => " by this rule".to_owned(),
            };
            remarks.push(Remark::at(self.solver.program.head_span(statement), format!("{subject}{when}{how}")));
        }
        Ok(remarks)
    }

    /// The rule of a statement that gives `point` its value, the state of its instance, and what that reads.
    fn instance(
        &self,
        statement: StatementId,
        point: &Point,
        values: &Interpretation,
        steps: &Cell<u64>,
    ) -> Option<(&Rule, u32, Vec<Point>)> {
        self.theory.rules.iter().filter(|rule| rule.statement == statement).find_map(|rule| {
            let (state, mut read) = (point.state.checked_sub((rule.when == When::Transition).into())?, None);
            let mut evaluator = Evaluator::rigid(self.theory, steps).within(values, values, state);
            let searched = evaluator.each_instance(&rule.body, &mut |evaluator| {
                let is_defined =
                    if let Head::Value(_, term) = &rule.head { evaluator.term(term)?.is_some() } else { true };
                if read.is_none() && is_defined && head_point(evaluator, &rule.head)?.as_ref() == Some(point) {
                    read =
                        Some(reads(evaluator, Node::Rule(rule)).into_iter().filter(|other| other != point).collect());
                }
                Ok(())
            });
            searched.ok().and(read).map(|read| (rule, state, read))
        })
    }
}

//! What an action description or an ASPMT rule file comes to: causal laws, with their declarations and queries.

use std::borrow::Cow;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::ground::{Grounder, Index};
use super::read::{Expression, Family, Operator, Pattern, Query, Range, Signature, SoughtStates};
use super::self_support::LawCycle;
use super::syntax::directive;
use crate::base::budget::Budget;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Span, StatementId};
use crate::base::wording::some_of;
use crate::syntax::Program;
use crate::targets::encoding::Refusal;
use crate::theories::causal::{Constant, Description, Law};
use crate::theories::formulas::{Life, NodeId, Nodes, Value};

#[derive(Debug, Default)]
pub struct CausalTheory {
    /// The variable of a slot is a position here.
    pub constants: Vec<Constant>,
    pub nodes: Nodes,
    pub laws: Vec<Law>,
    pub queries: Vec<Query>,
    /// What a fragment lacks. Nothing can be asked of it.
    pub lacking: Vec<Diagnostic>,
    pub(super) signature: Signature,
    pub(super) index: Index,
    pub(super) patterns: Vec<Pattern>,
    pub(super) claims: Vec<(StatementId, SoughtStates)>,
    /// Whether it is in BC or BC+, where the `if` of a law is its derived part.
    pub(super) derives_conditions: bool,
    pub(super) cycles: FxHashMap<StatementId, Vec<LawCycle>>,
}

/// The time that a condition of a query speaks of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stamp {
    Number(u32),
    Last,
    /// Several times, or one that depends on the length in another way.
    Other,
}

impl Query {
    /// Each of its conditions as a query of its own, with its time and its place.
    pub fn split(&self, program: &Program) -> Vec<(Self, Stamp, Span)> {
        let (file, statement) = program.statement(self.source);
        let items = directive(statement).unwrap_or_default().1.iter();
        let places = items.filter(|item| item.signature() != Some(("::", 2))).map(|item| item.range.in_file(file));
        let alone = |condition: &Expression| Self { conditions: vec![condition.clone()], ..self.clone() };
        self.conditions
            .iter()
            .zip(places)
            .map(|(condition, span)| (alone(condition), self.stamp(condition), span))
            .collect()
    }

    fn stamp(&self, condition: &Expression) -> Stamp {
        let stamps = condition.descendants().filter(|part| part.operator == Operator::At);
        let stamps = stamps.map(|part| &part.operands[0].operator).collect_vec();
        let reads_length = |part: &&Expression| match part.operator {
            Operator::Variable(variable) | Operator::Forall(variable) | Operator::Exists(variable) => {
                matches!(self.variables[variable].range, Range::Steps) || self.variables[variable].is_numeric()
            }
            _ => part.operator == Operator::Length,
        };
        match (stamps.iter().all_equal_value(), condition.descendants().filter(reads_length).count()) {
            (Err(None), 0) => Stamp::Number(0),
            (Ok(Operator::Value(time)), 0) => {
                let time = time.as_integer().filter(|time| (0..i32::MAX.into()).contains(time));
                time.map_or(Stamp::Other, |time| Stamp::Number(time as u32))
            }
            (Ok(Operator::Length), lengths) if lengths == stamps.len() => Stamp::Last,
            _ => Stamp::Other,
        }
    }
}

impl CausalTheory {
    pub fn description(&self) -> Description<'_> {
        Description {
            constants: Cow::Borrowed(&self.constants),
            nodes: Cow::Borrowed(&self.nodes),
            laws: Cow::Borrowed(&self.laws),
        }
    }

    /// A constant whose values cannot be listed.
    pub fn numeric_constant(&self) -> Option<&Constant> {
        self.constants.iter().find(|constant| constant.is_numeric())
    }

    /// The name in its declaration.
    pub fn declaration(&self, constant: usize) -> Span {
        self.family(constant).span
    }

    pub(super) fn family(&self, constant: usize) -> &Family {
        &self.signature.families[self.index.members[constant].family]
    }

    /// Why clingo cannot take it.
    pub fn refuse_numeric(&self) -> Result<(), Refusal> {
        crate::targets::asp::causal::refuse_numeric(&self.description())
    }

    pub fn has_time(&self) -> bool {
        self.constants.iter().any(|constant| constant.kind.life() != Life::Rigid)
    }

    /// The query with this label; by default that with label 0, or else the first.
    pub fn query(&self, label: Option<&str>) -> Result<Option<&Query>, Refusal> {
        let found = self.queries.iter().find(|query| query.label == label.unwrap_or("0"));
        match (found, label) {
            (None, Some(label)) if self.queries.is_empty() => {
                Err(Refusal::new(format!("there is no query `{label}`, nor any other")))
            }
            (None, Some(label)) => {
                let labels = some_of(self.queries.iter().map(|query| query.label.clone()));
                Err(Refusal::new(format!("there is no query `{label}`; the files have {labels}")))
            }
            _ => Ok(found.or(self.queries.first())),
        }
    }

    /// What a query says of a plan of `length` steps, to be read at state 0. `nodes` extend the theory's.
    pub fn goal(
        &self,
        program: &Program,
        query: &Query,
        length: u32,
        nodes: &mut Nodes,
        budget: &Budget,
    ) -> Result<NodeId, Box<Diagnostic>> {
        let mut grounder = Grounder::new(&self.signature, &self.constants, &self.index, nodes, budget);
        grounder.goal(query, length).map_err(|stop| Box::new(stop.diagnostic(program.span(query.source))))
    }

    /// Whether `show` and `hide` leave a constant in the text for people.
    pub fn is_shown(&self, constant: &Constant) -> bool {
        let is_namesake = |candidate: &Constant| candidate.name == constant.name;
        let position = self.index.position(&constant.name).or_else(|| self.constants.iter().position(is_namesake));
        let Some(position) = position else { return false };
        let arguments = &self.index.members[position].arguments;
        let fits = |pattern: &&Pattern| {
            let agrees =
                |(wanted, value): (&Option<Value>, &Value)| wanted.as_ref().is_none_or(|wanted| wanted == value);
            pattern.name.as_ref().is_none_or(|name| *name == self.family(position).name)
                && pattern
                    .arguments
                    .as_ref()
                    .is_none_or(|wanted| wanted.len() == arguments.len() && wanted.iter().zip(arguments).all(agrees))
        };
        // As in CCalc, to show some fluents hides the others, but not the actions.
        let by_default = constant.kind.is_action() || self.patterns.first().is_none_or(|first| !first.shows);
        self.patterns.iter().rfind(fits).map_or(by_default, |pattern| pattern.shows)
    }
}

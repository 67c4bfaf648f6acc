//! The ground causal theory that C+ descriptions and ASPMT rule files come to. Every law knows its statement.
//!
//! A law is read at a state: time 0 is that state, and time -1 is the state before it and the step between the two.

use std::sync::Arc;

use itertools::Itertools;

use super::ground::{Grounder, Index};
use super::read::{Expression, Kind, Operator, Pattern, Query, Range, Signature};
use super::syntax::directive;
use crate::base::arithmetic::Relation;
use crate::base::budget::Budget;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Span, StatementId};
use crate::base::wording::some_of;
use crate::syntax::Program;
use crate::targets::encoding::Refusal;
use crate::theories::formulas::{Domain, Life, Node, NodeId, Nodes, Slot, Value, When};

#[derive(Debug, Default)]
pub struct CausalTheory {
    /// The variable of a [`Slot`] is a position here.
    pub constants: Vec<Constant>,
    pub nodes: Nodes,
    pub laws: Vec<Law>,
    pub queries: Vec<Query>,
    /// What a fragment lacks. Nothing can be asked of it.
    pub lacking: Vec<Diagnostic>,
    pub(super) signature: Signature,
    pub(super) index: Index,
    pub(super) patterns: Vec<Pattern>,
}

#[derive(Clone, Debug)]
pub struct Constant {
    /// With its arguments, without spaces.
    pub name: Arc<str>,
    pub kind: Kind,
    pub domain: Arc<Domain>,
    pub source: StatementId,
    /// Its declaration, by position in the signature. A contribution has that of its additive constant.
    pub(super) family: usize,
    pub(super) arguments: Vec<Value>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LawKind {
    /// About rigid constants only, so it is read once.
    Rigid,
    Static,
    ActionDynamic,
    FluentDynamic,
}

/// `caused head if condition after after`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Law {
    pub kind: LawKind,
    pub head: Head,
    pub condition: NodeId,
    pub after: NodeId,
    pub source: StatementId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    False,
    /// A constant, and a position in its domain.
    Is(usize, usize),
    /// A constant, and a term: for numeric constants, and for the sum that an additive constant is.
    Equals(usize, NodeId),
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
        self.conditions.iter().zip(places).map(|(own, span)| (alone(own), self.stamp(own), span)).collect()
    }

    fn stamp(&self, condition: &Expression) -> Stamp {
        let stamps = condition.descendants().filter(|part| part.operator == Operator::At);
        let stamps = stamps.map(|part| &part.operands[0].operator).collect_vec();
        let reads_length = |part: &&Expression| match part.operator {
            Operator::Variable(own) | Operator::Forall(own) | Operator::Exists(own) => {
                matches!(self.variables[own].range, Range::Steps) || self.variables[own].is_numeric()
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

impl LawKind {
    /// The time of the head and of the condition.
    pub fn time(self) -> i32 {
        if self == Self::ActionDynamic { -1 } else { 0 }
    }

    pub fn when(self) -> When {
        match self {
            Self::Rigid => When::At(0),
            Self::Static => When::Always,
            Self::ActionDynamic | Self::FluentDynamic => When::Later,
        }
    }
}

impl Constant {
    pub(super) fn slot(&self, variable: usize, time: i32) -> Slot {
        Slot { variable, time: if self.kind == Kind::Rigid { 0 } else { time } }
    }
}

impl Law {
    pub fn constant(&self) -> Option<usize> {
        match self.head {
            Head::False => None,
            Head::Is(constant, _) | Head::Equals(constant, _) => Some(constant),
        }
    }

    pub fn head_formula(&self, nodes: &mut Nodes) -> NodeId {
        let time = self.kind.time();
        match self.head {
            Head::False => NodeId::FALSE,
            Head::Is(variable, value) => nodes.add(Node::Is(Slot { variable, time }, value)),
            Head::Equals(variable, term) => {
                let own = nodes.add(Node::Of(Slot { variable, time }));
                nodes.compare(own, Relation::Equal, term)
            }
        }
    }
}

impl CausalTheory {
    /// A constant whose values cannot be listed.
    pub fn numeric_constant(&self) -> Option<&Constant> {
        self.constants.iter().find(|constant| constant.domain.values().is_none())
    }

    /// The name in its declaration.
    pub fn declaration(&self, constant: usize) -> Span {
        self.signature.families[self.constants[constant].family].span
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
        let fits = |pattern: &&Pattern| {
            let is_own = |(wanted, own): (&Option<Value>, &Value)| wanted.as_ref().is_none_or(|wanted| wanted == own);
            pattern.name.as_ref().is_none_or(|name| *name == self.signature.families[constant.family].name)
                && pattern.arguments.as_ref().is_none_or(|wanted| {
                    wanted.len() == constant.arguments.len() && wanted.iter().zip(&constant.arguments).all(is_own)
                })
        };
        // As in CCalc, to show some fluents hides the others, but not the actions.
        let by_default = constant.kind.is_action() || self.patterns.first().is_none_or(|first| !first.shows);
        self.patterns.iter().rfind(fits).map_or(by_default, |pattern| pattern.shows)
    }
}

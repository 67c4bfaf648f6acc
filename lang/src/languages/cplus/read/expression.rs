//! Terms and formulas with variables, in which every name has been looked up.

use std::sync::Arc;

use super::{Kind, Signature};
use crate::base::arithmetic::Relation;
use crate::base::source::TextRange;
use crate::theories::formulas::{Domain, Life, Operation, Value};

/// What a variable ranges over.
#[derive(Clone, Debug)]
pub enum Range {
    Values(Arc<Domain>),
    Constants(Kind),
    /// From 0 to the length of the plan.
    Steps,
}

/// A variable of a statement.
#[derive(Clone, Debug)]
pub struct Schematic {
    pub name: Arc<str>,
    pub range: Range,
    /// Where it first stands.
    pub place: TextRange,
    /// For one with too many values to try, the term that it equals.
    pub definition: Option<Expression>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Expression {
    pub operator: Operator,
    pub operands: Vec<Expression>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Operator {
    Value(Value),
    Variable(usize),
    /// `maxstep`.
    Length,
    /// An object with arguments, or a constant taken as syntax.
    Compound(Arc<str>),
    /// Of this family.
    Constant(usize),
    /// The constant that the operand names.
    Named(Kind),
    Abs,
    Arithmetic(Operation),
    Compare(Relation),
    /// Compares in the order of terms.
    Order(Relation),
    Not,
    All,
    Any,
    Iff,
    Forall(usize),
    Exists(usize),
    /// Where it matters that the antecedent is only assumed. Elsewhere an implication is a disjunction.
    Implies,
    /// The number of instances of the later operands that hold reaches the first operand, or exceeds it if `is_strict`.
    /// Each has its own `variables`. If `is_distinct`, instances that come out the same count once.
    Count {
        variables: Arc<[Arc<[usize]>]>,
        is_strict: bool,
        is_distinct: bool,
    },
    /// The second operand at the time that the first gives.
    At,
}

impl Operator {
    pub fn of(self, operands: impl Into<Vec<Expression>>) -> Expression {
        Expression { operator: self, operands: operands.into() }
    }
}

impl Schematic {
    pub fn is_numeric(&self) -> bool {
        matches!(&self.range, Range::Values(domain) if domain.values().is_none())
    }
}

impl Expression {
    pub fn value(value: Value) -> Self {
        Operator::Value(value).of([])
    }

    pub fn truth(truth: bool) -> Self {
        Self::value(Value::Boolean(truth))
    }

    pub fn negated(self) -> Self {
        Operator::Not.of([self])
    }

    pub fn equals(self, other: Self) -> Self {
        Operator::Compare(Relation::Equal).of([self, other])
    }

    pub fn at(self, time: i32) -> Self {
        Operator::At.of([Self::value(Value::integer(time.into())), self])
    }

    /// Itself and all in it, outer ones first.
    pub fn descendants(&self) -> impl Iterator<Item = &Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.operands.iter().rev());
            Some(next)
        })
    }

    /// The kind of the constant that it is.
    pub fn kind(&self, signature: &Signature) -> Option<Kind> {
        match self.operator {
            Operator::Constant(family) => Some(signature.families[family].kind),
            Operator::Named(kind) => Some(kind),
            _ => None,
        }
    }

    pub fn mentions(&self, signature: &Signature, life: Life) -> Option<&Self> {
        self.descendants().find(|part| part.kind(signature).is_some_and(|kind| kind.life() == life))
    }

    /// The variables that no quantifier in it binds, with those in their definitions.
    pub fn free_variables(&self, variables: &[Schematic]) -> Vec<usize> {
        let mut seen = vec![false; variables.len()];
        let mut free = Vec::new();
        let mut pending = vec![self];
        while let Some(next) = pending.pop() {
            match next.operator {
                Operator::Forall(variable) | Operator::Exists(variable) => seen[variable] = true,
                Operator::Count { ref variables, .. } => {
                    variables.iter().flat_map(|listed| &**listed).for_each(|&variable| seen[variable] = true)
                }
                Operator::Variable(variable) if !std::mem::replace(&mut seen[variable], true) => {
                    free.push(variable);
                    pending.extend(variables[variable].definition.as_ref());
                }
                _ => {}
            }
            pending.extend(next.operands.iter().rev());
        }
        free
    }
}

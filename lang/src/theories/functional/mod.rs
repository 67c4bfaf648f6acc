//! A functional logic program with its names resolved: the syntax of sections 2 and 5 of Cabalar,
//! "A Functional Action Language Front-End".

pub(crate) mod bounds;
pub(crate) mod dependence;
pub mod evaluate;
pub(crate) mod idleness;
pub(crate) mod measure;
mod stages;
pub mod walk;

use std::collections::BTreeSet;
use std::sync::Arc;

use itertools::Itertools;

pub use crate::base::arithmetic::Relation;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{Span, StatementId};
use bounds::Bounds;

/// clingo's integers have 32 bits.
pub const LARGEST: i64 = i32::MAX as i64;

#[derive(Clone, Debug, Default)]
pub struct Theory {
    pub sorts: Vec<Sort>,
    pub functions: Vec<Function>,
    pub rules: Vec<Rule>,
    /// The name of each [`VariableId`].
    pub variables: Vec<Arc<str>>,
    /// The value of each `const`, which the rules have in its place.
    pub constants: Vec<(Arc<str>, Value)>,
    /// If not, it has no meaning, and the members of its sorts are not worked out.
    pub is_well_formed: bool,
    /// What each annotation says of a state, or why that cannot be read.
    pub(crate) conditions: Vec<(StatementId, Result<StateCondition, Box<Diagnostic>>)>,
}

/// The formula of an expectation. It has neither primes nor actions.
#[derive(Clone, Debug)]
pub struct StateCondition {
    /// Its variables, and the literals that only pick their values, as they read no fluent.
    pub body: Body,
    /// Conjuncts.
    pub literals: Vec<Literal>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SortId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FunctionId(pub usize);

/// Each belongs to one [`Binding`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VariableId(pub usize);

/// Ordered as in clingo: integers before names.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    Integer(i64),
    Name(Arc<str>),
}

pub type Members = Arc<BTreeSet<Value>>;

#[derive(Clone, Debug)]
pub struct Sort {
    pub name: Arc<str>,
    /// Of the name, where it is first defined.
    pub span: Span,
    /// The sort is their union: FAL's `instances` give one each.
    pub parts: Vec<(StatementId, Set)>,
    /// Whether it includes `integer`.
    pub is_infinite: bool,
    /// Known if no function decides them and they are not too many.
    pub members: Option<Members>,
    pub(crate) bounds: Bounds,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Static,
    Fluent,
    Event,
    Action,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: Arc<str>,
    /// Of the name in its definition.
    pub span: Span,
    pub statement: StatementId,
    pub kind: Kind,
    pub domain: Vec<Set>,
    pub range: Set,
    pub default: Option<Term>,
    /// For an action without a default, those of `false` and `none` that the rules can tell from no value.
    pub significant_values: Vec<Value>,
    /// Whether its range includes `integer`.
    pub is_infinite: bool,
    pub(crate) bounds: Bounds,
    pub(crate) domain_bounds: Vec<Bounds>,
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// `initially` and `goal` give one rule for each of their literals.
    pub statement: StatementId,
    pub when: When,
    pub head: Head,
    pub body: Body,
}

/// The states for which a rule is repeated; those of its unprimed functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum When {
    /// It has only static functions.
    Once,
    Initially,
    Always,
    /// Each but the last, as it makes an action happen or constrains one.
    Acting,
    /// Each but the last, as it has a prime.
    Transition,
    Finally,
}

#[derive(Clone, Debug)]
pub enum Head {
    Value(Reference, Term),
    /// For an action it narrows the choice, and does not force one.
    Choice(Reference, Set),
    Falsity,
    Goal(Literal),
}

#[derive(Clone, Debug, Default)]
pub struct Body {
    /// Every variable that starts here, written or implied, after those that its sets have.
    pub bindings: Vec<Binding>,
    pub literals: Vec<Literal>,
}

#[derive(Clone, Debug)]
pub struct Binding {
    pub variable: VariableId,
    /// At least one. The variable ranges over their intersection.
    pub sets: Vec<Set>,
}

#[derive(Clone, Debug)]
pub enum Literal {
    Compare(Relation, Term, Term),
    Member(Term, Set),
    Unknown(Reference),
    Known(Reference),
}

#[derive(Clone, Debug)]
pub struct Term {
    pub span: Span,
    pub kind: TermKind,
}

#[derive(Clone, Debug)]
pub enum TermKind {
    Value(Value),
    Variable(VariableId),
    Reference(Reference),
    /// `-t` is `0 - t`.
    Arithmetic(Operator, Box<Term>, Box<Term>),
}

#[derive(Clone, Debug)]
pub struct Reference {
    pub span: Span,
    pub function: FunctionId,
    pub is_primed: bool,
    pub arguments: Vec<Term>,
}

#[derive(Clone, Debug)]
pub enum Set {
    Boolean,
    /// Only in ranges, alone or in a union.
    Integer,
    Sort(SortId),
    /// The arguments for which a unary Boolean function is true.
    Extension(FunctionId),
    /// That of one argument of a function.
    Domain(FunctionId, usize),
    Range(FunctionId),
    Enumeration(Vec<Term>),
    Interval(Box<Term>, Box<Term>),
    Union(Vec<Set>),
    Intersection(Box<Set>, Box<Set>),
    Difference(Box<Set>, Box<Set>),
    Intensional(Box<Term>, Body),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Power,
}

/// A result beyond [`LARGEST`].
#[derive(Debug)]
pub struct Overflow;

impl Theory {
    pub fn function(&self, id: FunctionId) -> &Function {
        &self.functions[id.0]
    }

    pub fn function_ids(&self) -> impl Iterator<Item = FunctionId> + use<> {
        (0..self.functions.len()).map(FunctionId)
    }

    /// Whether it has plans, and not models.
    pub fn has_time(&self) -> bool {
        self.functions.iter().any(|function| function.kind != Kind::Static)
            || self.rules.iter().any(|rule| rule.when != When::Once)
    }

    /// As in `board(1,2)`.
    pub fn name_of(&self, function: FunctionId, arguments: &[Value]) -> String {
        let name = &self.function(function).name;
        if arguments.is_empty() { name.to_string() } else { format!("{name}({})", arguments.iter().join(",")) }
    }
}

impl Head {
    pub fn reference(&self) -> Option<&Reference> {
        match self {
            Self::Value(reference, _) | Self::Choice(reference, _) => Some(reference),
            Self::Falsity | Self::Goal(_) => None,
        }
    }
}

impl Term {
    pub fn as_value(&self) -> Option<&Value> {
        if let TermKind::Value(value) = &self.kind { Some(value) } else { None }
    }

    pub fn as_reference(&self) -> Option<&Reference> {
        if let TermKind::Reference(reference) = &self.kind { Some(reference) } else { None }
    }
}

impl Value {
    pub fn boolean(truth: bool) -> Self {
        Self::Name(if truth { "true" } else { "false" }.into())
    }

    pub fn as_boolean(&self) -> Option<bool> {
        if let Self::Name(name) = self { name.parse().ok() } else { None }
    }
}

impl std::fmt::Display for Value {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Integer(number) => number.fmt(formatter),
            Self::Name(name) => name.fmt(formatter),
        }
    }
}

impl Kind {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Static => "a static function",
            Self::Fluent => "a fluent",
            Self::Event => "an event",
            Self::Action => "an action",
        }
    }
}

impl Operator {
    /// As clingo computes it. There is no value for names, nor for a division by zero.
    pub fn apply(self, left: &Value, right: &Value) -> Result<Option<Value>, Overflow> {
        let (&Value::Integer(left), &Value::Integer(right)) = (left, right) else { return Ok(None) };
        let result = match self {
            Self::Divide | Self::Modulo if right == 0 => return Ok(None),
            Self::Power if right < 0 => return Ok((left != 0).then_some(Value::Integer(0))),
            Self::Add => left.checked_add(right),
            Self::Subtract => left.checked_sub(right),
            Self::Multiply => left.checked_mul(right),
            Self::Divide => left.checked_div(right),
            Self::Modulo => left.checked_rem(right),
            Self::Power => u32::try_from(right).ok().and_then(|exponent| left.checked_pow(exponent)),
        };
        result.filter(|result| (-LARGEST..=LARGEST).contains(result)).map(Value::Integer).map(Some).ok_or(Overflow)
    }
}

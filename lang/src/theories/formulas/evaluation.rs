//! The truth of formulas under a solver's answer.

use rustc_hash::FxHashMap;

use super::{Assertion, Domain, Node, NodeId, Nodes, Number, Operation, Slot, System, Variable};
use crate::base::arithmetic::Relation;

/// The relative error allowed for each rounding.
const ROUNDING: f64 = 1e-12;
/// Integers up to this are exact as floats.
const LARGEST_EXACT: f64 = 9e15;
/// How many parts of a conjunction are read before its truth is looked up.
const GLANCE: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reading {
    /// In a listed domain.
    Position(usize),
    Integer(i64),
    /// Rounded, as it may be irrational.
    Real(f64),
}

/// For each variable, its value at each of its times.
pub type Valuation = Vec<Vec<Reading>>;

/// A number, and how far the true one may be from it.
#[derive(Clone, Copy)]
struct Estimate {
    value: f64,
    error: f64,
}

impl Estimate {
    fn rounded(value: f64, error: f64) -> Self {
        let is_exact = error == 0.0 && value.fract() == 0.0 && value.abs() < LARGEST_EXACT;
        Self { value, error: if is_exact { 0.0 } else { error + ROUNDING * value.abs() } }
    }

    fn of(number: Number) -> Self {
        // A fraction may round to a whole number.
        let value = super::approximately(number);
        Self::rounded(value, if number.is_integer() { 0.0 } else { f64::MIN_POSITIVE })
    }

    /// Gives nothing if the two are nearer than their errors.
    fn compare(self, relation: Relation, other: Self) -> Option<bool> {
        let Self { value, error } = self.apply(Operation::Subtract, other);
        let sign = value.partial_cmp(&0.0).filter(|_| error == 0.0 || value.abs() > error)?;
        Some(relation.holds(sign, std::cmp::Ordering::Equal))
    }

    fn apply(self, operation: Operation, other: Self) -> Self {
        let a = self.value;
        let b = other.value;
        let errors = self.error + other.error;
        match operation {
            Operation::Add => Self::rounded(a + b, errors),
            Operation::Subtract => Self::rounded(a - b, errors),
            Operation::Multiply => Self::rounded(a * b, self.error * (b.abs() + other.error) + other.error * a.abs()),
            Operation::Min => Self::rounded(a.min(b), errors),
            Operation::Max => Self::rounded(a.max(b), errors),
            Operation::Divide if b.abs() > other.error => {
                Self::rounded(a / b, (self.error + other.error * (a / b).abs()) / (b.abs() - other.error))
            }
            Operation::Quotient if errors == 0.0 && b != 0.0 => Self::rounded((a / b).trunc(), 0.0),
            Operation::Modulo if errors == 0.0 && b != 0.0 => Self::rounded(a - b * (a / b).floor(), 0.0),
            _ => Self { value: 0.0, error: f64::INFINITY },
        }
    }
}

/// Whether at least `least` of the `truths` are true, if that does not depend on those that are unknown.
pub fn reaches(least: usize, truths: impl Iterator<Item = Option<bool>>) -> Option<bool> {
    let mut certain = 0;
    let mut possible = 0;
    for truth in truths {
        certain += usize::from(truth == Some(true));
        possible += usize::from(truth != Some(false));
    }
    (certain >= least || possible < least).then_some(certain >= least)
}

pub struct Evaluation<'a> {
    variables: &'a [Variable],
    nodes: &'a Nodes,
    assertions: &'a [Assertion],
    valuation: &'a Valuation,
    truths: FxHashMap<(NodeId, u32), Option<bool>>,
    numbers: FxHashMap<(NodeId, u32), Estimate>,
}

impl<'a> Evaluation<'a> {
    pub fn new(system: &'a System, valuation: &'a Valuation) -> Self {
        Self { assertions: &system.assertions, ..Self::of_formulas(&system.variables, &system.nodes, valuation) }
    }

    /// Without assertions.
    pub(crate) fn of_formulas(variables: &'a [Variable], nodes: &'a Nodes, valuation: &'a Valuation) -> Self {
        Self {
            variables,
            nodes,
            assertions: &[],
            valuation,
            truths: FxHashMap::default(),
            numbers: FxHashMap::default(),
        }
    }

    /// The first assertion that is false, and the state at which it is.
    pub fn violation(&mut self, length: u32) -> Option<(Assertion, u32)> {
        let assertions = self.assertions.iter();
        let mut instances =
            assertions.flat_map(|&assertion| assertion.when.states(length).map(move |state| (assertion, state)));
        instances.find(|(assertion, state)| self.truth(assertion.formula, *state) == Some(false))
    }

    /// Gives nothing where rounding leaves it open.
    pub fn truth(&mut self, formula: NodeId, state: u32) -> Option<bool> {
        let node = &self.nodes[formula];
        if let Node::Is(slot, position) = *node {
            return Some(self.has_value(slot, position, state));
        }
        // Most laws fail on one of their first atoms, which is seen sooner than it is looked up.
        let is_false_atom = |&part: &NodeId| matches!(self.nodes[part], Node::Is(slot, position) if !self.has_value(slot, position, state));
        if matches!(node, Node::All(parts) if parts.iter().take(GLANCE).any(is_false_atom)) {
            return Some(false);
        }
        if let Some(&known) = self.truths.get(&(formula, state)) {
            return known;
        }
        let truth = match node {
            &Node::Compare(relation, left, right) => {
                self.number(left, state).compare(relation, self.number(right, state))
            }
            &Node::IsInteger(term) => {
                let Estimate { value, error } = self.number(term, state);
                let distance = (value - value.round()).abs();
                (error == 0.0 || distance > error).then_some(distance == 0.0)
            }
            &Node::Since(states) => Some(state >= states),
            &Node::Not(inner) => self.truth(inner, state).map(|truth| !truth),
            Node::All(parts) => self.junction(true, parts, state),
            Node::Any(parts) => self.junction(false, parts, state),
            &Node::Iff(left, right) => self.truth(left, state).zip(self.truth(right, state)).map(|(a, b)| a == b),
            Node::ExactlyOne(parts) => {
                let truths = parts.iter().map(|&part| self.truth(part, state).map(usize::from));
                truths.sum::<Option<usize>>().map(|count| count == 1)
            }
            Node::AtLeast(least, parts) => reaches(*least, parts.iter().map(|&part| self.truth(part, state))),
            Node::Founded(..) => None,
            _ => unreachable!("a term is no formula"),
        };
        self.truths.insert((formula, state), truth);
        truth
    }

    /// The truth of a conjunction if `is_all`, and else of a disjunction.
    pub(crate) fn junction(&mut self, is_all: bool, parts: &[NodeId], state: u32) -> Option<bool> {
        let mut truth = Some(is_all);
        for &part in parts {
            match self.truth(part, state) {
                Some(decisive) if decisive != is_all => return Some(decisive),
                Some(_) => {}
                None => truth = None,
            }
        }
        truth
    }

    pub(crate) fn has_value(&self, slot: Slot, position: usize, state: u32) -> bool {
        self.read(slot, state) == Reading::Position(position)
    }

    /// Whether a variable whose values are numbers has the value of `term`.
    pub(crate) fn equals(&mut self, slot: Slot, term: NodeId, state: u32) -> Option<bool> {
        self.number_in(slot, state).compare(Relation::Equal, self.number(term, state))
    }

    fn number_in(&self, slot: Slot, state: u32) -> Estimate {
        match (self.read(slot, state), &*self.variables[slot.variable].domain) {
            (Reading::Position(position), Domain::Listed(values)) => {
                Estimate::of(values[position].as_number().expect("only numbers are added"))
            }
            (Reading::Integer(value), _) => Estimate::of(value.into()),
            (Reading::Real(value), _) => Estimate::rounded(value, ROUNDING * ROUNDING),
            _ => unreachable!("only a listed domain has positions"),
        }
    }

    fn read(&self, slot: Slot, state: u32) -> Reading {
        self.valuation[slot.variable][self.variables[slot.variable].life.index(slot.at(state)) as usize]
    }

    fn number(&mut self, term: NodeId, state: u32) -> Estimate {
        if let Some(&known) = self.numbers.get(&(term, state)) {
            return known;
        }
        let estimate = match &self.nodes[term] {
            &Node::Number(number) => Estimate::of(number),
            &Node::Of(slot) => self.number_in(slot, state),
            &Node::Binary(operation, left, right) => {
                self.number(left, state).apply(operation, self.number(right, state))
            }
            &Node::Abs(inner) => {
                let inner = self.number(inner, state);
                Estimate { value: inner.value.abs(), ..inner }
            }
            Node::Sum(parts) => parts
                .iter()
                .fold(Estimate::of(0.into()), |sum, &part| sum.apply(Operation::Add, self.number(part, state))),
            &Node::Reified(formula) => self
                .truth(formula, state)
                .map_or(Estimate { value: 0.0, error: 1.0 }, |truth| Estimate::of(i64::from(truth).into())),
            _ => unreachable!("a formula is no term"),
        };
        self.numbers.insert((term, state), estimate);
        estimate
    }
}

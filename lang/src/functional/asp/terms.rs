//! Scalar terms, literals and bodies: Definitions 1, 2 and 5.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Flattened, Translation};
use crate::functional::bounds::{Bounds, Estimator};
use crate::functional::theory::{Binding, Body, LARGEST, Literal, Operator, Reference, Relation, Set, Term, TermKind};

/// The body of one rule, as it is built.
#[derive(Clone, Default)]
pub struct Conjunction {
    pub literals: Vec<String>,
    /// The literals, and the atoms of domains and ranges that follow from them.
    pub implied: FxHashSet<String>,
    /// The value of each function reference so far, so that one that is repeated has one variable.
    values: FxHashMap<String, String>,
    variables: usize,
    /// The `holds` literal of each reference that was met, shared or not.
    met: Vec<String>,
    risks: Vec<Risk>,
}

/// An operation that may overflow.
#[derive(Clone)]
struct Risk {
    operation: String,
    /// The literals that say that it does.
    condition: String,
    /// How many of each the body had before it.
    literals: usize,
    variables: usize,
}

impl Conjunction {
    pub fn add(&mut self, literal: String) {
        if self.implied.insert(literal.clone()) {
            self.literals.push(literal);
        }
    }

    pub fn with(&self, more: impl IntoIterator<Item = String>) -> Vec<String> {
        self.literals.iter().cloned().chain(more).collect()
    }
}

impl<'a> Translation<'a> {
    pub(super) fn bounds(&self, term: &Term) -> Bounds {
        let mut estimator = Estimator::new(self.theory);
        self.scope.iter().for_each(|(binding, _)| estimator.bind(std::slice::from_ref(binding)));
        estimator.term(term)
    }

    /// Definition 1: gives t′, and adds lits(t).
    pub(super) fn term(&mut self, term: &Term, body: &mut Conjunction) -> String {
        self.estimated(term, body).0
    }

    fn estimated(&mut self, term: &Term, body: &mut Conjunction) -> (String, Bounds) {
        let (operator, left, right) = match &term.kind {
            TermKind::Value(value) => return (value.to_string(), self.bounds(term)),
            TermKind::Variable(variable) => return (self.variable(*variable), self.bounds(term)),
            TermKind::Reference(reference) => return (self.reference(reference, None, body), self.bounds(term)),
            TermKind::Arithmetic(operator, left, right) => (*operator, left, right),
        };
        let [(mut one, left_bounds), (mut other, right_bounds)] = [left, right].map(|operand| {
            let (text, bounds) = self.estimated(operand, body);
            // clingo simplifies `X+0` and `X*0`, which then have a value for a name too.
            if bounds.may_be_name {
                body.add(is_integer(&text));
            }
            let is_compound =
                matches!(operand.kind, TermKind::Arithmetic(..)) || text.contains(['+', '-', '*', '/', '\\']);
            (if is_compound { format!("({text})") } else { text }, bounds)
        });
        // One order, so that `g(a + b)` and `g(b + a)` are shared.
        let rank = |text: &str| (text.starts_with(|first: char| first.is_ascii_digit()), text.to_owned());
        if matches!(operator, Operator::Add | Operator::Multiply) && rank(&one) > rank(&other) {
            std::mem::swap(&mut one, &mut other);
        }
        let text = format!("{one}{}{other}", ["+", "-", "*", "/", "\\", "**"][operator as usize]);
        let bounds = Bounds::of_result(operator, left_bounds, right_bounds).unwrap_or_else(|| {
            let (condition, literals, variables) =
                (overflows(operator, &one, &other), body.literals.len(), body.variables);
            body.risks.push(Risk { operation: text.clone(), condition, literals, variables });
            Bounds { magnitude: LARGEST, may_be_name: false }
        });
        (text, bounds)
    }

    pub(super) fn arguments(&mut self, reference: &Reference, body: &mut Conjunction) -> Vec<String> {
        reference.arguments.iter().map(|argument| self.term(argument, body)).collect()
    }

    /// The value of a reference is a fresh variable, unless it is `wanted` to be something.
    fn reference(&mut self, reference: &Reference, wanted: Option<&str>, body: &mut Conjunction) -> String {
        let (&Reference { span, function, is_primed, .. }, first) = (reference, body.met.len());
        let arguments = self.arguments(reference, body);
        let key = self.holds(function, &arguments, "", is_primed);
        let value = body.values.get(&key).cloned().or(wanted.map(str::to_owned)).unwrap_or_else(|| {
            body.variables += 1;
            format!("V{}", body.variables - 1)
        });
        let atom = self.holds(function, &arguments, &value, is_primed);
        body.values.insert(key, value.clone());
        body.add(atom.clone());
        body.met.push(atom);
        for (position, argument) in arguments.iter().enumerate() {
            body.implied.insert(self.named(&Set::Domain(function, position)).of(argument));
        }
        if !self.theory.function(function).is_infinite {
            body.implied.insert(self.named(&Set::Range(function)).of(&value));
        }
        let literals = body.met[first..].iter().unique().cloned().collect();
        self.flattened.push(Flattened { span, value: value.clone(), literals });
        value
    }

    /// Definition 2: adds L′ and lits(L).
    pub(super) fn literal(&mut self, literal: &'a Literal, body: &mut Conjunction) {
        let text = match literal {
            Literal::Compare(relation, left, right) => {
                let is_swapped =
                    *relation == Relation::Equal && left.as_reference().is_none() && right.as_reference().is_some();
                let (left, right) = if is_swapped { (right, left) } else { (left, right) };
                let (one, other) = match left.as_reference().filter(|_| *relation == Relation::Equal) {
                    Some(reference) => {
                        let other = self.term(right, body);
                        (self.reference(reference, Some(&other), body), other)
                    }
                    None => (self.term(left, body), self.term(right, body)),
                };
                if *relation == Relation::Equal && one == other && left.as_reference().is_some() {
                    return;
                }
                format!("{one} {} {other}", relation.symbol())
            }
            Literal::Member(term, set) => {
                let term = self.term(term, body);
                self.predicate(set).of(&term)
            }
            Literal::Unknown(reference) | Literal::Known(reference) => {
                let arguments = self.arguments(reference, body);
                let known = self.atom("known", reference.function, &arguments, reference.is_primed);
                if matches!(literal, Literal::Known(_)) { known } else { format!("not {known}") }
            }
        };
        body.add(text);
    }

    /// Definition 5. The variables stay in scope.
    pub(super) fn body(&mut self, written: &'a Body, body: &mut Conjunction) {
        written.bindings.iter().for_each(|binding| self.bind(binding));
        let mut domains = Conjunction::default();
        written.bindings.iter().for_each(|binding| self.restrict(binding, &mut domains));
        written.literals.iter().for_each(|literal| self.literal(literal, body));
        // Even where they are implied, as clingo cannot take a variable out of every expression.
        for domain in domains.literals {
            body.implied.insert(domain.clone());
            body.literals.extend(Some(domain).filter(|domain| !body.literals.contains(domain)));
        }
    }

    pub(super) fn restrict(&mut self, binding: &'a Binding, body: &mut Conjunction) {
        let name = self.variable(binding.variable);
        binding.sets.iter().for_each(|set| body.add(self.predicate(set).of(&name)));
    }

    /// clingo's integers wrap in silence. These rules derive `overflow(S)` where one of statement `S` may.
    pub(super) fn overflow_rules(&self, body: &Conjunction, timing: &[String]) -> String {
        let rule = |risk: &Risk| {
            // A later literal may rule the operation out, unless it rests on a result or on a later variable.
            let is_safe = |literal: &&String| {
                !body.risks.iter().any(|other| literal.contains(&other.operation))
                    && words(literal).all(|word| {
                        !word.starts_with('V') || !word[1..].parse().is_ok_and(|index: usize| index >= risk.variables)
                    })
            };
            let later = body.literals[risk.literals..].iter().filter(is_safe);
            let literals = body.literals[..risk.literals].iter().chain(later).chain([&risk.condition]).chain(timing);
            super::rule(&format!("overflow({})", self.statement.0), &literals.cloned().collect_vec())
        };
        body.risks.iter().unique_by(|risk| &risk.operation).map(rule).collect()
    }
}

fn words(literal: &str) -> impl Iterator<Item = &str> {
    literal.split(|character: char| !character.is_alphanumeric() && !"_'".contains(character))
}

/// Every name is greater than every integer.
pub fn is_integer(term: &str) -> String {
    format!("{term} <= {LARGEST}")
}

/// A condition that itself stays within 32 bits.
fn overflows(operator: Operator, one: &str, other: &str) -> String {
    // A division by zero would make clingo print a note, so no divisor here can be zero.
    let (size, other_size) = (format!("|{one}|"), format!("|{other}|"));
    let positive = |size: &str| format!("({size}+0**{size})");
    let signs = format!("({one}/{})*({other}/{})", positive(&size), positive(&other_size));
    let exceeds = |sign| format!("{size} > {LARGEST}-{other_size}, {signs} = {sign}");
    match operator {
        Operator::Add => exceeds(1),
        Operator::Subtract => exceeds(-1),
        Operator::Power => format!("V = 1..31, V <= {other}, {size} > {LARGEST}/({}**(V-1))", positive(&size)),
        _ => format!("{size} > {LARGEST}/{}", positive(&other_size)),
    }
}

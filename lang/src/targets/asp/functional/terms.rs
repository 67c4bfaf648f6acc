//! Scalar terms, literals and bodies: Definitions 1, 2 and 5.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::overflow::{Risk, overflows, words};
use super::{Flattened, Translation};
use crate::theories::functional::bounds::{Bounds, Estimator};
use crate::theories::functional::{
    Binding, Body, LARGEST, Literal, Operator, Reference, Relation, Set, Term, TermKind,
};

/// The body of one rule, as it is built.
#[derive(Clone, Default)]
pub struct Conjunction {
    pub literals: Vec<String>,
    /// The literals, and the atoms of domains and ranges that follow from them.
    pub implied: FxHashSet<String>,
    /// The value of each function reference so far, so that one that is repeated has one variable.
    values: FxHashMap<String, String>,
    pub variables: usize,
    /// The `holds` literal of each reference that was met, shared or not.
    met: Vec<String>,
    pub risks: Vec<Risk>,
}

impl Conjunction {
    pub fn add(&mut self, literal: String) {
        if self.implied.insert(literal.clone()) {
            self.literals.push(literal);
        }
    }

    fn fresh_variable(&mut self) -> String {
        self.variables += 1;
        format!("V{}", self.variables - 1)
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
        let (text, bounds) = self.estimated(term, body);
        // clingo solves `n-X = v` by dividing `v-n` by -1, which ends it if that is -2^31. It cannot see through a division.
        let is_solvable =
            text.contains('-') && words(&text).filter(|word| word.starts_with(char::is_uppercase)).count() == 1;
        if is_solvable && (self.has_large_values || bounds.is_large()) { format!("({text})/1") } else { text }
    }

    fn estimated(&mut self, term: &Term, body: &mut Conjunction) -> (String, Bounds) {
        let (operator, left, right) = match &term.kind {
            TermKind::Value(value) => return (value.to_string(), self.bounds(term)),
            TermKind::Variable(variable) => return (self.variable(*variable), self.bounds(term)),
            TermKind::Reference(reference) => return (self.reference(reference, None, body), self.bounds(term)),
            TermKind::Arithmetic(operator, left, right) => (*operator, left, right),
        };
        let operands = [left, right].map(|operand| {
            let (text, bounds) = self.estimated(operand, body);
            // clingo simplifies `X+0` and `X*0`, which then have a value for a name too.
            if bounds.may_be_name {
                body.add(is_integer(&text));
            }
            let is_compound = text.contains(['+', '-', '*', '/', '\\']);
            (if is_compound { format!("({text})") } else { text }, bounds)
        });
        let [(mut one, left_bounds), (mut other, right_bounds)] = operands;
        let bounds = Bounds::of_result(operator, left_bounds, right_bounds);
        let is_constant = |text: &str| !text.contains(char::is_uppercase);
        let is_compound = |text: &str| text.starts_with('(');
        match operator {
            // clingo folds constants into `m*X+n`, where they may wrap though no value does. It cannot see through a division.
            Operator::Add | Operator::Subtract | Operator::Multiply
                if bounds.is_none() && is_constant(&one) != is_constant(&other) =>
            {
                let varying = if is_constant(&one) { &mut other } else { &mut one };
                if is_compound(varying) {
                    *varying = format!("({varying}/1)");
                }
            }
            // -2^31 / -1 would end clingo, before the overflow is told. This changes that dividend alone, to 0.
            Operator::Divide | Operator::Modulo
                if left_bounds.magnitude == LARGEST && other.parse::<u32>().is_err() =>
            {
                // It stands twice, so a long one gets a name.
                if is_compound(&one) {
                    let name = body.fresh_variable();
                    body.add(format!("{name} = {one}"));
                    one = name;
                }
                one = format!("({one}-(|{one}|&~{LARGEST}))");
            }
            _ => {}
        }
        // One order, so that `g(a + b)` and `g(b + a)` are shared.
        let rank = |text: &str| (text.starts_with(|first: char| first.is_ascii_digit()), text.to_owned());
        if matches!(operator, Operator::Add | Operator::Multiply) && rank(&one) > rank(&other) {
            std::mem::swap(&mut one, &mut other);
        }
        let text = format!("{one}{}{other}", ["+", "-", "*", "/", "\\", "**"][operator as usize]);
        if bounds.is_none() {
            body.risk(text.clone(), overflows(operator, &one, &other));
        }
        (text, bounds.unwrap_or(Bounds { magnitude: LARGEST, may_be_name: false }))
    }

    pub(super) fn arguments(&mut self, reference: &Reference, body: &mut Conjunction) -> Vec<String> {
        reference.arguments.iter().map(|argument| self.term(argument, body)).collect()
    }

    /// The value of a reference is a fresh variable, unless it is `wanted` to be something.
    fn reference(&mut self, reference: &Reference, wanted: Option<&str>, body: &mut Conjunction) -> String {
        let (&Reference { span, function, is_primed, .. }, first) = (reference, body.met.len());
        let arguments = self.arguments(reference, body);
        let key = self.holds(function, &arguments, "", is_primed);
        let value =
            body.values.get(&key).cloned().or(wanted.map(str::to_owned)).unwrap_or_else(|| body.fresh_variable());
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
                self.guarded_predicate(set, body).of(&term)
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
}

/// Every name is greater than every integer.
pub fn is_integer(term: &str) -> String {
    format!("{term} <= {LARGEST}")
}

//! Estimates of the values of terms, which tell where clingo's arithmetic needs a guard.

use super::{Binding, LARGEST, Operator, Set, Term, TermKind, Theory, Value};

#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    /// No integer among the values is further from zero.
    pub magnitude: i64,
    pub may_be_name: bool,
}

impl Bounds {
    pub const ANY: Self = Self { magnitude: LARGEST, may_be_name: true };
    const NONE: Self = Self { magnitude: 0, may_be_name: false };

    pub fn is_large(self) -> bool {
        self.magnitude > LARGEST / 2
    }

    pub fn of_all(all: impl Iterator<Item = Self>) -> Self {
        all.fold(Self::NONE, |one, other| Self {
            magnitude: one.magnitude.max(other.magnitude),
            may_be_name: one.may_be_name || other.may_be_name,
        })
    }

    /// Gives nothing if the result may overflow.
    pub fn of_result(operator: Operator, left: Self, right: Self) -> Option<Self> {
        let (left, right) = (left.magnitude, right.magnitude);
        let magnitude = match operator {
            Operator::Add | Operator::Subtract => left + right,
            // clingo multiplies the constant factors first, so one that is 0 does not help.
            Operator::Multiply => left.max(1) * right.max(1),
            Operator::Divide => left,
            Operator::Modulo => left.min(right),
            Operator::Power => left.max(1).saturating_pow(right as u32),
        };
        (magnitude <= LARGEST).then_some(Self { magnitude, may_be_name: false })
    }
}

/// The bounds of the variables in scope.
#[derive(Clone)]
pub struct Estimator<'a> {
    theory: &'a Theory,
    variables: Vec<(&'a Binding, Bounds)>,
}

impl<'a> Estimator<'a> {
    pub fn new(theory: &'a Theory) -> Self {
        Self { theory, variables: Vec::new() }
    }

    pub fn bind(&mut self, bindings: &'a [Binding]) {
        for binding in bindings {
            self.variables.push((binding, self.set(&binding.sets[0])));
        }
    }

    pub fn term(&self, term: &Term) -> Bounds {
        match &term.kind {
            TermKind::Value(Value::Integer(number)) => Bounds { magnitude: number.abs(), may_be_name: false },
            TermKind::Value(Value::Name(_)) => Bounds { magnitude: 0, may_be_name: true },
            TermKind::Variable(variable) => {
                let found = self.variables.iter().find(|(binding, _)| binding.variable == *variable);
                found.map_or(Bounds::ANY, |&(_, bounds)| bounds)
            }
            TermKind::Reference(reference) => self.theory.function(reference.function).bounds,
            TermKind::Arithmetic(operator, left, right) => {
                Bounds::of_result(*operator, self.term(left), self.term(right))
                    .unwrap_or(Bounds { magnitude: LARGEST, may_be_name: false })
            }
        }
    }

    pub fn set(&self, set: &'a Set) -> Bounds {
        match set {
            Set::Boolean => Bounds { magnitude: 0, may_be_name: true },
            Set::Integer => Bounds { magnitude: LARGEST, may_be_name: false },
            Set::Sort(sort) => self.theory.sorts[sort.0].bounds,
            &Set::Extension(function) | &Set::Domain(function, _) => {
                let position = if let &Set::Domain(_, position) = set { position } else { 0 };
                self.theory.function(function).domain_bounds.get(position).copied().unwrap_or(Bounds::ANY)
            }
            &Set::Range(function) => self.theory.function(function).bounds,
            Set::Enumeration(terms) => Bounds::of_all(terms.iter().map(|term| self.term(term))),
            Set::Interval(low, high) => {
                Bounds { may_be_name: false, ..Bounds::of_all([low, high].into_iter().map(|end| self.term(end))) }
            }
            Set::Union(sets) => Bounds::of_all(sets.iter().map(|set| self.set(set))),
            Set::Intersection(left, _) | Set::Difference(left, _) => self.set(left),
            Set::Intensional(term, body) => {
                let mut inner = self.clone();
                inner.bind(&body.bindings);
                inner.term(term)
            }
        }
    }
}

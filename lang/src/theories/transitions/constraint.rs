//! The fluent expressions and fluent constraints of B^MV (section 5 of the paper).

use itertools::Itertools;

use super::{Fluent, FluentId, Formula, Interval};
use crate::base::arithmetic::{Relation, floored_modulo};

pub type Constraint = Formula<Comparison>;

/// A primitive constraint. It is false if one of its sides has no value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Comparison {
    pub left: Expression,
    pub relation: Relation,
    pub right: Expression,
    /// Whether it is written `F := E`, which holds where `F eq E` does but releases only `F`.
    pub releases_only_left: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expression {
    Constant(i64),
    /// The fluent's value so many states back.
    Fluent(FluentId, u32),
    Abs(Box<Self>),
    Binary(Operator, Box<[Self; 2]>),
    Rei(Box<Constraint>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    /// Truncates toward zero.
    Divide,
    /// Has the divisor's sign.
    Modulo,
}

impl Relation {
    /// Whether it holds between some value of `left` and some value of `right`.
    pub fn can_hold(self, left: Interval, right: Interval) -> bool {
        match self {
            Self::Equal => left.intersection(right).is_some(),
            Self::Different => left != right || left.as_point().is_none(),
            Self::Less | Self::AtMost => self.holds(left.low, right.high),
            Self::Greater | Self::AtLeast => self.holds(left.high, right.low),
        }
    }
}

impl Operator {
    /// Gives nothing for a division by zero. Saturates, for bounds that are yet to be checked.
    #[inline]
    pub fn apply(self, left: i64, right: i64) -> Option<i64> {
        match self {
            Self::Add => Some(left.saturating_add(right)),
            Self::Subtract => Some(left.saturating_sub(right)),
            Self::Multiply => Some(left.saturating_mul(right)),
            Self::Divide => (right != 0).then(|| left.saturating_div(right)),
            Self::Modulo => (right != 0).then(|| floored_modulo(left, right)),
        }
    }

    pub fn divides(self) -> bool {
        matches!(self, Self::Divide | Self::Modulo)
    }

    /// An interval that holds every result; exact for two points.
    pub fn bounds(self, left: Interval, right: Interval) -> Option<Interval> {
        if let (Some(left), Some(right)) = (left.as_point(), right.as_point()) {
            return self.apply(left, right).map(Interval::point);
        }
        if self == Self::Modulo {
            let (low, high) = (right.low.saturating_add(1).min(0), right.high.saturating_sub(1).max(0));
            return (right != Interval::point(0)).then_some(Interval::new(low, high));
        }
        // Results are monotonic in each operand, but for the jump of a quotient around zero.
        let rights = [right.low, right.high, -1, 1].into_iter().filter(|&value| right.contains(value));
        let results = rights.flat_map(|right| [self.apply(left.low, right), self.apply(left.high, right)]).flatten();
        results.map(Interval::point).reduce(|a, b| Interval::new(a.low.min(b.low), a.high.max(b.high)))
    }
}

impl Interval {
    pub(super) fn abs(self) -> Self {
        Self::new(self.low.max(self.high.saturating_neg()).max(0), self.magnitude())
    }
}

impl Expression {
    /// Folds constants.
    pub fn binary(operator: Operator, left: Self, right: Self) -> Self {
        match (&left, &right) {
            (&Self::Constant(a), &Self::Constant(b))
                if let Some(value) =
                    operator.apply(a, b).filter(|value| value.saturating_abs() <= Interval::LARGEST) =>
            {
                Self::Constant(value)
            }
            _ => Self::Binary(operator, Box::new([left, right])),
        }
    }

    /// `read` gives a fluent's value so many states back, or nothing before state 0.
    #[inline]
    pub fn value(&self, read: &impl Fn(FluentId, u32) -> Option<i64>) -> Option<i64> {
        match self {
            Self::Constant(value) => Some(*value),
            Self::Fluent(fluent, back) => read(*fluent, *back),
            _ => self.computed_value(read),
        }
    }

    fn computed_value(&self, read: &impl Fn(FluentId, u32) -> Option<i64>) -> Option<i64> {
        match self {
            Self::Constant(_) | Self::Fluent(..) => self.value(read),
            Self::Abs(inner) => inner.value(read).map(i64::abs),
            Self::Binary(operator, operands) => operator.apply(operands[0].value(read)?, operands[1].value(read)?),
            Self::Rei(constraint) => Some(constraint.holds(read).into()),
        }
    }

    pub fn for_each_fluent(&self, visit: &mut dyn FnMut(FluentId, u32)) {
        match self {
            Self::Constant(_) => {}
            Self::Fluent(fluent, back) => visit(*fluent, *back),
            Self::Abs(inner) => inner.for_each_fluent(visit),
            Self::Binary(_, operands) => operands.iter().for_each(|operand| operand.for_each_fluent(visit)),
            Self::Rei(constraint) => constraint.for_each_fluent(visit),
        }
    }

    /// The fluents that occur with no time shift.
    pub fn current_fluents(&self) -> Vec<FluentId> {
        let mut fluents = Vec::new();
        self.for_each_fluent(&mut |fluent, back| fluents.extend((back == 0).then_some(fluent)));
        fluents
    }

    /// An interval around its values, raising `largest` to the magnitude of each partial result.
    pub fn bounds(&self, fluents: &[Fluent], largest: &mut i64) -> Interval {
        let bounds = match self {
            Self::Constant(value) => Interval::point(*value),
            Self::Fluent(fluent, _) => fluents[fluent.index()].domain.hull(),
            Self::Abs(inner) => inner.bounds(fluents, largest).abs(),
            Self::Binary(operator, operands) => {
                let [left, right] = operands.each_ref().map(|operand| operand.bounds(fluents, largest));
                operator.bounds(left, right).unwrap_or(Interval::point(0))
            }
            Self::Rei(constraint) => {
                *largest = constraint.largest_value(fluents).max(*largest);
                Interval::new(0, 1)
            }
        };
        *largest = bounds.magnitude().max(*largest);
        bounds
    }
}

impl Constraint {
    pub fn compare(left: Expression, relation: Relation, right: Expression) -> Self {
        Self::Atom(Comparison { left, relation, right, releases_only_left: false })
    }

    /// `fluent := value`.
    pub fn assign(fluent: FluentId, value: Expression) -> Self {
        let left = Expression::Fluent(fluent, 0);
        Self::Atom(Comparison { left, relation: Relation::Equal, right: value, releases_only_left: true })
    }

    #[inline]
    pub fn holds(&self, read: &impl Fn(FluentId, u32) -> Option<i64>) -> bool {
        let holds = |Comparison { left, relation, right, .. }: &Comparison| {
            left.value(read).zip(right.value(read)).is_some_and(|(left, right)| relation.holds(left, right))
        };
        // Nearly all are primitive, and this lets the search inline them.
        if let Self::Atom(comparison) = self { holds(comparison) } else { self.satisfied(&holds) }
    }

    pub fn for_each_fluent(&self, visit: &mut dyn FnMut(FluentId, u32)) {
        self.for_each_atom(&mut |comparison| {
            comparison.left.for_each_fluent(visit);
            comparison.right.for_each_fluent(visit);
        });
    }

    /// Those that it reads, in any state, each once.
    pub fn fluents(&self) -> Vec<FluentId> {
        let mut fluents = Vec::new();
        self.for_each_fluent(&mut |fluent, _| fluents.push(fluent));
        fluents.into_iter().unique().collect()
    }

    /// Whether it reads a value with a time shift.
    pub fn reads_past(&self) -> bool {
        let mut reads_past = false;
        self.for_each_fluent(&mut |_, back| reads_past |= back > 0);
        reads_past
    }

    /// The fluents that it releases as an effect or a head: those with no time shift, but for the right side of `:=`.
    pub fn released(&self) -> Vec<FluentId> {
        let mut fluents = Vec::new();
        self.for_each_atom(&mut |comparison| {
            fluents.extend(comparison.left.current_fluents());
            if !comparison.releases_only_left {
                fluents.extend(comparison.right.current_fluents());
            }
        });
        fluents.sort_unstable();
        fluents.dedup();
        fluents
    }

    /// The two sides of `f eq E`, if the past alone decides `E`.
    pub fn as_assignment(&self) -> Option<(FluentId, &Expression)> {
        let Self::Atom(Comparison { left, relation: Relation::Equal, right, .. }) = self else { return None };
        [(left, right), (right, left)].into_iter().find_map(|sides| match sides {
            (&Expression::Fluent(fluent, 0), value) if value.current_fluents().is_empty() => Some((fluent, value)),
            _ => None,
        })
    }

    /// The largest magnitude of any value that is computed on the way.
    pub fn largest_value(&self, fluents: &[Fluent]) -> i64 {
        let mut largest = 0;
        self.for_each_atom(&mut |comparison| {
            comparison.left.bounds(fluents, &mut largest);
            comparison.right.bounds(fluents, &mut largest);
        });
        largest
    }
}

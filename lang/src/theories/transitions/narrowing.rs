//! Interval reasoning about a state whose values are not all known yet. It is exact once they are.

use super::{Comparison, Constraint, Expression, Fluent, FluentId, Formula, Interval, Operator, Relation};

/// The states before the one in question, latest first, side by side.
#[derive(Clone, Copy)]
pub struct History<'a> {
    pub values: &'a [i64],
    pub fluents: usize,
}

impl History<'_> {
    pub const NONE: Self = Self { values: &[], fluents: 0 };

    /// A value so many states before the latest.
    #[inline]
    pub fn get(self, fluent: FluentId, back: u32) -> Option<i64> {
        self.values.get(back as usize * self.fluents + fluent.index()).copied()
    }
}

/// The values of an expression, and whether it surely has one.
#[derive(Clone, Copy)]
struct Bounds {
    interval: Interval,
    is_defined: bool,
}

/// Methods that narrow give nothing when no values are left.
pub struct Narrowing<'a> {
    pub fluents: &'a [Fluent],
    pub history: History<'a>,
    pub intervals: &'a mut [Interval],
    /// What each change replaced.
    pub trail: &'a mut Vec<(FluentId, Interval)>,
}

impl Narrowing<'_> {
    pub fn restrict(&mut self, fluent: FluentId, to: Interval) -> Option<()> {
        let old = self.intervals[fluent.index()];
        let new = self.fluents[fluent.index()].domain.within(old.intersection(to)?)?;
        if new != old {
            self.trail.push((fluent, old));
            self.intervals[fluent.index()] = new;
        }
        Some(())
    }

    pub fn undo(&mut self, kept: usize) {
        for (fluent, old) in self.trail.drain(kept..).rev() {
            self.intervals[fluent.index()] = old;
        }
    }

    /// Gives nothing while both answers are possible.
    pub fn truth(&self, constraint: &Constraint) -> Option<bool> {
        match constraint {
            Formula::Atom(Comparison { left, relation, right, .. }) => {
                match self.bounds(left).zip(self.bounds(right)) {
                    Some((left, right)) if relation.can_hold(left.interval, right.interval) => {
                        let can_fail = relation.negated().can_hold(left.interval, right.interval);
                        (left.is_defined && right.is_defined && !can_fail).then_some(true)
                    }
                    _ => Some(false),
                }
            }
            Formula::Not(inner) => self.truth(inner).map(|truth| !truth),
            Formula::All(parts) => self.all_are(parts, true),
            Formula::Any(parts) => self.all_are(parts, false).map(|truth| !truth),
        }
    }

    pub fn all_are(&self, constraints: &[Constraint], wanted: bool) -> Option<bool> {
        let mut answer = Some(true);
        for constraint in constraints {
            match self.truth(constraint) {
                Some(truth) if truth != wanted => return Some(false),
                Some(_) => {}
                None => answer = None,
            }
        }
        answer
    }

    pub fn require(&mut self, constraint: &Constraint, wanted: bool) -> Option<()> {
        match (constraint, wanted) {
            (Formula::Atom(comparison), _) => self.require_comparison(comparison, wanted),
            (Formula::Not(inner), _) => self.require(inner, !wanted),
            (Formula::All(parts), true) | (Formula::Any(parts), false) => {
                parts.iter().try_for_each(|part| self.require(part, wanted))
            }
            (Formula::All(parts) | Formula::Any(parts), _) => self.require_one(parts, wanted),
        }
    }

    pub fn require_one(&mut self, constraints: &[Constraint], wanted: bool) -> Option<()> {
        let mut possible = constraints.iter().filter(|part| self.truth(part) != Some(!wanted));
        match (possible.next()?, possible.next()) {
            (only, None) => self.require(only, wanted),
            _ => Some(()),
        }
    }

    fn require_comparison(&mut self, comparison: &Comparison, wanted: bool) -> Option<()> {
        let Some((left, right)) = self.bounds(&comparison.left).zip(self.bounds(&comparison.right)) else {
            return (!wanted).then_some(());
        };
        if !(wanted || left.is_defined && right.is_defined) {
            return Some(());
        }
        let relation = if wanted { comparison.relation } else { comparison.relation.negated() };
        self.narrow(&comparison.left, left.interval, related(left.interval, relation, right.interval))?;
        self.narrow(&comparison.right, right.interval, related(right.interval, relation.mirrored(), left.interval))
    }

    /// Keeps the value of `expression`, which lies in `bounds`, in `target`.
    fn narrow(&mut self, expression: &Expression, bounds: Interval, target: Interval) -> Option<()> {
        let target = bounds.intersection(target)?;
        if target == bounds {
            return Some(());
        }
        match expression {
            Expression::Constant(_) | Expression::Fluent(_, 1..) => Some(()),
            Expression::Fluent(fluent, 0) => self.restrict(*fluent, target),
            Expression::Rei(constraint) => self.require(constraint, target.low == 1),
            Expression::Abs(inner) => {
                self.narrow(inner, self.bounds(inner)?.interval, Interval::new(-target.high, target.high))
            }
            Expression::Binary(operator, operands) => {
                let [left, right] = &**operands;
                let of_left = self.bounds(left)?.interval;
                let of_right = self.bounds(right)?.interval;
                let (to_left, to_right) = match operator {
                    Operator::Add => {
                        (Operator::Subtract.bounds(target, of_right)?, Operator::Subtract.bounds(target, of_left)?)
                    }
                    Operator::Subtract => {
                        (Operator::Add.bounds(target, of_right)?, Operator::Subtract.bounds(of_left, target)?)
                    }
                    Operator::Multiply => {
                        let factor = |current, cofactor: Interval| {
                            if cofactor.contains(0) { Some(current) } else { Operator::Divide.bounds(target, cofactor) }
                        };
                        (factor(of_left, of_right)?, factor(of_right, of_left)?)
                    }
                    Operator::Divide | Operator::Modulo => return Some(()),
                };
                self.narrow(left, of_left, to_left)?;
                self.narrow(right, of_right, to_right)
            }
        }
    }

    /// Gives nothing if the expression surely has no value.
    fn bounds(&self, expression: &Expression) -> Option<Bounds> {
        let interval = match expression {
            Expression::Constant(value) => Interval::point(*value),
            Expression::Fluent(fluent, 0) => self.intervals[fluent.index()],
            Expression::Fluent(fluent, back) => Interval::point(self.history.get(*fluent, back - 1)?),
            Expression::Rei(inner) => {
                self.truth(inner).map_or(Interval::new(0, 1), |truth| Interval::point(truth.into()))
            }
            Expression::Abs(inner) => {
                return self.bounds(inner).map(|inner| Bounds { interval: inner.interval.abs(), ..inner });
            }
            Expression::Binary(operator, operands) => {
                let (left, right) = (self.bounds(&operands[0])?, self.bounds(&operands[1])?);
                let is_defined =
                    left.is_defined && right.is_defined && !(operator.divides() && right.interval.contains(0));
                return Some(Bounds { interval: operator.bounds(left.interval, right.interval)?, is_defined });
            }
        };
        Some(Bounds { interval, is_defined: true })
    }
}

/// The part of `current` that can stand in `relation` to a value of `other`. It may be empty.
fn related(current: Interval, relation: Relation, other: Interval) -> Interval {
    match relation {
        Relation::Equal => other,
        Relation::Different => {
            let is_taken = |end| i64::from(other.as_point() == Some(end));
            Interval::new(current.low + is_taken(current.low), current.high - is_taken(current.high))
        }
        Relation::Less => Interval::new(current.low, other.high - 1),
        Relation::AtMost => Interval::new(current.low, other.high),
        Relation::Greater => Interval::new(other.low + 1, current.high),
        Relation::AtLeast => Interval::new(other.low, current.high),
    }
}

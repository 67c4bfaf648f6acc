//! Arithmetic constraints, by reasoning on bounds.

use super::value_set::ValueSet;
use crate::prolog::arithmetic::integer_operation;
use crate::prolog::fault::{Evaluation, Fault, Limit};
use crate::prolog::heap::{Cell, Heap};
use crate::prolog::terms::{Symbol, Term};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Different,
    AtMost,
    Less,
}

/// An absent end is not known.
#[derive(Clone, Copy)]
struct Bounds(Option<i128>, Option<i128>);

impl Bounds {
    const UNKNOWN: Self = Self(None, None);

    fn exactly(value: i128) -> Self {
        Self(Some(value), Some(value))
    }

    fn value(self) -> Option<i128> {
        self.0.filter(|_| self.0 == self.1)
    }

    fn plus(self, other: Self) -> Self {
        let add = |one: Option<i128>, other| one?.checked_add(other?);
        Self(add(self.0, other.0), add(self.1, other.1))
    }

    fn times(self, factor: i128) -> Self {
        let scale = |end: Option<i128>| end?.checked_mul(factor);
        if factor < 0 { Self(scale(self.1), scale(self.0)) } else { Self(scale(self.0), scale(self.1)) }
    }

    fn hull(self, other: Self) -> Self {
        Self(self.0.min(other.0), self.1.zip(other.1).map(|(one, other)| one.max(other)))
    }
}

/// Multiples of variables, and bounds on all the rest, such as a product of two variables.
struct Sum {
    terms: Vec<(i128, Cell)>,
    rest: Bounds,
    /// Whether some values of the variables may leave it without a value, as in `1 // X`.
    is_partial: bool,
}

impl Sum {
    fn constant(&self) -> Option<i128> {
        self.rest.value().filter(|_| self.terms.is_empty() && !self.is_partial)
    }

    fn add(mut self, factor: i128, other: Self) -> Evaluation<Self> {
        let fit = |value: Option<i128>| value.filter(|&value| i64::try_from(value).is_ok()).ok_or(Fault::Overflow);
        for (coefficient, variable) in other.terms {
            let coefficient = fit(coefficient.checked_mul(factor))?;
            match self.terms.iter_mut().find(|(_, known)| *known == variable) {
                Some((known, _)) => *known = fit(Some(*known + coefficient))?,
                None => self.terms.push((coefficient, variable)),
            }
        }
        self.terms.retain(|&(coefficient, _)| coefficient != 0);
        self.is_partial |= other.is_partial;
        let is_exact = self.rest.value().and(other.rest.value()).is_some();
        self.rest = self.rest.plus(other.rest.times(factor));
        if is_exact && self.rest.value().is_none() { Err(Fault::Overflow.into()) } else { Ok(self) }
    }

    /// The one variable, and the value that makes the sum 0 if any does.
    fn root(&self) -> Option<(Cell, Option<i64>)> {
        let (&[(coefficient, variable)], Some(rest)) = (&self.terms[..], self.rest.value()) else { return None };
        let quotient = rest.checked_div(-coefficient).filter(|_| rest % coefficient == 0);
        Some((variable, quotient.and_then(|value| value.try_into().ok())))
    }
}

impl From<Bounds> for Sum {
    fn from(rest: Bounds) -> Self {
        Self { terms: Vec::new(), rest, is_partial: false }
    }
}

pub fn is_operation((name, arity): (Symbol, usize)) -> bool {
    use Symbol as S;
    match arity {
        1 => [S::PLUS, S::MINUS, S::ABS].contains(&name),
        2 => [S::PLUS, S::MINUS, S::TIMES, S::DIVIDE, S::QUOTIENT, S::DIV, S::MOD, S::REM, S::MIN, S::MAX, S::CARET]
            .contains(&name),
        _ => false,
    }
}

impl Heap<'_> {
    /// Nothing if the resolved `expression` has no integer value, whatever its variables are.
    fn sum(&mut self, expression: Cell, depth: usize) -> Evaluation<Option<Sum>> {
        self.spend(1)?;
        let zero = || Sum::from(Bounds::exactly(0));
        let (name, arity) = match (expression, self.functor(expression)) {
            (Cell::Reference(_), _) => {
                let is_partial = self.domain(expression).is_some_and(|domain| domain.has_atoms());
                return Ok(Some(Sum { terms: vec![(1, expression)], is_partial, ..zero() }));
            }
            (Cell::Ground(Term::Integer(number)), _) => return Ok(Some(Bounds::exactly(number.into()).into())),
            _ if depth > Limit::TERM_DEPTH => return Err(Limit::TermDepth.into()),
            (_, Some(functor)) if is_operation(functor) => functor,
            _ => return Ok(None),
        };
        let left = if arity == 1 { Some(zero()) } else { self.sum(self.argument(expression, 0), depth + 1)? };
        let Some((left, right)) = left.zip(self.sum(self.argument(expression, arity - 1), depth + 1)?) else {
            return Ok(None);
        };
        Ok(Some(match (name, left.constant(), right.constant()) {
            (Symbol::PLUS, ..) => left.add(1, right)?,
            (Symbol::MINUS, ..) => left.add(-1, right)?,
            (Symbol::TIMES, Some(factor), _) => zero().add(factor, right)?,
            (Symbol::TIMES, _, Some(factor)) => zero().add(factor, left)?,
            (_, Some(left), Some(right)) => {
                let [Ok(left), Ok(right)] = [left, right].map(i64::try_from) else {
                    return Err(Fault::Overflow.into());
                };
                let name = if name == Symbol::DIVIDE { Symbol::QUOTIENT } else { name };
                let Some(value) = integer_operation(name, &[left, right][2 - arity..])? else { return Ok(None) };
                Bounds::exactly(value.into()).into()
            }
            _ => {
                let is_total = [Symbol::TIMES, Symbol::ABS, Symbol::MIN, Symbol::MAX].contains(&name);
                let is_partial = !is_total || left.is_partial || right.is_partial;
                Sum { is_partial, ..nonlinear(name, self.bounds(&left, None), self.bounds(&right, None)).into() }
            }
        }))
    }

    /// Of the sum without the variable that is `left_out`.
    fn bounds(&self, sum: &Sum, left_out: Option<Cell>) -> Bounds {
        let terms = sum.terms.iter().filter(|&&(_, variable)| Some(variable) != left_out);
        terms.fold(sum.rest, |bounds, &(coefficient, variable)| {
            let (low, high) = match self.resolve(variable) {
                Cell::Ground(Term::Integer(number)) => (Some(number), Some(number)),
                variable => self.domain(variable).map_or((None, None), |domain| domain.bounds()),
            };
            bounds.plus(Bounds(low.map(i128::from), high.map(i128::from)).times(coefficient))
        })
    }

    /// The sum that the relation compares with 0; for [`Relation::Less`], one that must be at most 0.
    fn difference(&mut self, relation: Relation, left: Cell, right: Cell) -> Evaluation<Option<Sum>> {
        let sums = self.sum(self.resolve(left), 0)?.zip(self.sum(self.resolve(right), 0)?);
        let margin = Bounds::exactly((relation == Relation::Less).into());
        sums.map(|(left, right)| left.add(-1, right)?.add(1, margin.into())).transpose()
    }

    pub(super) fn relation_truth(&mut self, relation: Relation, left: Cell, right: Cell) -> Evaluation<Option<bool>> {
        let Some(sum) = self.difference(relation, left, right)? else { return Ok(Some(false)) };
        Ok(self.sum_truth(relation, &sum).filter(|&holds| !(holds && sum.is_partial)))
    }

    fn sum_truth(&self, relation: Relation, sum: &Sum) -> Option<bool> {
        let bounds = self.bounds(sum, None);
        let is_above = bounds.0.is_some_and(|low| low > 0);
        if matches!(relation, Relation::AtMost | Relation::Less) {
            return if is_above { Some(false) } else { bounds.1.is_some_and(|high| high <= 0).then_some(true) };
        }
        let misses_root = sum.root().is_some_and(|(variable, root)| {
            self.domain(variable).zip(root).is_some_and(|(domain, root)| !domain.contains(Cell::integer(root)))
        });
        let is_zero = if is_above || misses_root || bounds.1.is_some_and(|high| high < 0) {
            Some(false)
        } else {
            bounds.value().map(|_| true)
        };
        is_zero.map(|is_zero| is_zero == (relation == Relation::Equal))
    }

    pub(super) fn enforce_relation(&mut self, relation: Relation, left: Cell, right: Cell) -> Evaluation<bool> {
        let Some(sum) = self.difference(relation, left, right)? else { return Ok(false) };
        if relation == Relation::Different {
            let Some((variable, Some(root))) = sum.root() else { return Ok(true) };
            return self.narrow(variable, &ValueSet::integers().without(&ValueSet::range(root, root)));
        }
        self.spend(sum.terms.len().pow(2))?;
        for &(coefficient, variable) in &sum.terms {
            let Bounds(low, high) = self.bounds(&sum, Some(variable)).times(-1);
            let multiple = Bounds(low.filter(|_| relation == Relation::Equal), high).times(coefficient.signum());
            let divisor = coefficient.abs();
            let low = multiple.0.map(|low| low.div_euclid(divisor) + i128::from(low.rem_euclid(divisor) != 0));
            let high = multiple.1.map(|high| high.div_euclid(divisor));
            let least = i128::from(i64::MIN);
            let most = i128::from(i64::MAX);
            if low.is_some_and(|low| low > most) || high.is_some_and(|high| high < least) {
                return Err(Fault::Overflow.into());
            }
            let range = ValueSet::range(low.unwrap_or(least).max(least) as i64, high.unwrap_or(most).min(most) as i64);
            if !self.narrow(variable, &range)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Bounds on an operation whose operands are not all known.
fn nonlinear(name: Symbol, left: Bounds, right: Bounds) -> Bounds {
    match (name, right) {
        (Symbol::TIMES, Bounds(Some(low), Some(high))) => left.times(low).hull(left.times(high)),
        (Symbol::MOD, Bounds(Some(1..), high)) => Bounds(Some(0), high.map(|high| high - 1)),
        (Symbol::QUOTIENT | Symbol::DIVIDE, _) if let Some(divisor @ 1..) = right.value() => {
            Bounds(left.0.map(|low| low / divisor), left.1.map(|high| high / divisor))
        }
        (Symbol::ABS, _) => Bounds(Some(0), right.hull(right.times(-1)).1),
        (Symbol::MIN | Symbol::MAX, _) => left.hull(right),
        _ => Bounds::UNKNOWN,
    }
}

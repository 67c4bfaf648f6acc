//! `is/2` and the comparisons. Integers have 64 bits and never wrap.

use std::cmp::Ordering;

use super::fault::{Evaluation, Fault, Limit};
use super::functions;
use super::heap::{Cell, Heap};
use super::terms::{Symbol, Term, Terms};
use crate::base::arithmetic::floored_modulo;

#[derive(Clone, Copy, Debug)]
pub enum Number {
    Integer(i64),
    Float(f64),
}

use Number::{Float, Integer};

impl Number {
    pub fn real(self) -> f64 {
        match self {
            Integer(number) => number as f64,
            Float(number) => number,
        }
    }

    pub fn whole(self) -> Evaluation<i64> {
        match self {
            Integer(number) => Ok(number),
            Float(number) => Err(Fault::Type { expected: "an integer".into(), found: format!("{number:?}") }.into()),
        }
    }

    #[inline]
    pub fn compare(self, other: Self) -> Ordering {
        match (self, other) {
            (Integer(left), Integer(right)) => left.cmp(&right),
            _ => self.real().partial_cmp(&other.real()).unwrap_or(Ordering::Equal),
        }
    }

    #[inline]
    pub fn to_cell(self) -> Cell {
        Cell::Ground(match self {
            Integer(number) => Term::Integer(number),
            Float(number) => Term::Float(number.to_bits()),
        })
    }
}

/// The value of a term such as `2*3 + 1`, where a law wants an integer.
pub fn constant_integer(terms: &Terms, term: Term) -> Option<i64> {
    fn value(terms: &Terms, term: Term) -> Option<Number> {
        match (term, terms.as_apply(term)) {
            (Term::Integer(number), _) => Some(Integer(number)),
            (_, Some((name, &[operand]))) => unary(name, value(terms, operand)?).ok()?,
            (_, Some((name, &[left, right]))) => binary(name, value(terms, left)?, value(terms, right)?).ok()?,
            _ => None,
        }
    }
    value(terms, term)?.whole().ok()
}

/// The value of an operation on integers, if it has an integer value.
pub fn integer_operation(name: Symbol, operands: &[i64]) -> Evaluation<Option<i64>> {
    let value = match *operands {
        [operand] => unary(name, Integer(operand)),
        [left, right] => binary(name, Integer(left), Integer(right)),
        _ => Ok(None),
    };
    match value {
        Ok(Some(Integer(value))) => Ok(Some(value)),
        Err(fault) if *fault == Fault::Overflow => Err(fault),
        _ => Ok(None),
    }
}

impl Heap<'_> {
    /// The value of a written expression, without building it.
    #[inline]
    pub fn evaluate(&mut self, template: Term, environment: usize) -> Evaluation<Number> {
        match template {
            Term::Compound(id) => self.evaluate_operation(id, environment),
            _ => match self.build(template, environment) {
                Cell::Ground(Term::Integer(number)) => Ok(Integer(number)),
                Cell::Ground(Term::Float(bits)) => Ok(Float(f64::from_bits(bits))),
                cell => self.evaluate_cell(cell, 0),
            },
        }
    }

    fn evaluate_operation(&mut self, id: usize, environment: usize) -> Evaluation<Number> {
        let value = match self.terms.parts(id) {
            (name, &[left, right]) if name != Symbol::CONS => {
                binary(name, self.evaluate(left, environment)?, self.evaluate(right, environment)?)?
            }
            (name, &[operand]) => match self.evaluate(operand, environment) {
                Ok(operand) => unary(name, operand)?,
                Err(fault) if is_unary(name) => return Err(fault),
                // In `X is level(a)` the mistake is `level(a)`, not `a`.
                Err(_) => None,
            },
            _ => None,
        };
        value.map_or_else(|| self.evaluate_built(Term::Compound(id), environment), Ok)
    }

    /// For the rarer functions, and for what is no function.
    #[cold]
    fn evaluate_built(&mut self, template: Term, environment: usize) -> Evaluation<Number> {
        let cell = self.build(template, environment);
        self.evaluate_cell(cell, 0)
    }

    fn evaluate_cell(&mut self, cell: Cell, depth: usize) -> Evaluation<Number> {
        if depth > Limit::TERM_DEPTH {
            return Err(Limit::TermDepth.into());
        }
        self.spend(1)?;
        let functor = self.functor(cell);
        let mut operand = |index| self.evaluate_cell(self.argument(cell, index), depth + 1);
        let value = match (cell, functor) {
            (Cell::Ground(Term::Integer(number)), _) => Some(Integer(number)),
            (Cell::Ground(Term::Float(bits)), _) => Some(Float(f64::from_bits(bits))),
            (_, Some((Symbol::PI, 0))) => Some(Float(std::f64::consts::PI)),
            (_, Some((Symbol::E, 0))) => Some(Float(std::f64::consts::E)),
            (_, Some((name, 1))) if is_unary(name) => unary(name, operand(0)?)?,
            (_, Some((name, 2))) if !matches!(binary(name, Integer(1), Integer(1)), Ok(None)) => {
                binary(name, operand(0)?, operand(1)?)?
            }
            (_, Some((name, arity))) => self.evaluate_by_name(cell, (name, arity), depth)?,
            _ => None,
        };
        value.ok_or_else(|| self.expected("a number", cell))
    }

    fn evaluate_by_name(
        &mut self,
        cell: Cell,
        (name, arity): (Symbol, usize),
        depth: usize,
    ) -> Evaluation<Option<Number>> {
        let name = self.terms.name(name);
        if functions::is_lacking(name, arity) {
            return Err(Fault::LackingFunction(format!("{name}/{arity}")).into());
        }
        let Some(function) = functions::find(name, arity) else { return Ok(None) };
        let operands = (0..arity).map(|index| self.evaluate_cell(self.argument(cell, index), depth + 1));
        function(&operands.collect::<Evaluation<Vec<_>>>()?)
    }
}

fn is_unary(name: Symbol) -> bool {
    !matches!(unary(name, Integer(1)), Ok(None))
}

pub fn greatest_common_divisor(mut left: i64, mut right: i64) -> Option<i64> {
    while right != 0 {
        (left, right) = (right, left.wrapping_rem(right));
    }
    left.checked_abs()
}

#[inline]
pub fn exact(number: Option<i64>) -> Evaluation<Option<Number>> {
    number.map(|number| Some(Integer(number))).ok_or_else(|| Fault::Overflow.into())
}

#[inline]
pub fn finite(number: f64) -> Evaluation<Option<Number>> {
    if number.is_finite() { Ok(Some(Float(number))) } else { Err(Fault::NotFinite.into()) }
}

/// Gives nothing if there is no such function.
pub fn unary(name: Symbol, operand: Number) -> Evaluation<Option<Number>> {
    let real = operand.real();
    let rounded = |to: f64| match operand {
        Integer(_) => Ok(Some(operand)),
        Float(_) => exact((to.abs() < i64::MAX as f64).then_some(to as i64)),
    };
    match (name, operand) {
        (Symbol::PLUS, _) => Ok(Some(operand)),
        (Symbol::MINUS, Integer(number)) => exact(number.checked_neg()),
        (Symbol::MINUS, _) => finite(-real),
        (Symbol::ABS, Integer(number)) => exact(number.checked_abs()),
        (Symbol::ABS, _) => finite(real.abs()),
        (Symbol::SIGN, Integer(number)) => exact(Some(number.signum())),
        (Symbol::SIGN, _) => finite(if real == 0.0 { 0.0 } else { real.signum() }),
        (Symbol::BIT_NOT, _) => exact(Some(!operand.whole()?)),
        (Symbol::INTEGER | Symbol::ROUND, _) => rounded(real.round()),
        (Symbol::TRUNCATE, _) => rounded(real.trunc()),
        (Symbol::FLOOR, _) => rounded(real.floor()),
        (Symbol::CEILING, _) => rounded(real.ceil()),
        (Symbol::FLOAT, _) => finite(real),
        (Symbol::SQRT, _) => finite(real.sqrt()),
        (Symbol::LOG, _) => finite(real.ln()),
        (Symbol::LOG2, _) => finite(real.log2()),
        (Symbol::EXP, _) => finite(real.exp()),
        (Symbol::SIN, _) => finite(real.sin()),
        (Symbol::COS, _) => finite(real.cos()),
        (Symbol::TAN, _) => finite(real.tan()),
        (Symbol::ASIN, _) => finite(real.asin()),
        (Symbol::ACOS, _) => finite(real.acos()),
        (Symbol::ATAN, _) => finite(real.atan()),
        _ => Ok(None),
    }
}

#[inline]
fn binary(name: Symbol, left: Number, right: Number) -> Evaluation<Option<Number>> {
    match (name, left, right) {
        (Symbol::PLUS, Integer(left), Integer(right)) => exact(left.checked_add(right)),
        (Symbol::MINUS, Integer(left), Integer(right)) => exact(left.checked_sub(right)),
        (Symbol::TIMES, Integer(left), Integer(right)) => exact(left.checked_mul(right)),
        (Symbol::PLUS, ..) => finite(left.real() + right.real()),
        (Symbol::MINUS, ..) => finite(left.real() - right.real()),
        (Symbol::TIMES, ..) => finite(left.real() * right.real()),
        _ => rarer_binary(name, left, right),
    }
}

fn rarer_binary(name: Symbol, left: Number, right: Number) -> Evaluation<Option<Number>> {
    let divides = matches!(name, Symbol::DIVIDE | Symbol::QUOTIENT | Symbol::MOD | Symbol::REM | Symbol::DIV);
    if divides && right.real() == 0.0 {
        return Err(Fault::DivisionByZero.into());
    }
    let whole = |operation: fn(i64, i64) -> Option<i64>| exact(operation(left.whole()?, right.whole()?));
    match (name, left, right) {
        (Symbol::DIVIDE, Integer(a), Integer(b)) if a.wrapping_rem(b) == 0 => whole(i64::checked_div),
        (Symbol::DIVIDE, ..) => finite(left.real() / right.real()),
        (Symbol::QUOTIENT, ..) => whole(i64::checked_div),
        (Symbol::REM, ..) => whole(|a, b| Some(a.wrapping_rem(b))),
        (Symbol::MOD, ..) => whole(|a, b| Some(floored_modulo(a, b))),
        (Symbol::DIV, ..) => whole(|a, b| Some(a.checked_div(b)? - i64::from(a % b != 0 && (a < 0) != (b < 0)))),
        // Of an integer and a float that are equal, SWI-Prolog takes the float.
        (Symbol::MIN | Symbol::MAX, Integer(_), Float(_)) if left.compare(right).is_eq() => Ok(Some(right)),
        (Symbol::MIN, ..) => Ok(Some(if left.compare(right).is_le() { left } else { right })),
        (Symbol::MAX, ..) => Ok(Some(if left.compare(right).is_ge() { left } else { right })),
        (Symbol::POWER | Symbol::CARET, Integer(_), Integer(0..)) => whole(|a, b| a.checked_pow(b.try_into().ok()?)),
        (Symbol::POWER | Symbol::CARET, Integer(base @ (1 | -1)), Integer(exponent)) => {
            exact(Some(if exponent % 2 == 0 { 1 } else { base }))
        }
        (Symbol::POWER | Symbol::CARET, ..) => finite(left.real().powf(right.real())),
        (Symbol::GCD, ..) => whole(greatest_common_divisor),
        (Symbol::SHIFT_LEFT, ..) => whole(|a, b| a.checked_mul(2i64.checked_pow(b.try_into().ok()?)?)),
        (Symbol::SHIFT_RIGHT, ..) => whole(|a, b| a.checked_shr(b.min(63).try_into().ok()?)),
        (Symbol::BIT_AND, ..) => whole(|a, b| Some(a & b)),
        (Symbol::BIT_OR, ..) => whole(|a, b| Some(a | b)),
        (Symbol::XOR, ..) => whole(|a, b| Some(a ^ b)),
        (Symbol::LOG, ..) => finite(right.real().ln() / left.real().ln()),
        (Symbol::ATAN | Symbol::ATAN2, ..) => finite(left.real().atan2(right.real())),
        _ => Ok(None),
    }
}

/// Whether it is an operation on numbers. Constants such as `e` are left out, as they are also good names.
pub fn is_function(name: &str, arity: usize) -> bool {
    let names = match arity {
        1 => r"+ - \ abs sign integer round truncate floor ceiling float sqrt exp log log2 sin cos tan asin acos atan",
        2 => r"+ - * / // div mod rem ** ^ min max gcd << >> /\ \/ xor atan2",
        _ => return false,
    };
    names.split(' ').any(|listed| listed == name)
}

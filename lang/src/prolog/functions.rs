//! The arithmetic functions that only `is/2` and the comparisons know. In a law, `succ(1)` may be a fluent.

use super::arithmetic::Number::{self, Float, Integer};
use super::arithmetic::{exact, finite, greatest_common_divisor, unary};
use super::fault::{Evaluation, Fault};
use super::terms::Symbol;

type Function = fn(&[Number]) -> Evaluation<Option<Number>>;

pub fn find(name: &str, arity: usize) -> Option<Function> {
    Some(match (name, arity) {
        ("epsilon", 0) => |_| finite(f64::EPSILON),
        ("max_integer", 0) => |_| exact(Some(i64::MAX)),
        ("min_integer", 0) => |_| exact(Some(i64::MIN)),
        ("succ", 1) => |x| exact(x[0].whole()?.checked_add(1)),
        ("msb", 1) => |x| Ok(Some(Integer(x[0].whole()?.checked_ilog2().ok_or(Fault::NotFinite)?.into()))),
        ("float_integer_part", 1) => |x| Ok(Some(if let Float(real) = x[0] { Float(real.trunc()) } else { x[0] })),
        ("float_fractional_part", 1) => {
            |x| Ok(Some(if let Float(real) = x[0] { Float(real.fract()) } else { Integer(0) }))
        }
        ("ceil", 1) => |x| unary(Symbol::CEILING, x[0]),
        ("log10", 1) => |x| finite(x[0].real().log10()),
        ("sinh", 1) => |x| finite(x[0].real().sinh()),
        ("cosh", 1) => |x| finite(x[0].real().cosh()),
        ("tanh", 1) => |x| finite(x[0].real().tanh()),
        ("copysign", 2) => |x| finite(x[0].real().copysign(x[1].real())),
        ("lcm", 2) => |x| {
            let (left, right) = (x[0].whole()?, x[1].whole()?);
            let divisor = greatest_common_divisor(left, right).ok_or(Fault::Overflow)?;
            exact(left.checked_div(divisor).unwrap_or(0).checked_mul(right).and_then(i64::checked_abs))
        },
        _ => return None,
    })
}

/// Whether it is a function of SWI-Prolog that actlang lacks.
pub fn is_lacking(name: &str, arity: usize) -> bool {
    let names: &[&str] = match arity {
        0 => &["inf", "nan", "random_float", "cputime", "realtime", "max_tagged_integer", "min_tagged_integer"],
        1 => &["random", "cot", "acot", "acosh", "asinh", "atanh", "lgamma", "erf", "erfc", "lsb", "popcount"],
        2 => &["rdiv", "getbit", "nexttoward", "roundtoward"],
        _ => &[],
    };
    names.contains(&name)
}

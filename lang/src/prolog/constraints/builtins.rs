//! The predicates on constraints that are written in Rust; `library.pl` has the others.

use super::formula::Formula;
use super::linear::is_operation;
use crate::prolog::builtins::Builtin;
use crate::prolog::fault::{Evaluation, Fault};
use crate::prolog::heap::{Cell, Heap};

/// The one constraint that a pure program has too.
pub const DIF: (&str, usize, Builtin) = ("dif", 2, |heap, a| heap.post(Formula::Distinct(a[0], a[1])));

pub const BUILTINS: &[(&str, usize, Builtin)] = &[
    ("$post", 1, |heap, a| {
        let formula = heap.formula(a[0], true, 0)?;
        heap.post(formula)
    }),
    ("is_domain", 1, |heap, a| Ok(heap.domain(a[0]).is_some())),
    // The first value and the number of values of a variable with a finite domain.
    ("$domain", 3, |heap, a| {
        let finite = heap.domain(a[0]).and_then(|domain| domain.first().zip(domain.size()));
        let (first, size) = finite.ok_or(Fault::Unbound("a finite domain".into()))?;
        Ok(heap.unify(Cell::Ground(first), a[1])?
            && heap.unify(Cell::integer(size.try_into().unwrap_or(i64::MAX)), a[2])?)
    }),
];

impl Heap<'_> {
    /// The list with a variable for the value of each arithmetic expression. Nothing if one has no value.
    pub fn with_variables_for_expressions(&mut self, list: Cell) -> Evaluation<Option<Cell>> {
        let (mut items, tail) = self.items(list)?;
        for item in &mut items {
            if self.functor(*item).is_some_and(is_operation) {
                let value = Cell::Reference(self.variables(1));
                let equation = self.compound("#=", &[value, *item]);
                let formula = self.formula(equation, true, 0)?;
                if !self.post(formula)? {
                    return Ok(None);
                }
                *item = value;
            }
        }
        Ok(Some(self.list(&items, tail)))
    }
}

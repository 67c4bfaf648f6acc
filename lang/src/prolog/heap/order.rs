//! The standard order of terms.

use std::cmp::Ordering;
use std::convert::Infallible;

use super::{Cell, Heap};
use crate::prolog::fault::Evaluation;
use crate::prolog::terms::Term;

impl Heap<'_> {
    /// Variables, numbers, atoms, then compound terms.
    pub fn compare(&mut self, left: Cell, right: Cell) -> Evaluation<Ordering> {
        let mut parts = 0;
        self.compare_with(left, right, |heap| heap.visit(&mut parts))
    }

    /// The same order, for terms known to be finite.
    pub fn compare_unbounded(&mut self, left: Cell, right: Cell) -> Ordering {
        let Ok(order) = self.compare_with(left, right, |_| Ok::<(), Infallible>(()));
        order
    }

    fn compare_with<E>(
        &mut self,
        left: Cell,
        right: Cell,
        mut spend: impl FnMut(&mut Self) -> Result<(), E>,
    ) -> Result<Ordering, E> {
        self.pairs.clear();
        self.pairs.push((left, right));
        while let Some((left, right)) = self.pairs.pop() {
            spend(self)?;
            if left != right {
                let order = self.compare_outermost(left, right);
                if order.is_ne() {
                    return Ok(order);
                }
                self.push_arguments(left, right);
            }
        }
        Ok(Ordering::Equal)
    }

    fn compare_outermost(&self, left: Cell, right: Cell) -> Ordering {
        let key = |cell| match (cell, self.functor(cell)) {
            (Cell::Reference(address), _) => (0, 0.0, address as i64, ""),
            (Cell::Ground(Term::Float(bits)), _) => (1, f64::from_bits(bits), i64::MIN, ""),
            (Cell::Ground(Term::Integer(number)), _) => (1, number as f64, number, ""),
            (_, functor) => {
                functor.map_or((2, 0.0, 0, ""), |(name, arity)| (2, 0.0, arity as i64, self.terms.name(name)))
            }
        };
        key(left).partial_cmp(&key(right)).unwrap_or(Ordering::Equal)
    }
}

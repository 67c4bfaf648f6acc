//! Copies terms between the heap and the store, where they outlive backtracking.

use super::{Cell, Heap};
use crate::prolog::fault::{Evaluation, Limit};
use crate::prolog::terms::{Symbol, Term};

impl Heap<'_> {
    /// A stored copy of the resolved `cell`, and the number of variables in it.
    pub fn store(&mut self, cell: Cell) -> Evaluation<(Term, usize)> {
        self.numbering.clear();
        self.stored.clear();
        let term = self.store_nested(cell, 0)?;
        if usize::from(self.terms.depth(term)) > Limit::TERM_DEPTH {
            return Err(Limit::TermDepth.into());
        }
        Ok((term, self.numbering.len()))
    }

    fn store_nested(&mut self, mut cell: Cell, depth: usize) -> Evaluation<Term> {
        if depth > Limit::TERM_DEPTH {
            return Err(Limit::TermDepth.into());
        }
        let items = self.stored.len();
        let mut term = loop {
            match (cell, self.functor(cell)) {
                (Cell::Ground(term), _) => break term,
                (Cell::Reference(address), _) => {
                    let next = self.numbering.len();
                    break Term::Variable(*self.numbering.entry(address).or_insert(next));
                }
                (_, Some((Symbol::CONS, 2))) => {
                    self.store_argument(cell, 0, depth)?;
                    cell = self.argument(cell, 1);
                }
                (_, functor) => {
                    let (name, arity) = functor.expect("a structure has a functor");
                    let first = self.stored.len();
                    (0..arity).try_for_each(|index| self.store_argument(cell, index, depth))?;
                    let term = self.terms.apply(name, &self.stored[first..]);
                    self.stored.truncate(first);
                    break term;
                }
            }
        };
        term = self.terms.list(&self.stored[items..], term);
        self.stored.truncate(items);
        Ok(term)
    }

    #[inline]
    fn store_argument(&mut self, cell: Cell, index: usize, depth: usize) -> Evaluation<()> {
        let term = match self.argument(cell, index) {
            Cell::Ground(term) => term,
            argument => self.store_nested(argument, depth + 1)?,
        };
        self.stored.push(term);
        self.spend(1)
    }

    /// The addresses of the variables in the term that was stored last, by their numbers.
    pub fn stored_variables(&self) -> Vec<usize> {
        let mut addresses = vec![0; self.numbering.len()];
        self.numbering.iter().for_each(|(&address, &number)| addresses[number] = address);
        addresses
    }

    /// A copy of a stored term, with variables of its own.
    pub fn load(&mut self, (term, variables): (Term, usize)) -> Cell {
        let environment = self.variables(variables);
        self.build(term, environment)
    }
}

//! Terms under evaluation: variables, their bindings, and unification.

mod budget;
mod order;
mod store;

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::constraints::Constraints;
use super::effects::Effects;
use super::exceptions::Evidence;
use super::fault::{Evaluation, Fault, Limit};
use super::naming::ShownVariables;
use super::terms::{Functor, Symbol, Term, Terms};
use crate::base::budget::Budget;
use crate::syntax::OperatorTable;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cell {
    /// A stored term without variables; it is never copied.
    Ground(Term),
    /// A variable, unbound if it refers to itself.
    Reference(usize),
    /// The address of a [`Cell::Functor`], which its arguments follow.
    Structure(usize),
    Functor(Functor),
}

impl Cell {
    pub const NIL: Self = Self::Ground(Term::Atom(Symbol::NIL));

    pub fn integer(number: i64) -> Self {
        Self::Ground(Term::Integer(number))
    }
}

/// On the trail, stands for the latest change to the constraints.
pub const CONSTRAINT_CHANGE: usize = usize::MAX;

pub struct Heap<'a> {
    pub(super) terms: &'a mut Terms,
    pub(super) cells: Vec<Cell>,
    pub(super) trail: Vec<usize>,
    /// Backtracking drops the cells from here on, so their bindings need no undoing.
    pub(super) protected: usize,
    /// Bytes that the machine holds besides the heap.
    pub(super) other_memory: usize,
    pub(super) constraints: Constraints,
    pub(super) effects: Effects,
    pub(super) shown: ShownVariables,
    pub(super) evidence: Evidence,
    pub(super) operators: &'a OperatorTable,
    budget: &'a Budget,
    steps: u64,
    next_check: u64,
    /// The most bytes in use for which the system was found to have room.
    granted: usize,
    pairs: Vec<(Cell, Cell)>,
    stored: Vec<Term>,
    numbering: FxHashMap<usize, usize>,
}

impl<'a> Heap<'a> {
    pub fn new(terms: &'a mut Terms, operators: &'a OperatorTable, budget: &'a Budget) -> Self {
        Self {
            terms,
            cells: Vec::new(),
            trail: Vec::new(),
            protected: 0,
            other_memory: 0,
            constraints: Constraints::default(),
            effects: Effects::default(),
            shown: ShownVariables::default(),
            evidence: Evidence::None,
            operators,
            budget,
            steps: 0,
            next_check: 0,
            granted: 0,
            pairs: Vec::new(),
            stored: Vec::new(),
            numbering: FxHashMap::default(),
        }
    }

    /// Makes `count` unbound variables and gives the address of the first.
    #[inline]
    pub fn variables(&mut self, count: usize) -> usize {
        let first = self.cells.len();
        self.cells.extend((first..first + count).map(Cell::Reference));
        first
    }

    #[inline]
    pub fn resolve(&self, mut cell: Cell) -> Cell {
        while let Cell::Reference(address) = cell {
            match self.cells[address] {
                Cell::Reference(next) if next == address => break,
                next => cell = next,
            }
        }
        cell
    }

    #[inline]
    pub fn at(&self, address: usize) -> Cell {
        self.resolve(self.cells[address])
    }

    #[inline]
    fn bind(&mut self, address: usize, value: Cell) {
        self.cells[address] = value;
        if address < self.protected {
            self.trail.push(address);
        }
        self.constraints.notice_binding(address);
    }

    #[inline]
    pub fn undo(&mut self, trail: usize, cells: usize) {
        for address in self.trail.drain(trail..) {
            match self.cells.get_mut(address) {
                Some(cell) => *cell = Cell::Reference(address),
                None if address == CONSTRAINT_CHANGE => self.constraints.undo_latest(),
                None => {}
            }
        }
        self.cells.truncate(cells);
        self.shown.forget_from(cells);
    }

    /// The name and arity of a resolved atom or compound term.
    #[inline]
    pub fn functor(&self, cell: Cell) -> Option<(Symbol, usize)> {
        match cell {
            Cell::Ground(term) => self.terms.as_apply(term).map(|(name, arguments)| (name, arguments.len())),
            Cell::Structure(address) if let Cell::Functor(functor) = self.cells[address] => Some(functor.parts()),
            _ => None,
        }
    }

    /// An argument of a resolved compound term, resolved.
    #[inline]
    pub fn argument(&self, cell: Cell, index: usize) -> Cell {
        match cell {
            Cell::Ground(Term::Compound(id)) => Cell::Ground(self.terms.parts(id).1[index]),
            Cell::Structure(address) => self.at(address + 1 + index),
            _ => unreachable!("only compound terms have arguments"),
        }
    }

    pub fn structure(&mut self, name: Symbol, arguments: &[Cell]) -> Cell {
        if arguments.is_empty() {
            return Cell::Ground(Term::Atom(name));
        }
        let address = self.cells.len();
        self.cells.push(Cell::Functor(Functor::new(name, arguments.len())));
        self.cells.extend_from_slice(arguments);
        Cell::Structure(address)
    }

    pub fn atom(&mut self, name: &str) -> Cell {
        self.compound(name, &[])
    }

    pub fn compound(&mut self, name: &str, arguments: &[Cell]) -> Cell {
        let name = self.terms.symbol(name);
        self.structure(name, arguments)
    }

    pub fn list(&mut self, items: &[Cell], tail: Cell) -> Cell {
        items.iter().rev().fold(tail, |rest, &item| self.structure(Symbol::CONS, &[item, rest]))
    }

    /// The items of a list and what it ends in, all resolved.
    pub fn items(&mut self, list: Cell) -> Evaluation<(Vec<Cell>, Cell)> {
        let mut items = Vec::new();
        let mut rest = self.resolve(list);
        while self.functor(rest) == Some((Symbol::CONS, 2)) {
            if items.len() > Limit::TERM_SIZE {
                return Err(Limit::TermSize.into());
            }
            items.push(self.argument(rest, 0));
            rest = self.argument(rest, 1);
        }
        self.spend(items.len())?;
        Ok((items, rest))
    }

    /// `template` with its variables at `environment`.
    #[inline(always)]
    pub fn build(&mut self, template: Term, environment: usize) -> Cell {
        match template {
            Term::Variable(number) => self.at(environment + number),
            Term::Compound(id) if !self.terms.is_ground(template) => self.build_structure(id, environment),
            _ => Cell::Ground(template),
        }
    }

    fn build_structure(&mut self, mut id: usize, environment: usize) -> Cell {
        let structure = Cell::Structure(self.cells.len());
        // The last argument is built by the loop, so that a long list needs no stack.
        loop {
            let (name, arguments) = self.terms.parts(id);
            let arity = arguments.len();
            let last = arguments[arity - 1];
            self.cells.push(Cell::Functor(Functor::new(name, arity)));
            let first = self.variables(arity);
            for index in 0..arity - 1 {
                self.cells[first + index] = self.build(self.terms.parts(id).1[index], environment);
            }
            let hole = first + arity - 1;
            match last {
                Term::Compound(next) if !self.terms.is_ground(last) => {
                    self.cells[hole] = Cell::Structure(self.cells.len());
                    id = next;
                }
                _ => {
                    self.cells[hole] = self.build(last, environment);
                    return structure;
                }
            }
        }
    }

    /// Unifies `template` with the resolved `cell`, building only what a variable must be bound to.
    #[inline(always)]
    pub fn unify_template(&mut self, template: Term, environment: usize, cell: Cell) -> Evaluation<bool> {
        match template {
            Term::Variable(number) => self.unify(self.at(environment + number), cell),
            Term::Compound(id) if !self.terms.is_ground(template) => self.unify_structure(id, environment, cell),
            _ => self.unify(Cell::Ground(template), cell),
        }
    }

    fn unify_structure(&mut self, mut id: usize, environment: usize, mut cell: Cell) -> Evaluation<bool> {
        loop {
            if let Cell::Reference(address) = cell {
                let built = self.build_structure(id, environment);
                self.bind(address, built);
                return Ok(true);
            }
            let (name, arguments) = self.terms.parts(id);
            let arity = arguments.len();
            let last = arguments[arity - 1];
            if self.functor(cell) != Some((name, arity)) {
                return Ok(false);
            }
            for index in 0..arity - 1 {
                let template = self.terms.parts(id).1[index];
                if !self.unify_template(template, environment, self.argument(cell, index))? {
                    return Ok(false);
                }
            }
            cell = self.argument(cell, arity - 1);
            match last {
                Term::Compound(next) if !self.terms.is_ground(last) => id = next,
                _ => return self.unify_template(last, environment, cell),
            }
        }
    }

    /// Unifies two resolved cells.
    #[inline(always)]
    pub fn unify(&mut self, left: Cell, right: Cell) -> Evaluation<bool> {
        match (left, right) {
            (Cell::Reference(one), Cell::Reference(other)) => {
                self.bind(one.max(other), Cell::Reference(one.min(other)))
            }
            (Cell::Reference(address), value) | (value, Cell::Reference(address)) => self.bind(address, value),
            (Cell::Ground(one), Cell::Ground(other)) => return Ok(one == other),
            _ => return self.unify_arguments(left, right),
        }
        Ok(true)
    }

    fn unify_arguments(&mut self, left: Cell, right: Cell) -> Evaluation<bool> {
        self.pairs.clear();
        self.pairs.push((left, right));
        let mut parts = 0;
        while let Some((left, right)) = self.pairs.pop() {
            let agree = match (self.resolve(left), self.resolve(right)) {
                (left, right) if left == right => true,
                (left @ Cell::Reference(_), right) | (left, right @ Cell::Reference(_)) => self.unify(left, right)?,
                (Cell::Ground(_), Cell::Ground(_)) => false,
                (left, right) if self.functor(left) != self.functor(right) => false,
                (left, right) => {
                    self.push_arguments(left, right);
                    self.visit(&mut parts)?;
                    true
                }
            };
            if !agree {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn push_arguments(&mut self, left: Cell, right: Cell) {
        let arity = self.functor(left).map_or(0, |(_, arity)| arity);
        for index in (0..arity).rev() {
            self.pairs.push((self.argument(left, index), self.argument(right, index)));
        }
    }

    /// The addresses of the unbound variables in `cell`, from left to right.
    pub fn variables_in(&mut self, cell: Cell) -> Evaluation<Vec<usize>> {
        let mut pending = vec![self.resolve(cell)];
        let mut seen = FxHashSet::default();
        let mut variables = Vec::new();
        while let Some(cell) = pending.pop() {
            self.spend(1)?;
            match (cell, self.functor(cell)) {
                (Cell::Reference(address), _) if seen.insert(address) => variables.push(address),
                (Cell::Structure(address), Some((_, arity))) if seen.insert(address) => {
                    pending.extend((0..arity).rev().map(|index| self.argument(cell, index)));
                }
                _ => {}
            }
        }
        Ok(variables)
    }

    /// The name of a resolved atom or compound term, as text, and its arity.
    pub fn signature(&self, cell: Cell) -> Option<(&str, usize)> {
        self.functor(cell).map(|(name, arity)| (self.terms.name(name), arity))
    }

    /// The first item and the rest of a resolved list that is not empty.
    #[inline]
    pub fn split(&self, list: Cell) -> Option<(Cell, Cell)> {
        (self.functor(list) == Some((Symbol::CONS, 2))).then(|| (self.argument(list, 0), self.argument(list, 1)))
    }

    /// The fault of finding the resolved `cell` where something else belongs.
    #[cold]
    pub fn expected(&mut self, expected: impl Into<Cow<'static, str>>, cell: Cell) -> Box<Fault> {
        let expected = expected.into();
        if let Cell::Reference(_) = cell {
            return Fault::Unbound(expected).into();
        }
        match self.store(cell) {
            Ok(culprit) => {
                self.evidence = Evidence::Culprit(culprit);
                Fault::Type { expected, found: self.terms.brief(culprit.0) }.into()
            }
            Err(fault) => fault,
        }
    }
}

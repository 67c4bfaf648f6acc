//! Finds the clauses whose heads may match a call.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::heap::{Cell, Heap};
use super::terms::{Symbol, Term, Terms};

/// With fewer clauses, looking at each is faster than hashing.
const FEWEST_INDEXED: usize = 8;

/// What an argument shows from the outside.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Key {
    Atomic(Term),
    Compound(Symbol, usize),
}

impl Key {
    pub fn of_template(terms: &Terms, term: Term) -> Option<Self> {
        match term {
            Term::Variable(_) => None,
            Term::Compound(id) => Some(Self::Compound(terms.parts(id).0, terms.parts(id).1.len())),
            _ => Some(Self::Atomic(term)),
        }
    }

    #[inline]
    fn of_cell(heap: &Heap, cell: Cell) -> Option<Self> {
        match cell {
            Cell::Ground(term) => Self::of_template(heap.terms, term),
            _ => heap.functor(cell).map(|(name, arity)| Self::Compound(name, arity)),
        }
    }
}

/// A running clause's variables start with the arguments of its call, so a head's variable that
/// first occurs as a whole argument is that argument.
pub struct Clause {
    pub arity: usize,
    /// The other arguments of the head, by position.
    pub patterns: Box<[(usize, Term)]>,
    /// The arguments that are not variables, by position.
    pub keys: Box<[(usize, Key)]>,
    pub further_variables: usize,
    /// Where the body's instructions start; a fact has none.
    pub body: Option<usize>,
    /// What the caller of the compiler knows the clause by.
    pub tag: usize,
}

impl Clause {
    #[inline]
    pub fn may_match(&self, heap: &Heap, arguments: usize) -> bool {
        self.keys
            .iter()
            .all(|&(index, key)| Key::of_cell(heap, heap.at(arguments + index)).is_none_or(|given| given == key))
    }
}

/// The numbers of the clauses that have each key.
type Index = FxHashMap<Key, Vec<usize>>;

#[derive(Default)]
pub struct Predicate {
    pub clauses: Vec<Clause>,
    all: Vec<usize>,
    /// For each argument, built when first needed, unless a head has a variable there.
    by_argument: Vec<OnceCell<Option<Index>>>,
}

impl Predicate {
    pub fn add(&mut self, clause: Clause) {
        self.by_argument.resize_with(clause.arity, OnceCell::new);
        self.all.push(self.clauses.len());
        self.clauses.push(clause);
    }

    pub fn all(&self) -> &[usize] {
        &self.all
    }

    #[inline]
    pub fn candidates(&self, heap: &Heap, arguments: usize) -> &[usize] {
        let mut fewest = self.all();
        for (position, index) in (0..).zip(&self.by_argument) {
            if fewest.len() < FEWEST_INDEXED {
                break;
            }
            if let Some(key) = Key::of_cell(heap, heap.at(arguments + position))
                && let Some(index) = index.get_or_init(|| self.index(position))
            {
                let matching = index.get(&key).map_or(&[][..], Vec::as_slice);
                fewest = if matching.len() < fewest.len() { matching } else { fewest };
            }
        }
        fewest
    }

    fn index(&self, position: usize) -> Option<Index> {
        let mut index = FxHashMap::<_, Vec<_>>::default();
        for (number, clause) in (0..).zip(&self.clauses) {
            index.entry(clause.keys.iter().find(|(keyed, _)| *keyed == position)?.1).or_default().push(number);
        }
        Some(index)
    }
}

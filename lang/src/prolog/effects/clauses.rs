//! The clauses of dynamic predicates. A call sees them as they were when it began.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::prolog::fault::{Evaluation, Fault};
use crate::prolog::heap::{Cell, Heap};
use crate::prolog::library::is_provided;
use crate::prolog::quoted;
use crate::prolog::terms::{Symbol, Term, Terms};

/// `Head :- Body`, and the number of its variables.
type Clause = (Term, usize);

const BYTES_PER_CLAUSE: usize = 64;

/// A clause's key gives its place. Its absolute value tells when it was added.
#[derive(Default)]
struct Table {
    living: BTreeMap<i64, Clause>,
    /// In the order of their erasure, for the calls that began before it.
    erased: Vec<(i64, Clause)>,
}

#[derive(Default)]
pub struct Clauses {
    tables: FxHashMap<(Symbol, usize), Table>,
    added: i64,
}

/// How far a call has come, and what it may see.
#[derive(Clone, Copy)]
struct Cursor {
    key: i64,
    added: i64,
    erased: i64,
}

impl Clauses {
    pub fn has(&self, predicate: (Symbol, usize)) -> bool {
        self.tables.contains_key(&predicate)
    }

    /// Roughly the bytes in use.
    pub fn memory(&self) -> usize {
        BYTES_PER_CLAUSE * self.tables.values().map(|table| table.living.len() + table.erased.len()).sum::<usize>()
    }

    /// For when no call can be taken up again.
    pub fn forget_erased(&mut self) {
        self.tables.values_mut().for_each(|table| table.erased.clear());
    }

    pub fn declare(&mut self, predicate: (Symbol, usize)) {
        self.tables.entry(predicate).or_default();
    }

    pub fn add(&mut self, terms: &Terms, clause: Clause, at_end: bool) {
        let Some((name, arguments)) = terms.as_apply(head_of(terms, clause)) else { return };
        self.added += 1;
        let key = if at_end { self.added } else { -self.added };
        self.tables.entry((name, arguments.len())).or_default().living.insert(key, clause);
    }
}

fn head_of(terms: &Terms, (clause, _): Clause) -> Term {
    terms.as_apply(clause).map_or(clause, |(_, sides)| sides[0])
}

/// The predicate of `head`, which is dynamic from now on.
pub fn changeable(heap: &mut Heap, head: Cell) -> Evaluation<(Symbol, usize)> {
    let Some(predicate @ (symbol, arity)) = heap.functor(head) else { return Err(heap.expected("a clause", head)) };
    if !heap.effects.clauses.has(predicate) {
        let name = heap.terms.name(symbol);
        if heap.effects.fixed.contains(&predicate)
            || is_provided(name, arity)
            || heap.effects.provided.is_some_and(|provided| provided.contains(&(name, arity)))
        {
            return Err(Fault::NotDynamic(format!("{}/{arity}", quoted(name))).into());
        }
        heap.effects.clauses.declare(predicate);
    }
    Ok(predicate)
}

pub fn assert(heap: &mut Heap, mut clause: Cell, at_end: bool) -> Evaluation<bool> {
    if heap.functor(clause) != Some((Symbol::NECK, 2)) {
        clause = heap.structure(Symbol::NECK, &[clause, Cell::Ground(Term::Atom(Symbol::TRUE))]);
    }
    changeable(heap, heap.argument(clause, 0))?;
    let clause = heap.store(clause)?;
    heap.effects.clauses.add(heap.terms, clause, at_end);
    Ok(true)
}

/// The cursor at the next clause whose head may match, as a term; `[]` if there is none.
fn advance(heap: &mut Heap, head: Cell, cursor: Cursor) -> Evaluation<Cell> {
    let Some((predicate, table)) =
        heap.functor(head).and_then(|predicate| Some((predicate, heap.effects.clauses.tables.get(&predicate)?)))
    else {
        return Ok(Cell::NIL);
    };
    let given: Vec<_> = (0..predicate.1).map(|index| heap.argument(head, index)).collect();
    let mut looked_at = 0;
    let mut fits = |key: i64, clause: Clause| {
        looked_at += 1;
        let parameters = heap.terms.as_apply(head_of(heap.terms, clause)).map_or(&[][..], |(_, arguments)| arguments);
        let clashes = |(&given, &parameter): (&Cell, &Term)| {
            matches!(given, Cell::Ground(given) if given != parameter) && heap.terms.is_ground(parameter)
        };
        key > cursor.key && key.abs() <= cursor.added && !given.iter().zip(parameters).any(clashes)
    };
    let living = table
        .living
        .range(cursor.key + 1..)
        .map(|(&key, &clause)| (key, clause))
        .find(|&(key, clause)| fits(key, clause));
    let erased = table.erased[cursor.erased as usize..].iter().copied().filter(|&(key, clause)| fits(key, clause));
    let next = erased.chain(living).min_by_key(|&(key, _)| key);
    heap.spend(looked_at)?;
    let Some((key, clause)) = next else { return Ok(Cell::NIL) };
    let [key, added, erased] = [key, cursor.added, cursor.erased].map(Cell::integer);
    let clause = heap.load(clause);
    Ok(heap.structure(Symbol::BRACES, &[key, added, erased, clause]))
}

fn integer_at(heap: &Heap, cursor: Cell, index: usize) -> i64 {
    let Cell::Ground(Term::Integer(number)) = heap.argument(cursor, index) else {
        unreachable!("only `advance` makes cursors")
    };
    number
}

/// `'$first_clause'(Head, Cursor)` fails if no clause may match.
pub fn first(heap: &mut Heap, a: &[Cell]) -> Evaluation<bool> {
    let Some(predicate) = heap.functor(a[0]) else { return Err(heap.expected("a clause", a[0])) };
    let Clauses { tables, added } = &heap.effects.clauses;
    let erased = tables.get(&predicate).map_or(0, |table| table.erased.len() as i64);
    let cursor = advance(heap, a[0], Cursor { key: i64::MIN, added: *added, erased })?;
    Ok(cursor != Cell::NIL && heap.unify(cursor, a[1])?)
}

/// `'$clause_at'(Head, Cursor, Clause, NextCursor)`
pub fn at(heap: &mut Heap, a: &[Cell]) -> Evaluation<bool> {
    let [key, added, erased] = [0, 1, 2].map(|index| integer_at(heap, a[1], index));
    let next = advance(heap, a[0], Cursor { key, added, erased })?;
    Ok(heap.unify(heap.argument(a[1], 3), a[2])? && heap.unify(next, a[3])?)
}

/// `'$erase'(Head, Cursor)` fails if the clause is gone already.
pub fn erase(heap: &mut Heap, a: &[Cell]) -> Evaluation<bool> {
    let predicate = changeable(heap, a[0])?;
    let key = integer_at(heap, a[1], 0);
    let table = heap.effects.clauses.tables.entry(predicate).or_default();
    Ok(table.living.remove(&key).map(|clause| table.erased.push((key, clause))).is_some())
}

//! The library predicates that are written in Rust. Each has at most one solution.

use std::cmp::Ordering;

use super::fault::{Evaluation, Fault};
use super::heap::{Cell, Heap};
use super::terms::{Symbol, Term};

/// Takes resolved arguments.
pub type Builtin = fn(&mut Heap, &[Cell]) -> Evaluation<bool>;

pub const MOST_ARGUMENTS: usize = 4;

pub const BUILTINS: &[(&str, usize, Builtin)] = &[
    ("$expected", 2, |heap, a| {
        let wanted = heap.signature(a[0]).unwrap_or_default().0.to_owned();
        Err(heap.expected(wanted, a[1]))
    }),
    ("==", 2, |heap, a| Ok(heap.compare(a[0], a[1])?.is_eq())),
    ("\\==", 2, differ),
    ("neq", 2, differ),
    ("diff", 2, differ),
    ("@<", 2, |heap, a| Ok(heap.compare(a[0], a[1])?.is_lt())),
    ("@>", 2, |heap, a| Ok(heap.compare(a[0], a[1])?.is_gt())),
    ("@=<", 2, |heap, a| Ok(heap.compare(a[0], a[1])?.is_le())),
    ("@>=", 2, |heap, a| Ok(heap.compare(a[0], a[1])?.is_ge())),
    ("compare", 3, compare),
    ("var", 1, |_, a| Ok(matches!(a[0], Cell::Reference(_)))),
    ("nonvar", 1, |_, a| Ok(!matches!(a[0], Cell::Reference(_)))),
    ("atom", 1, |_, a| Ok(matches!(a[0], Cell::Ground(Term::Atom(_))))),
    ("integer", 1, |_, a| Ok(matches!(a[0], Cell::Ground(Term::Integer(_))))),
    ("float", 1, |_, a| Ok(matches!(a[0], Cell::Ground(Term::Float(_))))),
    ("compound", 1, |_, a| Ok(matches!(a[0], Cell::Structure(_) | Cell::Ground(Term::Compound(_))))),
    ("ground", 1, |heap, a| Ok(heap.store(a[0])?.1 == 0)),
    ("functor", 3, functor),
    ("=..", 2, univ),
    ("copy_term", 2, |heap, a| {
        let stored = heap.store(a[0])?;
        let copy = heap.load(stored);
        heap.unify(copy, a[1])
    }),
    ("$variants", 2, |heap, a| Ok(heap.store(a[0])? == heap.store(a[1])?)),
    ("term_variables", 2, term_variables),
    ("sort", 4, sort),
    ("$skip_list", 3, |heap, a| {
        let (items, tail) = heap.items(a[0])?;
        Ok(heap.unify(Cell::integer(items.len() as i64), a[1])? && heap.unify(tail, heap.resolve(a[2]))?)
    }),
    ("throw", 1, super::exceptions::throw),
    ("$unbound", 0, |_, _| Err(Fault::Unbound("a value".into()).into())),
];

fn differ(heap: &mut Heap, a: &[Cell]) -> Evaluation<bool> {
    match (a[0], a[1]) {
        (Cell::Ground(left), Cell::Ground(right)) => Ok(left != right),
        (left, right) => Ok(heap.compare(left, right)?.is_ne()),
    }
}

fn compare(heap: &mut Heap, a: &[Cell]) -> Evaluation<bool> {
    let order = match heap.compare(a[1], a[2])? {
        Ordering::Less => Symbol::LESS,
        Ordering::Equal => Symbol::EQUAL,
        Ordering::Greater => Symbol::GREATER,
    };
    heap.unify(Cell::Ground(Term::Atom(order)), a[0])
}

pub fn natural(heap: &mut Heap, cell: Cell) -> Evaluation<usize> {
    let number = if let Cell::Ground(Term::Integer(number)) = cell { number.try_into().ok() } else { None };
    number.ok_or_else(|| heap.expected("a natural number", cell))
}

pub fn proper_list(heap: &mut Heap, list: Cell) -> Evaluation<Vec<Cell>> {
    match heap.items(list)? {
        (items, Cell::NIL) => Ok(items),
        (_, tail) => Err(heap.expected("a list", tail)),
    }
}

fn construct(heap: &mut Heap, name: Cell, arguments: &[Cell]) -> Evaluation<Cell> {
    match name {
        Cell::Ground(Term::Atom(name)) => Ok(heap.structure(name, arguments)),
        Cell::Ground(Term::Integer(_) | Term::Float(_)) if arguments.is_empty() => Ok(name),
        _ => Err(heap.expected("a name", name)),
    }
}

/// The name, or the number itself, and the arity.
fn outermost(heap: &Heap, cell: Cell) -> (Cell, usize) {
    heap.functor(cell).map_or((cell, 0), |(name, arity)| (Cell::Ground(Term::Atom(name)), arity))
}

fn functor(heap: &mut Heap, a: &[Cell]) -> Evaluation<bool> {
    if let Cell::Reference(_) = a[0] {
        let arity = natural(heap, a[2])?;
        heap.check_budget(arity.saturating_mul(3))?;
        let first = heap.variables(arity);
        let term = construct(heap, a[1], &(first..first + arity).map(Cell::Reference).collect::<Vec<_>>())?;
        return heap.unify(a[0], term);
    }
    let (name, arity) = outermost(heap, a[0]);
    Ok(heap.unify(name, a[1])? && heap.unify(Cell::integer(arity as i64), heap.resolve(a[2]))?)
}

fn univ(heap: &mut Heap, a: &[Cell]) -> Evaluation<bool> {
    if let Cell::Reference(_) = a[0] {
        let parts = proper_list(heap, a[1])?;
        let Some((&name, arguments)) = parts.split_first() else {
            return Err(heap.expected("a list that starts with a name", a[1]));
        };
        let term = construct(heap, name, arguments)?;
        return heap.unify(a[0], term);
    }
    let (name, arity) = outermost(heap, a[0]);
    heap.spend(arity)?;
    let parts: Vec<_> = std::iter::once(name).chain((0..arity).map(|index| heap.argument(a[0], index))).collect();
    let list = heap.list(&parts, Cell::NIL);
    heap.unify(list, a[1])
}

fn term_variables(heap: &mut Heap, a: &[Cell]) -> Evaluation<bool> {
    let variables: Vec<_> = heap.variables_in(a[0])?.into_iter().map(Cell::Reference).collect();
    let list = heap.list(&variables, Cell::NIL);
    heap.unify(list, a[1])
}

/// `sort(Key, Order, List, Sorted)`, on which the other sorting predicates rest.
fn sort(heap: &mut Heap, a: &[Cell]) -> Evaluation<bool> {
    let key = natural(heap, a[0])?;
    let (descending, distinct) = match heap.functor(a[1]).map(|(name, _)| heap.terms.name(name)) {
        Some("@<") => (false, true),
        Some("@=<") => (false, false),
        Some("@>") => (true, true),
        Some("@>=") => (true, false),
        _ => return Err(heap.expected("one of @< @=< @> @>=", a[1])),
    };
    let mut keyed = Vec::new();
    for item in proper_list(heap, a[2])? {
        if outermost(heap, item).1 < key {
            return Err(heap.expected("a term with that key", item));
        }
        let key = key.checked_sub(1).map_or(item, |index| heap.argument(item, index));
        // Proves the key finite, so that the comparisons below end without counting their steps.
        heap.store(key)?;
        keyed.push((key, item));
    }
    let mut order = |left, right| heap.compare_unbounded(left, right);
    keyed.sort_by(|&(left, _), &(right, _)| if descending { order(right, left) } else { order(left, right) });
    keyed.dedup_by(|&mut (later, _), &mut (earlier, _)| distinct && order(later, earlier).is_eq());
    let sorted = heap.list(&keyed.iter().map(|&(_, item)| item).collect::<Vec<_>>(), Cell::NIL);
    heap.unify(sorted, a[3])
}

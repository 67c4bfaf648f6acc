//! The predicates of the FLUX kernel that are written in Rust; `kernel.pl` has the others.

use super::disjunction::Disjunction;
use super::state::{Fact, Rule};
use super::steps;
use crate::prolog::extension::{Builtin, Cell, Evaluation, Formula, Heap, Match, proper_list};

pub const BUILTINS: &[(&str, usize, Builtin)] = &[
    ("not_holds", 2, |heap, a| heap.learn(Fact::Absent(a[0]), a[1])),
    ("not_holds_all", 2, |heap, a| {
        let schema = heap.schema(a[0], true)?;
        heap.learn(Fact::Absent(schema), a[1])
    }),
    ("or_holds", 2, or_holds),
    ("duplicate_free", 1, |heap, a| {
        let (listed, end) = heap.state(a[0])?;
        heap.impose_rule(Rule::DuplicateFree, &listed, end)
    }),
    ("cancel", 3, |heap, a| {
        let state = heap.cancel(a[0], a[1], false)?;
        heap.unify(state, a[2])
    }),
    // Cancels the fluent and makes it false. That is an effect, so it is no lesson.
    ("$falsify", 3, |heap, a| {
        let state = heap.cancel(a[0], a[1], true)?;
        Ok(heap.impose(Fact::Absent(a[0]), state)? && heap.unify(state, heap.resolve(a[2]))?)
    }),
    ("$candidates", 3, candidates),
    ("$remove", 3, remove),
    // The paper's inequalities of fluents (Figure 2).
    ("neq", 2, |heap, a| heap.post(Formula::Distinct(a[0], a[1]))),
    ("neq_all", 2, |heap, a| {
        let schema = heap.schema(a[0], true)?;
        heap.post(Formula::Distinct(schema, a[1]))
    }),
    ("$performed", 4, steps::performed),
    ("$refused", 1, steps::refused),
    ("$updated", 3, steps::updated),
];

/// A part `eq(Xs, Ys)` with two lists is no fluent, but says that they are equal (Figure 3).
fn or_holds(heap: &mut Heap, a: &[Cell]) -> Evaluation<bool> {
    let mut disjunction = Disjunction::default();
    for part in proper_list(heap, a[0])? {
        let is_list = |index| matches!(heap.signature(heap.argument(part, index)), Some(("[]", 0) | ("[|]", 2)));
        if heap.signature(part) != Some(("eq", 2)) || !(is_list(0) && is_list(1)) {
            disjunction.fluents.push(part);
            continue;
        }
        let [left, right] = [0, 1].map(|side| heap.argument(part, side));
        let left = heap.with_variables_for_expressions(left)?;
        let right = heap.with_variables_for_expressions(right)?;
        let Some(sides) = left.zip(right) else { return Ok(false) };
        disjunction.equations.push(sides);
    }
    heap.learn(Fact::OneOf(disjunction.into()), a[1])
}

/// `'$candidates'(F, Z, Rest)`: the state from its first fluent that may be `F`, or else its tail if that may have `F`.
fn candidates(heap: &mut Heap, a: &[Cell]) -> Evaluation<bool> {
    let mut rest = a[1];
    while let Some((first, further)) = heap.split(rest) {
        if heap.matches(a[0], first)? != Match::Never {
            return heap.unify(rest, a[2]);
        }
        heap.spend(1)?;
        rest = further;
    }
    match (rest, heap.tail_of(rest)) {
        (Cell::NIL, _) => Ok(false),
        (_, Some(tail)) if heap.lacks(tail, a[0])? => Ok(false),
        (Cell::Reference(_), _) => heap.unify(rest, a[2]),
        _ => Err(heap.expected("a state", a[1])),
    }
}

/// `'$remove'(F, Z, Rest)`: the state lists `F` itself.
fn remove(heap: &mut Heap, a: &[Cell]) -> Evaluation<bool> {
    let mut before = 0;
    let mut rest = a[1];
    while let Some((first, further)) = heap.split(rest) {
        if heap.matches(a[0], first)? == Match::Always {
            let cells = std::iter::successors(heap.split(a[1]), |&(_, rest)| heap.split(rest));
            let earlier: Vec<_> = cells.take(before).map(|(fluent, _)| fluent).collect();
            let state = heap.list(&earlier, further);
            return heap.unify(state, a[2]);
        }
        heap.spend(1)?;
        before += 1;
        rest = further;
    }
    Ok(false)
}

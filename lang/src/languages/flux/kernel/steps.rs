//! The record of the actions that `execute/3` performed.

use super::Knowledge;
use crate::prolog::Symbol;
use crate::prolog::extension::{Cell, Evaluation, Heap, Names, natural, proper_list};

#[derive(Clone, Debug)]
pub struct Step {
    /// From 1.
    pub number: usize,
    pub action: String,
    pub percepts: Vec<String>,
    /// What became known besides the effects. Absent if `state_update` failed.
    pub taught: Option<Knowledge>,
}

/// Beyond these, each step takes the place of the one before.
const MOST_STEPS: usize = 100_000;

fn is_ground(heap: &mut Heap, fluent: Cell) -> Evaluation<bool> {
    let arity = heap.functor(fluent).map(|(_, arity)| arity);
    let is_flat =
        arity.is_some_and(|arity| (0..arity).all(|index| matches!(heap.argument(fluent, index), Cell::Ground(_))));
    Ok(is_flat || heap.variables_in(fluent)?.is_empty())
}

/// `'$performed'(Action, Percepts, Z1, Step)`, where the step is a term for [`updated`].
pub fn performed(heap: &mut Heap, a: &[Cell]) -> Evaluation<bool> {
    let names = &mut heap.query_names();
    let percepts = proper_list(heap, a[1]).unwrap_or_else(|_| vec![a[1]]);
    let mut open = Vec::new();
    if !percepts.is_empty() {
        for fluent in heap.items(a[2])?.0 {
            open.extend((!is_ground(heap, fluent)?).then_some(fluent));
        }
    }
    // The unknowns of the state get their numbers before those that the action brings in.
    open.iter().try_for_each(|&fluent| heap.number_variables(fluent))?;
    let action = heap.text(a[0], true, names)?;
    let percepts: Vec<_> =
        percepts.into_iter().map(|percept| heap.text(percept, true, names)).collect::<Evaluation<_>>()?;
    heap.keep_names(names);
    let steps = &mut heap.kernel_mut().steps;
    let number = steps.last().map_or(1, |last| last.number + 1);
    steps.truncate(MOST_STEPS - 1);
    steps.push(Step { number, action, percepts, taught: None });
    let [index, lessons] = [steps.len() - 1, heap.lesson_count()].map(|count| Cell::integer(count as i64));
    let open = heap.list(&open, Cell::NIL);
    let step = heap.structure(Symbol::BRACES, &[index, lessons, open]);
    heap.unify(step, a[3])
}

/// `'$refused'(Action)`
pub fn refused(heap: &mut Heap, a: &[Cell]) -> Evaluation<bool> {
    let action = heap.text(a[0], false, &mut Names::new())?;
    heap.kernel_mut().refused = Some(action);
    Ok(true)
}

/// `'$updated'(Step, Z1, Z2)`
pub fn updated(heap: &mut Heap, a: &[Cell]) -> Evaluation<bool> {
    let index = natural(heap, heap.argument(a[0], 0))?;
    let lessons = natural(heap, heap.argument(a[0], 1))?;
    // A percept may also fix the arguments of a fluent, or of the one that took its place.
    let open = proper_list(heap, heap.argument(a[0], 2))?;
    let mut fixed = Vec::new();
    if !open.is_empty() {
        let before = heap.items(a[1])?.0;
        let after = heap.items(a[2])?.0;
        for &fluent in &after {
            let replaces = |&old: &Cell| heap.functor(old) == heap.functor(fluent) && !after.contains(&old);
            let was_open = open.contains(&fluent) || (open.iter().any(replaces) && !before.contains(&fluent));
            fixed.extend((was_open && is_ground(heap, fluent)?).then_some(fluent));
        }
    }
    let names = &mut heap.query_names();
    let taught = heap.lessons(lessons, fixed, [a[1], a[2]], names)?;
    heap.kernel_mut().steps[index].taught = Some(taught);
    heap.keep_names(names);
    Ok(true)
}

//! What the kernel keeps during a run, and how backtracking and the garbage collector deal with it.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::disjunction::Disjunction;
use super::state::{Fact, Rule, Tail};
use super::steps::Step;
use crate::prolog::extension::{Cell, Evaluation, Heap, MapCell, Solver, map_address, map_keys};

#[derive(Default)]
pub struct Store {
    /// A tail is known by its position here.
    pub(super) tails: Vec<Tail>,
    /// By the address of its variable.
    pub(super) tail_of: FxHashMap<usize, usize>,
    /// What was found out about states, oldest first.
    pub(super) lessons: Vec<Fact>,
    changes: Vec<Change>,
    /// The actions performed. Backtracking leaves them.
    pub steps: Vec<Step>,
    /// The last action that `perform` did not take. Backtracking leaves it.
    pub refused: Option<String>,
}

/// What backtracking undoes.
pub(super) enum Change {
    NewTail,
    BecameTail { address: usize },
    Moved { tail: usize, from: Option<usize> },
    NewAbsent { tail: usize },
    NewRule { tail: usize },
    ReplacedRule { tail: usize, index: usize, old: Rule },
    NewDisjunction { tail: usize },
    RemovedDisjunction { tail: usize, index: usize, old: Rc<Disjunction> },
    NewLesson,
}

impl Solver for Store {
    fn follow_binding(heap: &mut Heap, address: usize, value: Cell) -> Evaluation<bool> {
        heap.tail_of(Cell::Reference(address)).map_or(Ok(true), |tail| heap.follow_tail(tail, value))
    }

    fn revise(heap: &mut Heap, tail: usize) -> Evaluation<bool> {
        heap.revise_disjunctions(tail)
    }

    fn undo_latest(&mut self) {
        match self.changes.pop().expect("the trail has one mark for each change") {
            Change::NewTail => _ = self.tails.pop(),
            Change::BecameTail { address } => _ = self.tail_of.remove(&address),
            Change::Moved { tail, from } => self.tails[tail].variable = from,
            Change::NewAbsent { tail } => _ = self.tails[tail].absent.pop(),
            Change::NewRule { tail } => _ = self.tails[tail].rules.pop(),
            Change::ReplacedRule { tail, index, old } => self.tails[tail].rules[index] = old,
            Change::NewDisjunction { tail } => _ = self.tails[tail].disjunctions.pop(),
            Change::RemovedDisjunction { tail, index, old } => self.tails[tail].disjunctions.insert(index, old),
            Change::NewLesson => _ = self.lessons.pop(),
        }
    }

    fn map_cells(&mut self, map: MapCell) {
        map_keys(&mut self.tail_of, map);
        for tail in &mut self.tails {
            tail.variable = tail.variable.map(|address| map_address(address, map));
            tail.rules.iter_mut().for_each(|rule| map_rule(rule, map));
            tail.disjunctions.iter_mut().for_each(|disjunction| map_disjunction(disjunction, map));
        }
        for lesson in &mut self.lessons {
            match lesson {
                Fact::Absent(fluent) => *fluent = map(*fluent),
                Fact::OneOf(disjunction) => map_disjunction(disjunction, map),
            }
        }
        for change in &mut self.changes {
            match change {
                Change::BecameTail { address } | Change::Moved { from: Some(address), .. } => {
                    *address = map_address(*address, map);
                }
                Change::ReplacedRule { old, .. } => map_rule(old, map),
                Change::RemovedDisjunction { old, .. } => map_disjunction(old, map),
                Change::Moved { from: None, .. }
                | Change::NewTail
                | Change::NewAbsent { .. }
                | Change::NewRule { .. }
                | Change::NewDisjunction { .. }
                | Change::NewLesson => {}
            }
        }
    }

    fn awaited_variables(&self) -> Vec<usize> {
        self.tail_of.keys().copied().collect()
    }
}

fn map_rule(rule: &mut Rule, map: MapCell) {
    match rule {
        Rule::Absent(fluent) => *fluent = map(*fluent),
        Rule::DuplicateFree => {}
        Rule::Within(fluents) => *fluents = fluents.iter().map(|&fluent| map(fluent)).collect(),
        Rule::Persists { except, later } => {
            *except = except.iter().map(|&schema| map(schema)).collect();
            *later = map(*later);
        }
    }
}

fn map_disjunction(shared: &mut Rc<Disjunction>, map: MapCell) {
    let Disjunction { fluents, equations } = Rc::make_mut(shared);
    let sides = equations.iter_mut().flat_map(|(left, right)| [left, right]);
    fluents.iter_mut().chain(sides).for_each(|cell| *cell = map(*cell));
}

impl Heap<'_> {
    #[inline]
    pub(super) fn kernel(&self) -> &Store {
        self.solver()
    }

    #[inline]
    pub(super) fn kernel_mut(&mut self) -> &mut Store {
        self.solver_mut()
    }

    /// Makes a change to the store, which backtracking undoes by what `make` gives.
    #[inline]
    pub(super) fn change(&mut self, make: impl FnOnce(&mut Store) -> Change) {
        let store = self.kernel_mut();
        let change = make(store);
        store.changes.push(change);
        self.trail_change();
    }
}

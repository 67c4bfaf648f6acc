//! Constraints on variables: FLUX's state constraints and finite domains. They are woken when a
//! variable is bound or narrowed, and undone on backtracking.
//!
//! The solver is sound and incomplete: it fails only where there is no solution. Numbers of rules,
//! figures and propositions refer to Thielscher, "Reasoning about Actions with CHRs and Finite
//! Domain Constraints".

mod cancellation;
mod disjunction;
mod domain;
mod formula;
mod kernel;
mod knowledge;
mod linear;
mod matching;
mod naming;
mod reading;
mod relocation;
mod state;

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::fault::{Evaluation, Limit};
use super::heap::{CONSTRAINT_CHANGE, Cell, Heap};
use disjunction::Disjunction;
use domain::Domain;
use formula::Formula;
pub use kernel::{BUILTINS, DIF};
pub use knowledge::Knowledge;
pub use naming::{Names, ShownVariables};
use state::{Fact, Rule, Tail};

/// What to look at again when a variable changes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Watcher {
    Formula(usize),
    Disjunctions(usize),
}

enum Task {
    Bound(usize),
    Revise(Watcher),
    /// Carries a fact over to a later state.
    Carry(Fact, Cell),
}

/// What to do on backtracking. The first number is the address of a variable, or the number of a tail.
enum Change {
    Domain(usize, Option<Rc<Domain>>),
    Watched(usize),
    BecameTail(usize),
    NewFormula,
    Entailed(usize, Rc<Formula>),
    NewTail,
    Moved(usize, Option<usize>),
    NewAbsent(usize),
    NewRule(usize),
    Rule(usize, usize, Rule),
    NewDisjunction(usize),
    RemovedDisjunction(usize, usize, Rc<Disjunction>),
    NewLesson,
}

#[derive(Default)]
pub struct Constraints {
    /// By address, whether a variable may have a constraint. Backtracking leaves it set.
    is_constrained: Vec<bool>,
    domains: FxHashMap<usize, Rc<Domain>>,
    watchers: FxHashMap<usize, Vec<Watcher>>,
    tail_of: FxHashMap<usize, usize>,
    /// Nothing in place of one that is entailed.
    formulas: Vec<Option<Rc<Formula>>>,
    tails: Vec<Tail>,
    /// What was found out about states, oldest first.
    lessons: Vec<Fact>,
    agenda: VecDeque<Task>,
    /// Whether one case of a disjunction is being tried out.
    is_probing: bool,
    changes: Vec<Change>,
}

impl Constraints {
    #[inline(always)]
    pub fn notice_binding(&mut self, address: usize) {
        if address < self.is_constrained.len() {
            self.wake(address);
        }
    }

    #[cold]
    fn wake(&mut self, address: usize) {
        if self.is_constrained[address] {
            self.agenda.push_back(Task::Bound(address));
        }
    }

    #[inline(always)]
    pub fn has_work(&self) -> bool {
        !self.agenda.is_empty()
    }

    /// After a fault, which may have come in the middle of anything.
    pub fn abandon_work(&mut self) {
        self.agenda.clear();
        self.is_probing = false;
    }

    #[inline]
    pub fn is_watched(&self, address: usize) -> bool {
        address < self.is_constrained.len() && !self.watchers_of(address).is_empty()
    }

    /// Roughly the bytes in use: a change stands for about as much again in the tables.
    pub fn memory(&self) -> usize {
        2 * size_of::<Change>() * self.changes.len() + size_of::<Task>() * self.agenda.len()
    }

    fn mark(&mut self, address: usize) {
        if self.is_constrained.len() <= address {
            self.is_constrained.resize(address + 1, false);
        }
        self.is_constrained[address] = true;
    }

    fn watchers_of(&self, address: usize) -> &[Watcher] {
        self.watchers.get(&address).map_or(&[], Vec::as_slice)
    }

    fn alert(&mut self, address: usize) {
        self.agenda.extend(self.watchers.get(&address).into_iter().flatten().map(|&watcher| Task::Revise(watcher)));
    }

    #[cold]
    pub fn undo_latest(&mut self) {
        match self.changes.pop().expect("the trail has one mark for each change") {
            Change::Domain(address, Some(domain)) => _ = self.domains.insert(address, domain),
            Change::Domain(address, None) => _ = self.domains.remove(&address),
            Change::Watched(address) => _ = self.watchers.get_mut(&address).and_then(Vec::pop),
            Change::BecameTail(address) => _ = self.tail_of.remove(&address),
            Change::NewFormula => _ = self.formulas.pop(),
            Change::Entailed(number, formula) => self.formulas[number] = Some(formula),
            Change::NewTail => _ = self.tails.pop(),
            Change::Moved(tail, variable) => self.tails[tail].variable = variable,
            Change::NewAbsent(tail) => _ = self.tails[tail].absent.pop(),
            Change::NewRule(tail) => _ = self.tails[tail].rules.pop(),
            Change::Rule(tail, index, rule) => self.tails[tail].rules[index] = rule,
            Change::NewDisjunction(tail) => _ = self.tails[tail].disjunctions.pop(),
            Change::RemovedDisjunction(tail, index, removed) => self.tails[tail].disjunctions.insert(index, removed),
            Change::NewLesson => _ = self.lessons.pop(),
        }
    }
}

impl Heap<'_> {
    fn record(&mut self, change: Change) {
        self.constraints.changes.push(change);
        self.trail.push(CONSTRAINT_CHANGE);
    }

    /// Works off all that bindings have woken, unless the branch is not `alive`. Tells whether it still is.
    #[cold]
    pub fn settle(&mut self, mut alive: bool) -> Evaluation<bool> {
        let mut tasks = 0;
        while alive && let Some(task) = self.constraints.agenda.pop_front() {
            self.spend(1)?;
            tasks += 1;
            if tasks > Limit::REVISIONS {
                return Err(Limit::Revisions.into());
            }
            alive = match task {
                Task::Bound(address) => self.follow_binding(address)?,
                Task::Revise(Watcher::Formula(number)) => self.revise_formula(number)?,
                Task::Revise(Watcher::Disjunctions(tail)) => self.revise_disjunctions(tail)?,
                Task::Carry(fact, state) => self.impose(fact, state)?,
            };
        }
        self.constraints.agenda.clear();
        Ok(alive)
    }

    fn follow_binding(&mut self, address: usize) -> Evaluation<bool> {
        let value = self.at(address);
        // It was unified with itself.
        if value == Cell::Reference(address) {
            return Ok(true);
        }
        let watchers = self.constraints.watchers_of(address).to_vec();
        if !watchers.is_empty() {
            for variable in self.variables_in(value)? {
                watchers.iter().for_each(|&watcher| self.watch_variable(variable, watcher));
            }
            self.constraints.alert(address);
        }
        if let Some(domain) = self.constraints.domains.get(&address).cloned()
            && !self.narrow(value, &domain)?
        {
            return Ok(false);
        }
        self.constraints.tail_of.get(&address).copied().map_or(Ok(true), |tail| self.follow_tail(tail, value))
    }

    fn watch(&mut self, term: Cell, watcher: Watcher) -> Evaluation<()> {
        self.variables_in(term)?.into_iter().for_each(|variable| self.watch_variable(variable, watcher));
        Ok(())
    }

    fn watch_variable(&mut self, address: usize, watcher: Watcher) {
        let watchers = self.constraints.watchers.entry(address).or_default();
        // Many formulas may watch one variable, but only a few tails.
        let is_new = match watcher {
            Watcher::Formula(_) => watchers.last() != Some(&watcher),
            Watcher::Disjunctions(_) => !watchers.contains(&watcher),
        };
        if is_new {
            watchers.push(watcher);
            self.constraints.mark(address);
            self.record(Change::Watched(address));
        }
    }

    /// Whether the constraints bear what `act` does, which is then undone.
    fn is_possible(&mut self, act: impl FnOnce(&mut Self) -> Evaluation<bool>) -> Evaluation<bool> {
        let (trail, cells) = (self.trail.len(), self.cells.len());
        let protected = std::mem::replace(&mut self.protected, cells);
        let agenda = std::mem::take(&mut self.constraints.agenda);
        let alive = act(self)?;
        let alive = self.settle(alive)?;
        self.undo(trail, cells);
        (self.protected, self.constraints.agenda) = (protected, agenda);
        Ok(alive)
    }
}

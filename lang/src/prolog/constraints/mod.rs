//! Constraints on variables: `dif/2`, finite domains, and those of a [`Solver`]. They are woken when a variable is bound
//! or narrowed, and undone on backtracking.
//!
//! Propagation is sound and incomplete: it fails only where there is no solution.

mod builtins;
mod formula;
mod linear;
mod matching;
mod reading;
mod relocation;
mod residue;
mod solver;
mod value_set;

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::fault::{Evaluation, Limit};
use super::heap::{CONSTRAINT_CHANGE, Cell, Heap};
pub use builtins::{BUILTINS, DIF};
pub use formula::Formula;
pub use matching::Match;
use solver::Attached;
pub use solver::Solver;
use value_set::ValueSet;

/// Roughly what a change takes, with its entries in the tables.
const BYTES_PER_CHANGE: usize = 96;

/// What to look at again when a variable changes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Watcher {
    Formula(usize),
    /// What the [`Solver`] knows by this key.
    Solver(usize),
}

type Work = Box<dyn FnOnce(&mut Heap) -> Evaluation<bool>>;

enum Task {
    Bound(usize),
    Revise(Watcher),
    Deferred(Work),
}

/// What to do on backtracking.
enum Change {
    /// The variable at this address had this domain, if any.
    Domain(usize, Option<Rc<ValueSet>>),
    /// The variable at this address got a watcher.
    Watched(usize),
    NewFormula,
    /// The formula of this number was dropped.
    Entailed(usize, Rc<Formula>),
    /// The [`Solver`] knows what it was.
    OfSolver,
}

#[derive(Default)]
pub struct Constraints {
    /// By address, whether a variable may have a constraint. Backtracking leaves it set.
    is_constrained: Vec<bool>,
    domains: FxHashMap<usize, Rc<ValueSet>>,
    watchers: FxHashMap<usize, Vec<Watcher>>,
    /// Nothing in place of one that is entailed.
    formulas: Vec<Option<Rc<Formula>>>,
    solver: Option<Attached>,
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

    /// Roughly the bytes in use.
    pub fn memory(&self) -> usize {
        BYTES_PER_CHANGE * self.changes.len() + size_of::<Task>() * self.agenda.len()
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
            Change::NewFormula => _ = self.formulas.pop(),
            Change::Entailed(number, formula) => self.formulas[number] = Some(formula),
            Change::OfSolver => self.attached_mut().solver.undo_latest(),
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
                Task::Revise(Watcher::Solver(key)) => (self.constraints.attached().revise)(self, key)?,
                Task::Deferred(work) => work(self)?,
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
        match &self.constraints.solver {
            Some(attached) => (attached.follow_binding)(self, address, value),
            None => Ok(true),
        }
    }

    fn watch_variable(&mut self, address: usize, watcher: Watcher) {
        let watchers = self.constraints.watchers.entry(address).or_default();
        // Many formulas may watch one variable, but only a few of a solver's keys.
        let is_new = match watcher {
            Watcher::Formula(_) => watchers.last() != Some(&watcher),
            Watcher::Solver(_) => !watchers.contains(&watcher),
        };
        if is_new {
            watchers.push(watcher);
            self.constraints.mark(address);
            self.record(Change::Watched(address));
        }
    }

    /// Whether the constraints bear what `act` does, which is then undone.
    pub fn is_possible(&mut self, act: impl FnOnce(&mut Self) -> Evaluation<bool>) -> Evaluation<bool> {
        let trail = self.trail.len();
        let cells = self.cells.len();
        let protected = std::mem::replace(&mut self.protected, cells);
        let agenda = std::mem::take(&mut self.constraints.agenda);
        let alive = act(self)?;
        let alive = self.settle(alive)?;
        self.undo(trail, cells);
        self.protected = protected;
        self.constraints.agenda = agenda;
        Ok(alive)
    }
}

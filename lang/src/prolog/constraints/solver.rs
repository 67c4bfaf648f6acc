//! How a language adds constraints of its own kind. They share the agenda and the trail with the others.

use std::any::Any;

use super::{Change, Constraints, Task, Watcher};
use crate::prolog::collector::MapCell;
use crate::prolog::fault::Evaluation;
use crate::prolog::heap::{Cell, Heap};

const ATTACHED: &str = "only the predicates of a solver's library reach it, and a run attaches it with them";

/// A store of constraints. It lives in the heap, where its predicates find it with [`Heap::solver`].
/// The functions that propagate tell whether the branch is still alive.
pub trait Solver: Any {
    /// The variable at `address` has got `value`. It is told at least of those given to [`Heap::report_binding`].
    fn follow_binding(heap: &mut Heap, address: usize, value: Cell) -> Evaluation<bool>
    where
        Self: Sized;

    /// Looks again at what it knows by `key`; see [`Heap::revise_on_change`] and [`Heap::revise_later`].
    fn revise(heap: &mut Heap, key: usize) -> Evaluation<bool>
    where
        Self: Sized;

    /// Takes back the latest change that it announced with [`Heap::trail_change`].
    fn undo_latest(&mut self);

    /// For the garbage collector: replaces each cell that it holds, also those that it needs only to undo a change.
    fn map_cells(&mut self, map: MapCell);

    /// The variables whose binding it must still be told of.
    fn awaited_variables(&self) -> Vec<usize>;
}

/// A solver with its functions that need the whole heap, and so cannot be its methods.
pub(super) struct Attached {
    pub solver: Box<dyn Solver>,
    pub follow_binding: fn(&mut Heap, usize, Cell) -> Evaluation<bool>,
    pub revise: fn(&mut Heap, usize) -> Evaluation<bool>,
}

impl Constraints {
    pub(in crate::prolog) fn attach<S: Solver>(&mut self, solver: S) {
        self.solver = Some(Attached { solver: Box::new(solver), follow_binding: S::follow_binding, revise: S::revise });
    }

    pub(in crate::prolog) fn into_solver<S: Solver>(self) -> S {
        let solver: Box<dyn Any> = self.solver.expect(ATTACHED).solver;
        *solver.downcast().expect(ATTACHED)
    }

    #[inline]
    pub(super) fn attached(&self) -> &Attached {
        self.solver.as_ref().expect(ATTACHED)
    }

    #[inline]
    pub(super) fn attached_mut(&mut self) -> &mut Attached {
        self.solver.as_mut().expect(ATTACHED)
    }
}

impl Heap<'_> {
    #[inline]
    pub fn solver<S: Solver>(&self) -> &S {
        let solver: &dyn Any = &*self.constraints.attached().solver;
        solver.downcast_ref().expect(ATTACHED)
    }

    #[inline]
    pub fn solver_mut<S: Solver>(&mut self) -> &mut S {
        let solver: &mut dyn Any = &mut *self.constraints.attached_mut().solver;
        solver.downcast_mut().expect(ATTACHED)
    }

    /// Backtracking over this point calls [`Solver::undo_latest`].
    #[inline]
    pub fn trail_change(&mut self) {
        self.record(Change::OfSolver);
    }

    /// How many changes to constraints of any kind backtracking could undo.
    pub fn change_count(&self) -> usize {
        self.constraints.changes.len()
    }

    /// Binding the variable at `address` calls [`Solver::follow_binding`].
    pub fn report_binding(&mut self, address: usize) {
        self.constraints.mark(address);
    }

    /// Binding or narrowing a variable in `term` calls [`Solver::revise`].
    pub fn revise_on_change(&mut self, term: Cell, key: usize) -> Evaluation<()> {
        for variable in self.variables_in(term)? {
            self.watch_variable(variable, Watcher::Solver(key));
        }
        Ok(())
    }

    /// Calls [`Solver::revise`] after the work that is already waiting.
    pub fn revise_later(&mut self, key: usize) {
        self.constraints.agenda.push_back(Task::Revise(Watcher::Solver(key)));
    }

    /// Does `work` after the work that is already waiting, and before the next goal.
    pub fn defer(&mut self, work: impl FnOnce(&mut Heap) -> Evaluation<bool> + 'static) {
        self.constraints.agenda.push_back(Task::Deferred(Box::new(work)));
    }
}

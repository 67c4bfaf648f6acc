//! Holds an evaluation to its limits on steps and memory.

use std::sync::atomic::Ordering::Relaxed;

use super::{Cell, Heap};
use crate::base::memory;
use crate::prolog::fault::{Evaluation, Fault, Limit};

/// How often the budget is looked at.
const STEPS_PER_CHECK: u64 = 1 << 14;

impl Heap<'_> {
    pub fn renew_budget(&mut self) {
        (self.steps, self.next_check) = (0, 0);
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Evaluation<()> {
        self.steps = self.steps.saturating_add(steps as u64);
        if self.steps < self.next_check { Ok(()) } else { self.check_budget(0) }
    }

    /// Fails unless the budget has room for `cells` more cells.
    #[cold]
    pub fn check_budget(&mut self, cells: usize) -> Evaluation<()> {
        self.next_check = self.steps.saturating_add(STEPS_PER_CHECK).min(self.budget.steps);
        let cells = cells.saturating_add(self.cells.len() + 2 * self.pairs.len() + self.stored.len());
        let in_use = cells.saturating_mul(size_of::<Cell>()).saturating_add(
            self.terms.memory() + self.other_memory + self.constraints.memory() + self.effects.clauses.memory(),
        );
        if self.budget.cancelled.load(Relaxed) {
            Err(Fault::Cancelled.into())
        } else if self.steps > self.budget.steps {
            Err(Limit::Steps(self.budget.steps).into())
        } else if in_use > Limit::MEMORY {
            Err(Limit::Memory.into())
        } else if !self.has_room(in_use) {
            Err(Limit::SystemMemory.into())
        } else {
            Ok(())
        }
    }

    fn has_room(&mut self, in_use: usize) -> bool {
        if in_use > self.granted + memory::SMALL && memory::can_grow(in_use) {
            self.granted = in_use;
        }
        in_use <= self.granted + memory::SMALL
    }

    /// A long list is made in one step, so it could pass the limit on memory by far before the next look.
    #[inline]
    pub fn check_room_for_list(&mut self, items: usize) -> Evaluation<()> {
        if (items as u64) < STEPS_PER_CHECK { Ok(()) } else { self.check_budget(4 * items) }
    }

    /// Counts a step of a walk over terms. One over cyclic terms would not end, and a run may have no limit on steps.
    #[inline]
    pub(super) fn visit(&mut self, parts: &mut usize) -> Evaluation<()> {
        *parts += 1;
        if *parts > 2 * Limit::TERM_SIZE { Err(Limit::TermSize.into()) } else { self.spend(1) }
    }
}

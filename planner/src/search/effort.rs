//! When a search pauses.

use std::time::{Duration, Instant};

/// What a search may still spend. Expanding a node takes one unit, and one more for each successor.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    pub units: usize,
    /// With one, how far a search gets depends on the machine.
    pub deadline: Option<Instant>,
}

impl Effort {
    pub const UNLIMITED: Self = Self::of(usize::MAX);
    /// A* finishes an expansion that it has begun.
    pub const ONE_EXPANSION: Self = Self::of(1);

    pub const fn of(units: usize) -> Self {
        Self { units, deadline: None }
    }

    pub(super) fn lasting(time: Duration) -> Self {
        Self { deadline: Some(Instant::now() + time), ..Self::UNLIMITED }
    }

    #[inline]
    pub(super) fn covers(&self, units: usize) -> bool {
        units <= self.units && self.deadline.is_none_or(|deadline| Instant::now() < deadline)
    }

    #[inline]
    pub(super) fn spend(&mut self, units: usize) {
        self.units = self.units.saturating_sub(units);
    }
}

//! How much work grounding may do, and how it is stopped.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

#[derive(Clone, Debug)]
pub struct Budget {
    /// The most evaluation steps that one statement may take.
    pub steps: u64,
    pub cancelled: Arc<AtomicBool>,
}

#[derive(Debug, thiserror::Error)]
#[error("cancelled")]
pub struct Cancelled;

impl Budget {
    pub const DEFAULT_STEPS: u64 = 500_000_000;

    pub fn of_steps(steps: u64) -> Self {
        Self { steps, cancelled: Arc::default() }
    }

    /// Stops the work of this budget and of its clones.
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    pub fn check(&self) -> Result<(), Cancelled> {
        if self.cancelled.load(Ordering::Relaxed) { Err(Cancelled) } else { Ok(()) }
    }
}

impl Default for Budget {
    fn default() -> Self {
        Self::of_steps(Self::DEFAULT_STEPS)
    }
}

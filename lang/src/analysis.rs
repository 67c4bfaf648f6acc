//! What grounding a program finds out.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rustc_hash::FxHashMap;

use crate::diagnostic::Diagnostic;
use crate::program::StatementId;
use crate::theory::Theory;

#[derive(Debug)]
pub struct Analysis {
    /// All that is wrong with the program, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    /// What could be read. With errors it is only part of what the user meant.
    pub theory: Theory,
    /// For each statement that states laws and was expanded to its end.
    pub instances: FxHashMap<StatementId, Instances>,
}

impl Analysis {
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Instances {
    /// The distinct solutions of the statement.
    pub total: usize,
    /// Those among them that are left out, as they name something undeclared or are ill-formed.
    pub dropped: usize,
}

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

    pub(crate) fn check(&self) -> Result<(), Cancelled> {
        if self.cancelled.load(Ordering::Relaxed) { Err(Cancelled) } else { Ok(()) }
    }
}

impl Default for Budget {
    fn default() -> Self {
        Self::of_steps(Self::DEFAULT_STEPS)
    }
}

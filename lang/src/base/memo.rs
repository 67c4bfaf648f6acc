//! Values that are worked out once from the struct that holds them, which need not know what they are.

use std::any::Any;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

type Value = Arc<dyn Any + Send + Sync>;

/// Keeps one value of each type. A clone is empty, since its holder was cloned to be changed.
#[derive(Debug, Default)]
pub struct Memo(Mutex<Vec<Value>>);

impl Memo {
    /// The type stands for the question, so each `work_out` needs a type that no other gives.
    pub fn get<T: Any + Send + Sync>(&self, work_out: impl FnOnce() -> T) -> Arc<T> {
        let known = self.values().iter().find_map(|value| value.clone().downcast().ok());
        known.unwrap_or_else(|| {
            let value = Arc::new(work_out());
            self.values().push(value.clone());
            value
        })
    }

    fn values(&self) -> MutexGuard<'_, Vec<Value>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Clone for Memo {
    fn clone(&self) -> Self {
        Self::default()
    }
}

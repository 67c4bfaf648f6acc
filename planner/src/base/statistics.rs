//! What an engine has spent its time on.

use serde::{Deserialize, Serialize};

/// One search, or the building of one heuristic.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Activity {
    pub name: String,
    pub seconds: f64,
    pub counts: Vec<(String, u64)>,
    pub is_running: bool,
    /// The limit that switched it off.
    pub limit: Option<String>,
}

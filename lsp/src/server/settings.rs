//! The user's settings.

use actlang_lang::Budget;
use serde::Deserialize;
use serde_json::Value;

use crate::job::{EngineChoice, Limits};

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Settings {
    pub max_length: Option<u32>,
    pub timeout: f64,
    pub memory: u64,
    pub engine: EngineChoice,
    pub evaluation_limit: u64,
    /// Empty for the one on the path.
    pub z3: String,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            max_length: None,
            timeout: Limits::DEFAULT_SECONDS,
            memory: Limits::DEFAULT_MEMORY_MIB,
            engine: EngineChoice::Auto,
            evaluation_limit: Budget::DEFAULT_STEPS,
            z3: String::new(),
        }
    }
}

impl Settings {
    /// Reads an object of settings, or one that has them under `actlang`. Gives nothing for anything else.
    pub fn read(value: &Value) -> Option<Result<Self, String>> {
        let own = Some(value.get("actlang").unwrap_or(value)).filter(|own| own.is_object())?;
        let settings = Self::deserialize(own).map_err(|error| error.to_string());
        Some(settings.and_then(|settings| Limits::seconds(settings.timeout).map(|_| settings)))
    }

    pub fn limits(&self) -> Limits {
        let time = Limits::seconds(self.timeout).unwrap_or_default();
        Limits { time, memory_mib: self.memory, evaluation_steps: self.evaluation_limit, is_background: true }
    }
}

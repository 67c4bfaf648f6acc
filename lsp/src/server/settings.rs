//! The user's settings.

use actlang_lang::Budget;
use actlang_planner::Request;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::job::{EngineChoice, Limits};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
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
            timeout: Request::DEFAULT_SECONDS,
            memory: Request::DEFAULT_MEMORY_MIB,
            engine: EngineChoice::Auto,
            evaluation_limit: Budget::DEFAULT_STEPS,
            z3: String::new(),
        }
    }
}

impl Settings {
    /// Some clients tell each server of the settings of any.
    pub fn are_in(value: &Value) -> bool {
        let own = serde_json::json!(Self::default());
        value.as_object().is_some_and(|given| given.keys().any(|key| key == "actlang" || own.get(key).is_some()))
    }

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

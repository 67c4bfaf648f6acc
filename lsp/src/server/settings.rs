//! The user's settings.

use actlang_lang::Budget;
use actlang_lang::ide::Inquiry;
use actlang_planner::Request;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use crate::job::{EngineChoice, Limits};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Settings {
    pub max_length: Option<u32>,
    pub timeout: f64,
    pub memory: u64,
    pub engine: EngineChoice,
    pub evaluation_limit: u64,
    /// Empty for the one on the path.
    pub z3: String,
    pub live_results: bool,
}

/// What each setting takes.
const EXPECTED: &[(&str, &str)] = &[
    ("maxLength", "a number of steps"),
    ("timeout", "a number of seconds above 0"),
    ("memory", "a whole number of MiB above 0"),
    ("engine", r#""auto", "search", "asp" or "smt""#),
    ("evaluationLimit", "a whole number above 0"),
    ("z3", "the path of a program"),
    ("liveResults", "true or false"),
];

impl Default for Settings {
    fn default() -> Self {
        Self {
            max_length: None,
            timeout: Request::DEFAULT_SECONDS,
            memory: Request::DEFAULT_MEMORY_MIB,
            engine: EngineChoice::Auto,
            evaluation_limit: Budget::DEFAULT_STEPS,
            z3: String::new(),
            live_results: false,
        }
    }
}

impl Settings {
    /// Some clients tell each server of the settings of any.
    pub fn are_in(value: &Value) -> bool {
        value.get("actlang").is_some_and(Value::is_object) || EXPECTED.iter().any(|(name, _)| value.get(name).is_some())
    }

    pub fn limits(&self) -> Limits {
        let time = Limits::seconds(self.timeout).unwrap_or_default();
        Limits { time, memory_mib: self.memory, evaluation_steps: self.evaluation_limit, is_background: true }
    }

    /// For one answer, of any length.
    pub fn request(&self, inquiry: Inquiry) -> Request {
        let z3 = Some(self.z3.clone().into()).filter(|_| !self.z3.is_empty());
        Request { z3: z3.or_else(|| std::env::var_os("ACTLANG_Z3").map(Into::into)), ..self.limits().request(inquiry) }
    }

    /// With one setting changed, unless it cannot have this value. `null` stands for the default.
    fn with(&self, name: &str, value: &Value) -> Option<Self> {
        let mut all = json!(self);
        all[name] = match value.as_f64() {
            _ if value.is_null() => json!(Self::default())[name].take(),
            // Some configuration languages have only floats.
            Some(number) if value.is_f64() && number >= 0.0 && number.fract() == 0.0 => json!(number as u64),
            _ => value.clone(),
        };
        let settings = Self::deserialize(all).ok()?;
        (Limits::seconds(settings.timeout).is_ok() && settings.memory > 0 && settings.evaluation_limit > 0)
            .then_some(settings)
    }
}

/// How settings came from the client.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Delivery {
    /// At the start or in a notification. They hold until others are sent.
    Sent,
    /// As an answer, which has all that the user's configuration has now. What the last answer had and this one lacks
    /// is again what was sent.
    Fetched,
}

/// The settings in force, and what they were made from.
#[derive(Default)]
pub struct Configuration {
    pub settings: Settings,
    sent: Map<String, Value>,
    /// The bad values that the user has been told of.
    refused: Map<String, Value>,
}

impl Configuration {
    /// Takes an object of settings, or one that has them under `actlang`. Gives a warning for each new bad value.
    pub fn update(&mut self, value: &Value, delivery: Delivery) -> Vec<String> {
        let Some(given) = value.get("actlang").unwrap_or(value).as_object() else { return Vec::new() };
        let mut warnings = Vec::new();
        for &(name, expected) in EXPECTED {
            let value = match (given.get(name), delivery) {
                (Some(value), _) => value.clone(),
                (None, Delivery::Fetched) => self.sent.get(name).cloned().unwrap_or_default(),
                (None, Delivery::Sent) => continue,
            };
            if let Some(settings) = self.settings.with(name, &value) {
                self.settings = settings;
                self.refused.remove(name);
                if delivery == Delivery::Sent {
                    self.sent.insert(name.to_owned(), value);
                }
            } else if self.refused.insert(name.to_owned(), value.clone()).as_ref() != Some(&value) {
                warnings.push(format!("The setting `actlang.{name}` is ignored: it must be {expected}, not {value}"));
            }
        }
        warnings
    }
}

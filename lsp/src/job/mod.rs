//! Work that may take any time or memory runs in child processes of this same program.
//! The parent writes one [`Job`] as a line of JSON and reads [`Message`]s; the child ends when
//! its standard input does.

mod sources;
mod supervisor;
pub mod worker;

use std::time::Duration;

use actlang_lang::asp::Horizon;
use actlang_lang::diagnostic::Diagnostic;
use actlang_lang::source::Span;
use actlang_planner::{Engine, Progress, Question};
use clap::ValueEnum;
use serde::{Deserialize, Serialize};

pub use sources::Sources;
pub use supervisor::{Status, run};

#[derive(Serialize, Deserialize)]
struct Job {
    sources: Sources,
    evaluation_limit: u64,
    task: Task,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Task {
    Check,
    Translate { target: Target, horizon: Horizon },
    Plan { engine: EngineChoice, question: Question },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Target {
    /// An answer set program for clingo
    Asp,
}

impl Target {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Asp => "lp",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum EngineChoice {
    /// Run the search and clingo at once, and take the first answer
    #[default]
    Auto,
    /// Search the space of states
    Search,
    /// Solve the ASP encoding with clingo
    Asp,
}

impl EngineChoice {
    /// Nothing for `auto`, which is several.
    fn engine(self) -> Option<Engine> {
        match self {
            Self::Auto => None,
            Self::Search => Some(Engine::Search),
            Self::Asp => Some(Engine::Asp),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub time: Duration,
    /// For all the workers of a job together.
    pub memory_mib: u64,
    pub evaluation_steps: u64,
}

impl Limits {
    pub const DEFAULT_SECONDS: f64 = 60.0;
    pub const DEFAULT_MEMORY_MIB: u64 = 2048;

    pub fn seconds(seconds: f64) -> Result<Duration, String> {
        // Far enough for anyone, and near enough for the clock.
        let time = Duration::try_from_secs_f64(seconds.clamp(0.0, 1e9)).ok().filter(|time| !time.is_zero());
        time.ok_or_else(|| "a time-out is a number of seconds above 0".into())
    }
}

#[derive(Serialize, Deserialize)]
enum Message {
    /// Sent all the time. There is no progress while the theory is being grounded.
    Alive {
        memory: u64,
        progress: Option<Progress>,
    },
    Checked(Vec<Diagnostic>),
    Finished(Finish),
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Finish {
    /// The diagnostics are all there is to say.
    Checked,
    Translated(Target, String),
    Plans(Plans),
    Unsolvable,
    NoneWithinBound,
    Refused(Box<Diagnostic>),
    Failed(String),
    /// An engine gave a wrong plan, so no other answer to this job is trusted either.
    Unsound(String),
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Plans {
    pub fluents: Vec<String>,
    pub are_boolean: bool,
    /// The fluents whose initial values a plan chooses.
    pub open: Vec<usize>,
    pub plans: Vec<Plan>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Plan {
    pub actions: Vec<String>,
    pub states: Vec<Vec<i64>>,
    /// For each step, the statements that it rests on.
    pub laws: Vec<Vec<Span>>,
}

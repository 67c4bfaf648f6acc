//! Work that may take any time or memory runs in child processes of this same program.
//! The parent writes one [`Job`] as a line of JSON and reads [`Message`]s. Later it writes each
//! lower bound that another worker has proved. The child ends when its standard input does.

mod child;
pub mod expectation;
pub mod process;
mod sources;
mod status;
mod supervisor;
pub mod worker;

use std::time::Duration;

use actlang_lang::diagnostic::Diagnostic;
use actlang_lang::encoding::{Scope, Target};
use actlang_lang::source::Span;
use actlang_planner::debug::Debugging;
use actlang_planner::{Activity, Engine, Plans, Progress, Proof, Remark, Request, Solution};
use clap::ValueEnum;
use serde::{Deserialize, Serialize};

pub use sources::Sources;
pub use status::Status;
pub use supervisor::run;

#[derive(Serialize, Deserialize)]
struct Job {
    sources: Sources,
    evaluation_limit: u64,
    is_background: bool,
    task: Task,
    /// Which of the engines that `auto` runs at once this worker is.
    seat: usize,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Task {
    Check,
    Translate(Target, Scope),
    Solve(EngineChoice, Request),
    Debug(Debugging, Request),
    /// The `always`, `never` or `possible` at this place.
    Verify(Span, EngineChoice, Request),
}

impl Task {
    /// The deep checks, which leave some of the time for reporting.
    pub fn survey(budget: Duration, limits: Limits, request: Request) -> Self {
        Self::Debug(Debugging::Survey(budget.min(limits.time / 2).as_secs_f64()), request)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum EngineChoice {
    /// Run the engines that suit the theory at once, and take the first answer
    #[default]
    Auto,
    /// Search the space of states
    Search,
    /// Solve the ASP encoding with clingo
    Asp,
    /// Solve the SMT encoding with Z3
    Smt,
}

impl EngineChoice {
    /// Nothing for `auto`, which is several.
    fn engine(self) -> Option<Engine> {
        match self {
            Self::Auto => None,
            Self::Search => Some(Engine::Search),
            Self::Asp => Some(Engine::Asp),
            Self::Smt => Some(Engine::Smt),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub time: Duration,
    /// For all the workers of a job together.
    pub memory_mib: u64,
    pub evaluation_steps: u64,
    /// Whether the workers give way to an editor.
    pub is_background: bool,
}

impl Limits {
    pub const SURVEY_TIME: Duration = Duration::from_secs(5);

    /// A request for one answer within these limits.
    pub fn request(self, inquiry: actlang_lang::ide::Inquiry) -> Request {
        Request {
            seconds: self.time.as_secs_f64(),
            memory_mib: self.memory_mib,
            evaluation_steps: self.evaluation_steps,
            ..Request::new(inquiry)
        }
    }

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
    Started(Engine),
    Activities(Vec<Activity>),
    Provisional(Plans),
    /// There is no plan, and the worker goes on to find out why.
    Unexplained(Box<Solution>),
    Reasons(Vec<Remark>),
    Finished(Finish),
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Finish {
    /// The diagnostics are all there is to say.
    Checked,
    Translated(Target, String),
    Solved(Box<Solution>),
    /// No state that is sought can be reached.
    Proved(Proof),
    /// `auto` has no engine for this seat.
    Idle,
    Refused(Box<Diagnostic>),
    Invalid(Box<Diagnostic>),
    Failed(String),
    /// An engine gave a wrong answer, so no other answer to this job is trusted either.
    Unsound(String),
}

//! Plans, models and answers to queries, by a search over states, by clingo or by Z3.
//!
//! Nothing here stops by itself on a hard problem, and clingo can abort: callers that need limits
//! run this in a process of its own.

mod clingo;
mod cplus;
pub mod debug;
mod defaults;
mod flux;
mod functional;
mod question;
mod smt;
mod solution;
pub mod transitions;

use std::path::PathBuf;

use actlang_lang::diagnostic::{Code, Diagnostic};
use actlang_lang::encoding::Refusal;
use actlang_lang::ide::Inquiry;
use actlang_lang::wording::grouped;
use actlang_lang::{Analysis, Language, Meaning, Program};
use serde::{Deserialize, Serialize};

use debug::Debugging;
pub use question::{Answer, Length, Question};
pub use solution::{Found, Models, Plan, Plans, QueryAnswer, Remark, Solution, Valuation, Value, Verdict};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Engine {
    Search,
    Asp,
    Smt,
}

/// What the user asks for.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Request {
    pub inquiry: Inquiry,
    /// Exactly so many steps.
    pub length: Option<u32>,
    pub max_length: Option<u32>,
    /// How many trajectories or models are wanted, at most.
    pub limit: usize,
    /// The label of a C+ query, or the number, from 1, of the one query to answer.
    pub query: Option<String>,
    /// A goal to run in place of the queries in the files.
    pub goal: Option<String>,
    /// The Z3 program, if not the one on the path.
    pub z3: Option<PathBuf>,
    /// The caller's limits, for a solver that runs as a program of its own.
    pub seconds: f64,
    pub memory_mib: u64,
    pub evaluation_steps: u64,
    /// How many successors the search generates before it builds a heuristic.
    pub warm_up: usize,
    /// The time for finding out why there is no plan.
    pub explanation_seconds: f64,
}

impl Request {
    pub const DEFAULT_SECONDS: f64 = 60.0;
    pub const DEFAULT_MEMORY_MIB: u64 = 2048;
    pub const DEFAULT_EXPLANATION_SECONDS: f64 = 1.0;

    pub fn new(inquiry: Inquiry) -> Self {
        let evaluation_steps = actlang_lang::Budget::DEFAULT_STEPS;
        Self {
            inquiry,
            length: None,
            max_length: None,
            limit: 1,
            query: None,
            goal: None,
            z3: None,
            seconds: Self::DEFAULT_SECONDS,
            memory_mib: Self::DEFAULT_MEMORY_MIB,
            warm_up: 60_000,
            explanation_seconds: Self::DEFAULT_EXPLANATION_SECONDS,
            evaluation_steps,
        }
    }

    /// Those of a file's queries that are asked for.
    fn chosen<T>(&self, mut queries: Vec<T>) -> Result<Vec<T>, Failure> {
        let Some(label) = &self.query else { return Ok(queries) };
        match label.parse::<usize>() {
            Ok(number) if (1..=queries.len()).contains(&number) => Ok(vec![queries.swap_remove(number - 1)]),
            _ => Err(Failure::invalid_option(format!(
                "there is no query `{label}`; they are numbered from 1 to {}",
                grouped(queries.len())
            ))),
        }
    }
}

/// A request, and the program without errors that it is about.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub program: &'a Program,
    pub analysis: &'a Analysis,
    pub request: &'a Request,
}

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// The engine cannot take the theory, or the language has no such inquiry.
    #[error(transparent)]
    Refused(#[from] Refusal),
    /// A mistake in the program or in the request that shows only now.
    #[error("{}", .0.message)]
    Invalid(Box<Diagnostic>),
    /// A solver failed or gave up. It says nothing about whether there is an answer.
    #[error("{0}")]
    Solver(String),
    #[error("internal error: what was found does not follow the laws ({0}); please report this")]
    Unsound(String),
}

impl Failure {
    fn invalid_option(message: impl Into<String>) -> Self {
        Self::Invalid(Box::new(Diagnostic::unlocated(Code::InvalidOption, message)))
    }
}

/// How far an engine has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Progress {
    /// No plan is shorter than this.
    pub lower_bound: u32,
    pub states: usize,
}

/// Hears from an engine while it works.
pub trait Observer {
    fn progress(&mut self, _: Progress) {}

    /// A plan that may not be the shortest, and is shorter than those before it.
    fn provisional(&mut self, _: &dyn Fn() -> Plans) {}

    /// Why there is no plan, as far as is known. Each call replaces the last.
    fn reasons(&mut self, _: &[Remark]) {}

    /// What another engine has proved: no plan is shorter than this.
    fn lower_bound(&self) -> u32 {
        0
    }

    /// A solver has started as this process, whose memory now counts too.
    fn started(&mut self, _process: u32) {}
}

impl Observer for () {}

/// The solvers of one language.
trait Backend: Sync {
    /// The one or two engines that `auto` runs at once.
    fn engines(&self, task: Task) -> Vec<Engine>;

    /// `engine` may be any. What it gives has been checked against the language's definition, where that can be done.
    fn solve(&self, task: Task, engine: Engine, observer: &mut dyn Observer) -> Result<Solution, Failure>;

    fn debug(&self, task: Task, _: &Debugging, _: &mut dyn Observer) -> Result<Solution, Failure> {
        Err(Refusal::new(format!("the debugger does not take {}", task.program.language.title())).into())
    }
}

impl<'a> Task<'a> {
    /// The one or two engines that `auto` runs at once.
    pub fn engines(self) -> Vec<Engine> {
        self.backend().engines(self)
    }

    pub fn solve(self, engine: Engine, observer: &mut dyn Observer) -> Result<Solution, Failure> {
        let mut solution = self.backend().solve(self, engine, observer)?;
        if let Found::Models(models) = &mut solution.found {
            models.may_be_more = models.models.len() == self.request.limit;
        }
        Ok(solution)
    }

    pub fn debug(self, debugging: &Debugging, observer: &mut dyn Observer) -> Result<Solution, Failure> {
        self.backend().debug(self, debugging, observer)
    }

    fn backend(self) -> &'static dyn Backend {
        match self.program.language {
            Language::B | Language::Bmv | Language::Defaults => transitions::BACKEND,
            Language::Prioritized => defaults::BACKEND,
            Language::Functional => functional::BACKEND,
            Language::Cplus | Language::Aspmt => cplus::BACKEND,
            Language::Flux => flux::BACKEND,
        }
    }

    /// The theory, of the type that the backend's language gives.
    fn theory<T: Meaning>(self) -> &'a T {
        self.analysis.meaning.get().expect("a backend gets the theories of its own language")
    }
}

//! The result of a command, for the command line and for editors alike.

mod debugging;
mod expectations;
pub mod json;
pub mod statistics;
mod text;

use actlang_lang::diagnostic::Diagnostic;
use actlang_lang::encoding::Target;
use actlang_planner::debug::{Diagram, Finding};
use actlang_planner::{Engine, Found, Proof, Solution};
use serde::{Deserialize, Serialize};

pub use expectations::{Method, Tally, Test, TestVerdict};
pub use text::{Words, changes, step_line, step_text, steps};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum Outcome {
    /// Of a command that looks for nothing.
    Ok,
    Plan,
    Models,
    NoModels,
    Unsolvable,
    NoneWithinBound,
    Valid,
    InvalidPlan,
    Passed,
    Failed,
    Unformatted,
    InvalidInput,
    Timeout,
    OutOfMemory,
    Cancelled,
    SolverFailure,
}

impl Outcome {
    pub fn exit_status(self) -> u8 {
        match self {
            Self::Ok | Self::Plan | Self::Models | Self::Valid | Self::Passed => 0,
            Self::Unsolvable
            | Self::NoneWithinBound
            | Self::NoModels
            | Self::InvalidPlan
            | Self::Failed
            | Self::Unformatted => 1,
            Self::InvalidInput => 2,
            Self::Timeout | Self::OutOfMemory | Self::Cancelled | Self::SolverFailure => 3,
        }
    }

    /// Whether the question was answered, and the answer is no.
    pub fn is_negative(self) -> bool {
        self.exit_status() == 1
    }
}

#[derive(Debug)]
pub struct Report {
    pub outcome: Outcome,
    pub message: Option<String>,
    pub engine: Option<Engine>,
    pub payload: Payload,
    pub diagnostics: Vec<Diagnostic>,
    pub statistics: Option<Vec<statistics::EngineStatistics>>,
}

#[derive(Debug)]
pub enum Payload {
    None,
    Solution(Box<Solution>),
    /// That no state which is sought can be reached.
    Proof(Proof),
    Tests(Vec<Test>),
    Translation(Target, String),
    Text(String),
    /// The files that formatting changes.
    Changed {
        files: Vec<String>,
        were_written: bool,
    },
}

impl Report {
    pub fn minimises_cost(&self) -> bool {
        let Payload::Solution(solution) = &self.payload else { return false };
        matches!(&solution.found, Found::Plans(plans) if plans.objective == actlang_planner::Objective::Cost)
    }

    pub fn new(outcome: Outcome) -> Self {
        Self { outcome, message: None, engine: None, payload: Payload::None, diagnostics: Vec::new(), statistics: None }
    }

    pub fn solved(mut solution: Solution) -> Self {
        let outcome = match &solution.found {
            Found::Plans(_) => Outcome::Plan,
            Found::Models(_) => Outcome::Models,
            Found::Queries(_)
            | Found::Situation(_)
            | Found::Survey(_)
            | Found::Cause
            | Found::Diagram(_)
            | Found::RemainingGoals(_) => Outcome::Ok,
            Found::Validation(validation) if validation.is_valid => Outcome::Valid,
            Found::Validation(_) => Outcome::InvalidPlan,
            Found::Unsolvable => Outcome::Unsolvable,
            Found::NoneWithinBound => Outcome::NoneWithinBound,
            Found::NoModels => Outcome::NoModels,
        };
        Self { message: solution.message.take(), ..Self::new(outcome).with(Payload::Solution(Box::new(solution))) }
    }

    pub fn solution(&self) -> Option<&Solution> {
        match &self.payload {
            Payload::Solution(solution) => Some(solution),
            _ => None,
        }
    }

    pub fn diagram(&self) -> Option<&Diagram> {
        if let Found::Diagram(diagram) = &self.solution()?.found { Some(diagram) } else { None }
    }

    /// Of the deep checks.
    pub fn findings(&self) -> &[Finding] {
        match &self.payload {
            Payload::Solution(solution) if let Found::Survey(survey) = &solution.found => &survey.findings,
            _ => &[],
        }
    }

    pub fn all_diagnostics(&self) -> impl Iterator<Item = &Diagnostic> + Clone {
        self.diagnostics.iter().chain(self.findings().iter().map(|finding| &finding.diagnostic))
    }

    pub fn invalid(diagnostic: Diagnostic) -> Self {
        Self { diagnostics: vec![diagnostic], ..Self::new(Outcome::InvalidInput) }
    }

    pub fn saying(self, message: impl Into<String>) -> Self {
        Self { message: Some(message.into()), ..self }
    }

    pub fn with(self, payload: Payload) -> Self {
        Self { payload, ..self }
    }
}

/// A diagnostic's words where there is no excerpt to put its label under.
pub fn full_message(diagnostic: &Diagnostic) -> String {
    let label = diagnostic.label.as_ref().map(|label| format!(", {label}")).unwrap_or_default();
    let help = diagnostic.help.as_ref().map(|help| format!("; {help}")).unwrap_or_default();
    format!("{}{label}{help}", diagnostic.message)
}

/// A message with a capital and a full stop.
pub fn sentence(message: &str) -> String {
    match message.split_at_checked(1) {
        Some((first, rest)) if !message.starts_with("clingo") => format!("{}{rest}.", first.to_uppercase()),
        _ => format!("{message}."),
    }
}

//! What the user asks for, and of which program.

use std::path::PathBuf;

use actlang_lang::ide::Inquiry;
use actlang_lang::wording::grouped;
use actlang_lang::{Analysis, Meaning, Program};
use serde::{Deserialize, Serialize};

use super::Failure;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Engine {
    Search,
    Asp,
    Smt,
}

impl Engine {
    /// As `--engine` takes it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Search => "search",
            Self::Asp => "asp",
            Self::Smt => "smt",
        }
    }
}

/// What a best plan has least of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Objective {
    #[default]
    Steps,
    Cost,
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
    /// Without one, it is the cost if the files ask for that, and else the steps.
    #[serde(default)]
    pub objective: Option<Objective>,
    /// Whether the first plan found will do.
    #[serde(default)]
    pub is_any: bool,
    /// Whether the answer decides an expectation. Then preferences do not count, and models that differ only in real
    /// values do.
    #[serde(default)]
    pub is_for_expectation: bool,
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
            objective: None,
            is_any: false,
            is_for_expectation: false,
        }
    }

    /// `files_ask` tells whether they ask for a cheapest plan.
    pub(crate) fn minimises_cost(&self, files_ask: bool) -> bool {
        !self.is_any && self.objective.map_or(files_ask, |objective| objective == Objective::Cost)
    }

    /// Those of a file's queries that are asked for.
    pub(crate) fn chosen<T>(&self, mut queries: Vec<T>) -> Result<Vec<T>, Failure> {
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

impl<'a> Task<'a> {
    /// The theory, of the type that the backend's language gives.
    pub(crate) fn theory<T: Meaning>(self) -> &'a T {
        self.analysis.meaning.get().expect("a backend gets the theories of its own language")
    }
}

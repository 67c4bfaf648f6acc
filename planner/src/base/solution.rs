//! Answers in the user's names, in a form that every language shares.

use actlang_lang::source::Span;
use serde::{Deserialize, Serialize};
use serde_json::Map;

use super::{AgentRun, Diagram, Notation, Objective, Situation, Survey, Validation};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Value {
    Boolean(bool),
    Integer(i64),
    Real(f64),
    Name(String),
}

/// Names, written without spaces, with their values.
pub type Valuation = Vec<(String, Value)>;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Solution {
    pub found: Found,
    /// A sentence without its capital and full stop. Where nothing was found, it says what was ruled out.
    pub message: Option<String>,
    /// Why there is nothing to find, or why this answer and no other.
    pub reasons: Vec<Remark>,
    /// A few words to show beside statements.
    pub notes: Vec<Remark>,
    /// How the plans fared, if the domain has preferences.
    #[serde(default)]
    pub ranking: Option<RankingOutcome>,
    /// A copy of `ranking`, for programs written against earlier releases.
    #[doc(hidden)]
    pub extra: Map<String, serde_json::Value>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct RankingOutcome {
    /// False if every plan is beaten by another, so that those given are just the shortest.
    pub is_preferred: bool,
    /// The most steps of a plan that was ranked.
    pub bound: u32,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Found {
    Plans(Plans),
    Models(Models),
    Queries(Vec<QueryAnswer>),
    /// Proved: there is no plan of any length.
    Unsolvable,
    NoneWithinBound,
    NoModels,
    Validation(Validation),
    Situation(Situation),
    Survey(Survey),
    Diagram(Diagram),
    RemainingGoals(RemainingGoals),
    /// The reasons are the answer.
    Cause,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Remark {
    pub message: String,
    pub span: Option<Span>,
}

/// Distinct trajectories of one length, and at least one.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Plans {
    pub fluents: Vec<String>,
    /// The fluents whose initial values a plan chooses.
    pub open: Vec<usize>,
    /// The fluents and actions that text for people leaves out.
    pub hidden: Vec<String>,
    /// Whether it is proved that no plan is shorter.
    pub shortest: bool,
    pub plans: Vec<Plan>,
    /// Of the first plan, if the files give the actions costs.
    #[serde(default)]
    pub cost: Option<i64>,
    /// Whether it is proved that no plan costs less.
    #[serde(default)]
    pub is_cheapest: bool,
    /// What a better plan would have less of.
    #[serde(default)]
    pub objective: Objective,
    /// Whether the engine gave up looking for a better plan, so that another may yet find one. The message says why.
    #[serde(default)]
    pub is_provisional: bool,
    #[serde(default)]
    pub notation: Notation,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Plan {
    /// The actions done. False, `none` and unknown ones are left out, unless that would mean something else.
    pub steps: Vec<Valuation>,
    /// One more than there are steps, each with a place for every fluent.
    pub states: Vec<Vec<Option<Value>>>,
    /// For each step, the statements that it rests on. Empty if they were not traced.
    pub laws: Vec<Vec<Span>>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct RemainingGoals {
    /// The parts of the goal, each in words and with its place.
    pub goals: Vec<Remark>,
    /// For each state of a trajectory, the positions of those that it does not meet.
    pub unmet: Vec<Vec<usize>>,
}

/// Distinct, and at least one.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Models {
    pub models: Vec<Valuation>,
    /// What holds in every model that there is, if that was worked out.
    pub consequences: Option<Valuation>,
    /// The names that text for people leaves out.
    #[serde(default)]
    pub hidden: Vec<String>,
    /// Whether the search stopped at the limit.
    pub may_be_more: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct QueryAnswer {
    /// As written.
    pub query: String,
    pub span: Option<Span>,
    pub verdict: Verdict,
    /// What people are shown under the verdict.
    pub lines: Vec<String>,
    pub counterexample: Option<Plans>,
    /// The step, from 1, that makes the query not executable.
    #[serde(default)]
    pub failing_step: Option<usize>,
    /// Of a FLUX query.
    #[serde(default)]
    pub run: Option<AgentRun>,
    /// A copy of `failing_step` and `run`, for programs written against earlier releases.
    #[doc(hidden)]
    pub extra: Map<String, serde_json::Value>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    Yes,
    No,
    NotExecutable,
}

impl From<Found> for Solution {
    fn from(found: Found) -> Self {
        Self { found, message: None, reasons: Vec::new(), notes: Vec::new(), ranking: None, extra: Map::new() }
    }
}

impl Found {
    /// Whether it is plans that choose some initial values.
    pub(crate) fn has_open_fluents(&self) -> bool {
        matches!(self, Self::Plans(plans) if !plans.open.is_empty())
    }
}

impl Solution {
    pub(crate) fn unsolvable() -> Self {
        Self::from(Found::Unsolvable).saying("there is no plan of any length")
    }

    /// `lengths` are in words, as in "at most 3 steps".
    pub(crate) fn none_within(lengths: impl std::fmt::Display) -> Self {
        Self::from(Found::NoneWithinBound).saying(format!("there is no plan of {lengths}"))
    }

    pub fn saying(self, message: impl Into<String>) -> Self {
        Self { message: Some(message.into()), ..self }
    }

    /// Drops the untyped copies, which for a long run would double the size of a serialised solution.
    pub fn without_extra(mut self) -> Self {
        self.extra.clear();
        if let Found::Queries(answers) = &mut self.found {
            answers.iter_mut().for_each(|answer| answer.extra.clear());
        }
        self
    }
}

impl QueryAnswer {
    pub(crate) fn new(query: String, span: Option<Span>, verdict: Verdict) -> Self {
        Self {
            query,
            span,
            verdict,
            lines: Vec::new(),
            counterexample: None,
            failing_step: None,
            run: None,
            extra: Map::new(),
        }
    }
}

impl Remark {
    pub fn at(span: Span, message: impl Into<String>) -> Self {
        Self { message: message.into(), span: Some(span) }
    }
}

impl Plans {
    pub fn length(&self) -> usize {
        self.plans.first().map_or(0, |plan| plan.steps.len())
    }
}

impl std::fmt::Display for Value {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Boolean(value) => value.fmt(formatter),
            Self::Integer(value) => value.fmt(formatter),
            Self::Real(value) if value.abs() < 1e-3 => value.fmt(formatter),
            Self::Real(value) => formatter.write_str(format!("{value:.6}").trim_end_matches('0').trim_end_matches('.')),
            Self::Name(value) => value.fmt(formatter),
        }
    }
}

//! What became of expectations.

use actlang_lang::Program;
use actlang_lang::diagnostic::Diagnostic;
use actlang_lang::source::Span;
use actlang_lang::wording::{count, grouped};
use actlang_planner::{Engine, Plans, Remark};
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::text::{remark, steps};
use super::{Outcome, Payload, Report, sentence};

/// An expectation with its verdict.
#[derive(Clone, Debug)]
pub struct Test {
    pub span: Span,
    /// As in `never on(c1), on(c2)`.
    pub expectation: String,
    /// The label of the query that it is about, unless that is the default one.
    pub query: Option<String>,
    pub verdict: TestVerdict,
    /// What was found, and how. It is a sentence without its capital and full stop.
    pub message: String,
    /// Absent if it is undecided.
    pub method: Option<Method>,
    /// The trajectory that decides `always`, `never` or `possible`, or else one that goes against the expectation.
    pub witness: Option<Plans>,
    pub reasons: Vec<Remark>,
    pub seconds: f64,
    /// Whether it is undecided because of a mistake in it or in its program.
    pub is_invalid: bool,
    /// Those of its program, and any that says why it cannot be decided.
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(test, derive(ts_rs::TS))]
pub enum TestVerdict {
    Passed,
    Failed,
    Undecided,
}

/// How a verdict was reached: by an engine, by induction, or by replaying a plan file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "TestMethod"))]
pub enum Method {
    Search,
    Asp,
    Smt,
    Induction,
    Replay,
}

impl From<Engine> for Method {
    fn from(engine: Engine) -> Self {
        match engine {
            Engine::Search => Self::Search,
            Engine::Asp => Self::Asp,
            Engine::Smt => Self::Smt,
        }
    }
}

impl TestVerdict {
    pub fn word(self) -> &'static str {
        match self {
            Self::Passed => "passed",
            Self::Failed => "failed",
            Self::Undecided => "undecided",
        }
    }
}

impl Test {
    /// Its message. That of a mistake may start with the name of a file, which must not get a capital.
    pub fn sentence(&self) -> String {
        if self.is_invalid { self.message.clone() } else { sentence(&self.message) }
    }

    /// Its reasons, and the steps of its witness.
    pub fn details(&self, program: &Program) -> Vec<String> {
        let reasons = self.reasons.iter().map(|reason| remark(reason, Some(program)));
        reasons.chain(self.witness.iter().flat_map(|plans| steps(plans, &plans.plans[0]))).collect()
    }
}

/// How many expectations have each verdict.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub passed: usize,
    pub failed: usize,
    pub undecided: usize,
    /// Whether an expectation or a file has a mistake.
    pub has_invalid_input: bool,
}

impl Tally {
    pub fn of<'a>(tests: impl IntoIterator<Item = &'a Test>) -> Self {
        let mut tally = Self::default();
        for test in tests {
            match test.verdict {
                TestVerdict::Passed => tally.passed += 1,
                TestVerdict::Failed => tally.failed += 1,
                TestVerdict::Undecided => tally.undecided += 1,
            }
            tally.has_invalid_input |= test.is_invalid;
        }
        tally
    }

    pub fn total(self) -> usize {
        self.passed + self.failed + self.undecided
    }

    pub fn outcome(self) -> Outcome {
        match self {
            _ if self.has_invalid_input || self.total() == 0 => Outcome::InvalidInput,
            Self { failed: 1.., .. } => Outcome::Failed,
            Self { undecided: 1.., .. } => Outcome::Timeout,
            _ => Outcome::Passed,
        }
    }
}

impl std::ops::AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.passed += other.passed;
        self.failed += other.failed;
        self.undecided += other.undecided;
        self.has_invalid_input |= other.has_invalid_input;
    }
}

/// As in "2 of 4 expectations passed, 1 failed, 1 undecided".
impl std::fmt::Display for Tally {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{} of {} passed", grouped(self.passed), count(self.total(), "expectation"))?;
        let others = [(self.failed, TestVerdict::Failed), (self.undecided, TestVerdict::Undecided)];
        let mut others = others.into_iter().filter(|&(number, _)| number > 0);
        others.try_for_each(|(number, verdict)| write!(formatter, ", {} {}", grouped(number), verdict.word()))
    }
}

impl Report {
    /// Of some expectations of one program.
    pub fn tested(tests: Vec<Test>) -> Self {
        let tally = Tally::of(&tests);
        let diagnostics = tests.iter().flat_map(|test| &test.diagnostics);
        let diagnostics = diagnostics.unique_by(|diagnostic| (diagnostic.span, &diagnostic.message)).cloned().collect();
        Self { diagnostics, ..Self::new(tally.outcome()).saying(tally.to_string()).with(Payload::Tests(tests)) }
    }
}

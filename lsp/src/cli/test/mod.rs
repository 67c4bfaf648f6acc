//! `actlang test`.

mod junit;
mod suites;
mod text;

use std::cell::Cell;
use std::collections::HashSet;
use std::io;
use std::path::PathBuf;

use actlang_lang::diagnostic::{Code, Diagnostic, Severity};
use itertools::Itertools;

use super::progress::ProgressLine;
use super::{arguments, block_on, interrupted, output};
use crate::files;
use crate::job::expectation::Tester;
use crate::report::json::{self, Answer, Body};
use crate::report::{Outcome, Report, Tally, Test};
use suites::Suite;

/// All that is kept of the suites that have run, as their programs may be many and large.
struct Session<'a> {
    arguments: &'a arguments::Test,
    is_json: bool,
    tally: Tally,
    /// Under `--expectations`, that of each domain.
    marks: Vec<(String, Tally)>,
    tests: Vec<json::Test>,
    diagnostics: Vec<json::Diagnostic>,
    junit: junit::Document,
    /// The files that were read, which the JUnit report must not replace.
    sources: HashSet<PathBuf>,
    /// What is wrong with the paths, and so belongs to no suite.
    mistakes: Vec<Diagnostic>,
    is_cancelled: bool,
    /// The first failure to print.
    written: io::Result<()>,
}

/// Gives the exit status.
pub fn run(arguments: &arguments::Test, is_json: bool) -> u8 {
    let mut session = Session {
        arguments,
        is_json,
        tally: Tally::default(),
        marks: Vec::new(),
        tests: Vec::new(),
        diagnostics: Vec::new(),
        junit: junit::Document::default(),
        sources: HashSet::new(),
        mistakes: Vec::new(),
        is_cancelled: false,
        written: Ok(()),
    };
    match block_on(session.run_all()) {
        Ok(()) => session.finish(),
        Err(failure) if is_json => output::json(&failure, None),
        Err(failure) => output::text(&failure, None, false, &[]),
    }
}

impl Session<'_> {
    async fn run_all(&mut self) {
        // One listener for the whole run, so that Ctrl-C between two expectations is not lost.
        let mut interruption = std::pin::pin!(interrupted());
        for suite in suites::find(self.arguments) {
            match suite {
                Ok(suite) => self.run_suite(&suite, interruption.as_mut()).await,
                Err(mistake) => self.mistakes.push(*mistake),
            }
            if self.is_cancelled {
                return;
            }
        }
    }

    async fn run_suite(&mut self, suite: &Suite, mut interruption: impl Future<Output = ()> + Unpin) {
        let arguments::Test { input, solver, explain, .. } = self.arguments;
        let tester = Tester {
            program: &suite.program,
            sources: &suite.sources,
            limits: input.limits(),
            engine: solver.engine,
            z3: solver.z3.clone(),
            explanation_seconds: *explain,
            read_plan: &files::read,
        };
        self.print(|| text::heading(suite));
        let mut tests = Vec::new();
        let is_cancelled = Cell::new(false);
        for claim in suite.claims.iter().take_while(|_| !is_cancelled.get()) {
            let line = ProgressLine::default();
            let cancelled = async {
                (&mut interruption).await;
                is_cancelled.set(true);
            };
            let test = line.during(tester.decide(claim, cancelled, |status| line.show(status))).await;
            self.print(|| text::verdict(&test, suite));
            tests.push(test);
        }
        self.is_cancelled = is_cancelled.get();
        self.record(suite, tests);
    }

    fn record(&mut self, suite: &Suite, tests: Vec<Test>) {
        let tally = Tally::of(&tests);
        self.tally += tally;
        self.marks.extend(suite.domain().map(|domain| (domain.to_owned(), tally)));
        self.junit.add_suite(suite, &tests);
        self.sources.extend(suite.paths().filter_map(|path| path.canonicalize().ok()));
        let report = Report::tested(tests);
        // A warning may tell that an expectation passes for the wrong reason.
        if tally.outcome() != Outcome::Passed
            || report.diagnostics.iter().any(|found| found.severity == Severity::Warning)
        {
            self.print(|| output::diagnostics(&mut anstream::stderr().lock(), &report, Some(&suite.program)));
        }
        if self.is_json
            && let Answer { body: Body::Tests { tests }, diagnostics, .. } = Answer::new(&report, Some(&suite.program))
        {
            let domain = suite.domain().map(str::to_owned);
            self.tests.extend(tests.into_iter().map(|test| json::Test { domain: domain.clone(), ..test }));
            self.diagnostics.extend(diagnostics);
        }
    }

    /// Text is printed as the verdicts come, and JSON at the end.
    fn print(&mut self, write: impl FnOnce() -> io::Result<()>) {
        if !self.is_json && self.written.is_ok() {
            self.written = write();
        }
    }

    fn write_junit(&mut self) {
        let Some(path) = &self.arguments.junit else { return };
        self.junit.add_mistakes(&self.mistakes);
        let reason = match path.canonicalize() {
            Ok(real) if self.sources.contains(&real) => "it is a file that is tested".to_owned(),
            _ => match std::fs::write(path, self.junit.text()) {
                Ok(()) => return,
                Err(error) => files::reason(&error),
            },
        };
        let message = format!("cannot write the report to `{}`: {reason}", path.display());
        self.mistakes.push(Diagnostic::unlocated(Code::InvalidOption, message));
    }

    fn finish(mut self) -> u8 {
        if self.tally.total() == 0 && self.mistakes.is_empty() {
            self.mistakes.push(suites::nothing_found(self.arguments));
        }
        self.write_junit();
        self.tally.has_invalid_input |= !self.mistakes.is_empty();
        let outcome = if self.is_cancelled { Outcome::Cancelled } else { self.tally.outcome() };
        let summary = format!("{}{}", if self.is_cancelled { "cancelled; " } else { "" }, self.tally);
        let report = Report { diagnostics: self.mistakes, ..Report::new(outcome).saying(&summary) };
        let written = if self.is_json {
            let answer = Answer::new(&report, None);
            // Several programs may share a file.
            let diagnostics = self.diagnostics.into_iter().unique_by(|found| serde_json::to_string(found).ok());
            let diagnostics = diagnostics.chain(answer.diagnostics).collect();
            let answer: Answer = Answer { body: Body::Tests { tests: self.tests }, diagnostics, ..answer };
            output::write_json(&answer)
        } else {
            let mistakes = output::diagnostics(&mut anstream::stderr().lock(), &report, None);
            let summary = || if self.tally.total() > 0 { text::summary(&self.marks, &summary) } else { Ok(()) };
            self.written.and(mistakes).and_then(|()| summary())
        };
        output::exit_status(&report, written)
    }
}

//! The expectations of a document: their lenses, and their verdicts as hints and diagnostics.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use actlang_lang::diagnostic::{Code, Diagnostic};
use actlang_lang::source::{Span, TextRange};
use actlang_lang::syntax::ParsedFile;
use serde_json::json;
use tower_lsp::lsp_types::{CodeLens, Command, InlayHint};

use super::View;
use super::results::{hint, stepper_command};
use crate::project::Project;
use crate::project::overlay::Files;
use crate::protocol::projects::{RUN_TESTS, TestArguments};
use crate::report::{Test, TestVerdict};

/// What tells an expectation from the others in its file, wherever edits move it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Name {
    pub text: String,
    /// How many with the same text come before it.
    repeats: usize,
}

pub struct Stated {
    pub name: Name,
    pub range: TextRange,
    /// From 0.
    pub line: u32,
}

/// Those that cannot be read are among them.
pub fn stated(file: &ParsedFile) -> Vec<Stated> {
    let mut seen = HashMap::new();
    let expectations = file.annotations().iter().filter(|annotation| annotation.keyword.states_claim());
    let stated = expectations.map(|annotation| {
        let text = annotation.content.of(file.text());
        let repeats = *seen.entry(text).and_modify(|repeats| *repeats += 1).or_default();
        let line = file.source.line_of(annotation.range.start) as u32;
        Stated { name: Name { text: text.to_owned(), repeats }, range: annotation.range, line }
    });
    stated.collect()
}

pub struct Verdict {
    pub name: Name,
    /// What was tested. Its root is the file with the expectation.
    pub project: Arc<Project>,
    pub test: Test,
    /// The identity and the text of the plan file that it is about.
    pub plan: Option<(PathBuf, String)>,
}

impl Verdict {
    /// `now` is the program of its document, which may be a part of that.
    pub fn is_stale(&self, now: &Project, files: &Files) -> bool {
        let is_edited =
            |(identity, text): &(PathBuf, String)| files.open.get(identity).is_some_and(|open| open.rope != **text);
        !self.project.is_unchanged_in(now) || self.plan.as_ref().is_some_and(is_edited)
    }

    /// Only for a failure, and only while it is not stale.
    pub fn diagnostic(&self, now: &Project, files: &Files) -> Option<Diagnostic> {
        if self.test.verdict != TestVerdict::Failed || self.is_stale(now, files) {
            return None;
        }
        let carry = |span: Span| {
            let span = self.project.program.written_at(span);
            Some(span.range.in_file(now.file_with(self.project.identity(span.file))?))
        };
        let mut diagnostic = Diagnostic::new(Code::FailedExpectation, carry(self.test.span)?, &self.test.message);
        for reason in &self.test.reasons {
            let place = reason.span.and_then(carry).or(diagnostic.span)?;
            diagnostic = diagnostic.related(place, &reason.message);
        }
        Some(diagnostic)
    }
}

fn verdict_of<'a>(view: &'a View, stated: &Stated) -> Option<&'a Arc<Verdict>> {
    view.verdicts.iter().find(|verdict| verdict.name == stated.name)
}

fn run(view: &View, title: &str, lines: Option<Vec<u32>>) -> Command {
    let arguments = TestArguments { uri: view.revision.text.uri.clone(), lines };
    Command::new(title.to_owned(), RUN_TESTS.to_owned(), Some(vec![json!(arguments)]))
}

pub fn lenses(view: &View) -> Vec<CodeLens> {
    let all = stated(view.project().parsed());
    let of_one = |(index, stated): (usize, &Stated)| {
        let failure =
            verdict_of(view, stated).map(|verdict| &verdict.test).filter(|test| test.verdict == TestVerdict::Failed);
        let witness = failure
            .and_then(|test| stepper_command(view, "Open witness", test.witness.as_ref()?, test.query.as_deref()));
        let run_all = (index == 0 && all.len() > 1).then(|| run(view, "Run all", None));
        let commands = [Some(run(view, "Run", Some(vec![stated.line]))), run_all, witness];
        let range = view.range(stated.range);
        commands.into_iter().flatten().map(move |command| CodeLens { range, command: Some(command), data: None })
    };
    all.iter().enumerate().flat_map(of_one).collect()
}

/// For clients that show no lenses.
pub fn commands_at(view: &View, offset: usize) -> Vec<Command> {
    let all = stated(view.project().parsed());
    let here = all.iter().find(|stated| stated.range.touches(offset));
    let one = here.map(|stated| run(view, "Run this expectation", Some(vec![stated.line])));
    one.into_iter().chain((!all.is_empty()).then(|| run(view, "Run all expectations", None))).collect()
}

pub fn hints(view: &View) -> Vec<InlayHint> {
    let of_one = |stated: &Stated| {
        let verdict = verdict_of(view, stated)?;
        let stale = if verdict.is_stale(view.project(), &view.files) { "(stale) " } else { "" };
        let label = format!("{stale}{}: {}", verdict.test.verdict.word(), verdict.test.message);
        Some(hint(view, stated.range.end, label, &verdict.test.details(&verdict.project.program)))
    };
    stated(view.project().parsed()).iter().filter_map(of_one).collect()
}

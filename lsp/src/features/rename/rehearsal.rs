//! Tries a rename on a copy of a program. Names can be taken apart and put together, and can tell a file's
//! language, so only reading the result shows that it says the same.

use std::collections::HashMap;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use actlang_lang::diagnostic::{Code, Diagnostic, Severity};
use actlang_lang::source::TextEdit;
use actlang_lang::{Analysis, Budget, Program};
use itertools::Itertools;

use crate::features::navigation::Uses;

/// A program that takes longer to ground, before and after, is compared only as it is written.
const LONGEST_GROUNDING: Duration = Duration::from_secs(5);

pub struct Rehearsal<'a> {
    before: &'a Program,
    after: Program,
}

impl<'a> Rehearsal<'a> {
    pub fn new(uses: &'a Uses, written: &str) -> Self {
        let (before, mut sources) = (&uses.project.program, uses.project.sources.clone());
        let spans = uses.occurrences.iter().map(|one| one.span).unique();
        for (file, spans) in spans.into_group_map_by(|span| span.file) {
            let edits = spans.iter().map(|span| TextEdit::replace(span.range, written)).collect_vec();
            let source = &before.file(file).source;
            sources.replace_text(&source.path, TextEdit::apply_all(&source.text, &edits).into());
        }
        Self { before, after: sources.program() }
    }

    /// Gives what would change, if anything.
    pub fn compare_texts(&self) -> Result<(), String> {
        if self.after.language != self.before.language {
            return Err(format!("the files would be read as {}", self.after.language.title()));
        }
        self.compare_diagnostics(&self.before.check_names(), &self.after.check_names())?;
        let [before, after] = [self.before, &self.after].map(|program| {
            let symbols = program.symbols(None);
            let kinds = symbols.occurrences.iter().map(|one| (one.statement, symbols.all[one.symbol].kind));
            (symbols.all.len(), kinds.collect_vec())
        });
        let first_change =
            before.1.iter().zip(&after.1).find(|(old, new)| old != new).map(|((statement, _), _)| statement);
        match first_change {
            Some(&statement) => Err(format!(
                "the statement at {} would be read differently",
                self.before.place(self.before.span(statement))
            )),
            None if before != after => Err("two names would become one".into()),
            None => Ok(()),
        }
    }

    /// The same, for the ground theories.
    pub fn compare_theories(&self, steps: u64) -> Result<(), String> {
        let Some((before, after)) = self.analyses(steps) else { return Ok(()) };
        self.compare_diagnostics(&before.diagnostics, &after.diagnostics)?;
        let mut statements = self.before.statements().map(|(statement, ..)| statement);
        match statements.find(|statement| before.instances.get(statement) != after.instances.get(statement)) {
            Some(statement) => Err(format!(
                "the statement at {} would have other instances",
                self.before.place(self.before.span(statement))
            )),
            None => Ok(()),
        }
    }

    fn analyses(&self, steps: u64) -> Option<(Analysis, Analysis)> {
        let (budget, (_working, done)) = (Budget::of_steps(steps), channel::<()>());
        let timed = budget.clone();
        let timer =
            move || (done.recv_timeout(LONGEST_GROUNDING) == Err(RecvTimeoutError::Timeout)).then(|| timed.cancel());
        std::thread::Builder::new().spawn(timer).ok()?;
        Some((self.before.analyse(&budget).ok()?, self.after.analyse(&budget).ok()?))
    }

    fn compare_diagnostics(&self, before: &[Diagnostic], after: &[Diagnostic]) -> Result<(), String> {
        // Whether a variable may stand alone is told by its name, and changes no meaning.
        let counts = |diagnostic: &&Diagnostic| {
            diagnostic.severity != Severity::Information && diagnostic.code != Code::SingletonVariable
        };
        let mut known: HashMap<_, _> = before.iter().filter(counts).counts_by(|diagnostic| diagnostic.code);
        for diagnostic in after.iter().filter(counts) {
            let left = known.entry(diagnostic.code).or_default();
            *left = left.checked_sub(1).ok_or_else(|| {
                let place = diagnostic.span.map(|span| format!(" at {}", self.after.place(span))).unwrap_or_default();
                format!("it would bring a new mistake{place}: {}", diagnostic.message)
            })?;
        }
        Ok(())
    }
}

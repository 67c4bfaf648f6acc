//! Tries a rename on a copy of a program. Names can be taken apart and put together, and can tell a file's
//! language, so only reading the result shows that it says the same.

use std::collections::HashMap;
use std::sync::mpsc::{Sender, channel};
use std::time::Duration;

use actlang_lang::diagnostic::{Code, Diagnostic, Severity};
use actlang_lang::ide::{Symbol, SymbolKind};
use actlang_lang::source::TextEdit;
use actlang_lang::{Analysis, Budget, Program, StatementId};
use itertools::Itertools;

use crate::features::navigation::Uses;

/// For all the programs of one rename. The rest are compared only as they are written.
const LONGEST_GROUNDING: Duration = Duration::from_secs(5);

/// A budget for grounding that is cancelled when the time is up.
pub struct Allowance {
    budget: Budget,
    /// Dropping it ends the timer.
    _in_use: Sender<()>,
}

impl Allowance {
    pub fn new(steps: u64) -> Self {
        let budget = Budget::of_steps(steps);
        let (in_use, dropped) = channel();
        let timed = budget.clone();
        let timer = std::thread::Builder::new().spawn(move || {
            let _ = dropped.recv_timeout(LONGEST_GROUNDING);
            timed.cancel();
        });
        if timer.is_err() {
            budget.cancel();
        }
        Self { budget, _in_use: in_use }
    }
}

/// Gives what would change if the symbol were `written` so. `name` is that without its quotes.
pub fn rehearse(uses: &Uses, name: &str, written: &str, allowance: &Allowance) -> Result<(), String> {
    let rehearsal = Rehearsal::new(uses, written);
    rehearsal.compare_texts()?;
    if uses.symbol.kind == SymbolKind::Variable {
        return Ok(());
    }
    keeps_order(uses, name)?;
    // A program without instances builds its names only when it is run.
    match rehearsal.analyses(&allowance.budget) {
        Some((before, after)) if before.instances.is_empty() => {
            rehearsal.compare_theories(&before, &after).and_then(|()| is_never_built(uses))
        }
        Some((before, after)) => rehearsal.compare_theories(&before, &after),
        None => is_never_built(uses),
    }
}

fn objects(uses: &Uses) -> impl Iterator<Item = &Symbol> {
    uses.others.iter().filter(|symbol| symbol.kind == SymbolKind::Object)
}

fn keeps_order(uses: &Uses, name: &str) -> Result<(), String> {
    let program = &uses.project.program;
    let symbol = &uses.symbol;
    let is_passed =
        |object: &&Symbol| object.arity == symbol.arity && (object.name < symbol.name) != (*object.name < *name);
    match (program.name_ordering(), objects(uses).find(is_passed)) {
        (Some(ordering), Some(passed)) if symbol.kind == SymbolKind::Object => Err(format!(
            "it would change places with `{}` in the order that `{}` at {} goes by",
            passed.name,
            program.text(ordering),
            program.place(ordering)
        )),
        _ => Ok(()),
    }
}

fn is_never_built(uses: &Uses) -> Result<(), String> {
    let program = &uses.project.program;
    let part = objects(uses)
        .find(|object| object.arity == 0 && !object.name.is_empty() && uses.symbol.name.contains(&*object.name));
    match (program.name_builder(), part) {
        (Some(builder), Some(part)) => Err(format!(
            "`{}` at {} may build the old name from `{}`",
            program.text(builder),
            program.place(builder),
            part.name
        )),
        _ => Ok(()),
    }
}

/// How the names of a program are read, whatever they are called.
#[derive(PartialEq)]
struct Reading {
    symbol_count: usize,
    /// Of each occurrence, with its statement. The binder of a variable changes if a quantifier captures it.
    kinds: Vec<(StatementId, (SymbolKind, usize))>,
}

impl Reading {
    fn of(program: &Program) -> Self {
        let symbols = program.symbols(None);
        let kinds = symbols.occurrences.iter().map(|occurrence| {
            let symbol = &symbols.all[occurrence.symbol];
            (occurrence.statement, (symbol.kind, symbol.binder))
        });
        Self { symbol_count: symbols.all.len(), kinds: kinds.collect() }
    }
}

struct Rehearsal<'a> {
    before: &'a Program,
    after: Program,
}

impl<'a> Rehearsal<'a> {
    fn new(uses: &'a Uses, written: &str) -> Self {
        let before = &uses.project.program;
        let mut sources = uses.project.sources.clone();
        let spans = uses.occurrences.iter().map(|occurrence| occurrence.span).unique();
        for (file, spans) in spans.into_group_map_by(|span| span.file) {
            let edits = spans.iter().map(|span| TextEdit::replace(span.range, written)).collect_vec();
            let source = &before.file(file).source;
            sources.replace_text(&source.path, TextEdit::apply_all(&source.text, &edits).into());
        }
        Self { before, after: sources.program() }
    }

    fn compare_texts(&self) -> Result<(), String> {
        if self.after.language != self.before.language {
            return Err(format!("the files would be read as {}", self.after.language.title()));
        }
        self.compare_diagnostics(&self.before.check_names(), &self.after.check_names())?;
        let before = Reading::of(self.before);
        let after = Reading::of(&self.after);
        let mut pairs = before.kinds.iter().zip(&after.kinds);
        let first_change = pairs.find(|(old, new)| old != new).map(|((statement, _), _)| statement);
        match first_change {
            Some(&statement) => Err(format!(
                "the statement at {} would be read differently",
                self.before.place(self.before.span(statement))
            )),
            None if before != after => Err("two names would become one".into()),
            None => Ok(()),
        }
    }

    fn compare_theories(&self, before: &Analysis, after: &Analysis) -> Result<(), String> {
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

    fn analyses(&self, budget: &Budget) -> Option<(Analysis, Analysis)> {
        budget.check().ok()?;
        Some((self.before.analyse(budget).ok()?, self.after.analyse(budget).ok()?))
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

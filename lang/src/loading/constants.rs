//! `-c NAME=VALUE` and `%! set`, above all in the languages whose constants are facts.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Reader;
use crate::base::source::{FileId, SourceFile, Span};
use crate::base::wording::nearest;
use crate::ide::Symbols;
use crate::prolog::{calls, quoted};
use crate::syntax::annotations::AnnotationKind;
use crate::syntax::{ParsedFile, Program, Statement, StatementKind, Term};

impl Reader {
    /// For a file that has been read to its end, so that it overrules those that it names. Options overrule all.
    pub(super) fn note_settings(&mut self, file: &ParsedFile) {
        for annotation in file.annotations() {
            if let AnnotationKind::Set { name, value } = &annotation.kind
                && self.program.constants[..self.options].iter().all(|(option, _)| option != name)
            {
                self.program.constants.retain(|(known, _)| known != name);
                self.program.constants.push((name.clone(), value.clone()));
            }
        }
    }

    /// Puts the fact `NAME(VALUE)` in place of the clauses of `NAME/1`.
    pub(super) fn replace_constants(&mut self) {
        let constants = self.program.constants.clone();
        if constants.is_empty() {
            return;
        }
        let known = unary_predicates(&self.program);
        let written_files = self.program.files.len();
        for (name, value) in &constants {
            let source = SourceFile::new(option(name, value), format!("{}({value}).", quoted(name)));
            let fact = ParsedFile::in_syntax(self.program.syntax, source);
            let is_fact = |only: &Statement| only.error.is_none() && only.body().is_none() && defines(only, name);
            let invalid = |reason| self.program.invalid_constant(name, value, reason);
            if !matches!(&fact.statements[..], [only] if is_fact(only)) {
                self.report(invalid(format!("`{value}` is not a term")));
            } else if known.contains(name) {
                let Program { order, files, .. } = &mut self.program;
                // An option may be given twice, for two facts.
                order.retain(|&(file, index)| {
                    file.0 as usize >= written_files || !defines(&files[file.0 as usize].statements[index], name)
                });
                self.read(&Arc::new(fact), &mut ());
            } else {
                let mut diagnostic = invalid(format!("the files neither define nor call `{name}/1`"));
                diagnostic.help =
                    nearest(name, &known, |name| name).map(|nearest| format!("did you mean `{nearest}`?"));
                self.report(diagnostic);
            }
        }
    }
}

impl Program {
    /// Where the user wrote what is at `span`. That is elsewhere for the fact that a `set` stands for.
    pub fn written_at(&self, span: Span) -> Span {
        self.setting_of(span.file).unwrap_or(span)
    }

    /// Whether the file only holds the fact that a `set` stands for. Such files come after all that were read.
    pub fn is_setting(&self, file: FileId) -> bool {
        self.setting_of(file).is_some()
    }

    fn setting_of(&self, file: FileId) -> Option<Span> {
        let path = self.file(file).source.path.to_str()?;
        let (name, value) = self.constants.iter().find(|(name, value)| option(name, value) == path)?;
        self.setting(name, value)
    }

    /// The names as the files have them: also in the clauses that a `set` replaces, which a rename must not miss.
    pub fn written_symbols(&self) -> Symbols {
        if self.constants.is_empty() {
            return self.symbols(None);
        }
        let read: FxHashSet<_> = self.order.iter().collect();
        let files = (0..).map(FileId).zip(&self.files);
        let all = files.flat_map(|(id, file)| (0..file.statements.len()).map(move |index| (id, index)));
        let mut written = self.clone();
        written.order.extend(all.filter(|place| !read.contains(place)));
        let mut symbols = written.symbols(None);
        symbols.occurrences.retain(|occurrence| !self.is_setting(occurrence.span.file));
        symbols
    }
}

/// The name of the file that holds a constant's fact.
fn option(name: &str, value: &str) -> String {
    format!("-c {name}={value}")
}

fn defines(statement: &Statement, constant: &str) -> bool {
    statement.head().and_then(Term::signature) == Some((constant, 1))
}

/// The names of the predicates with one argument that the program defines or calls.
fn unary_predicates(program: &Program) -> Vec<String> {
    let terms = program.statements().flat_map(|(.., statement)| {
        let goals = if let StatementKind::Directive(goal) = &statement.kind { Some(goal) } else { statement.body() };
        statement.head().into_iter().chain(goals.into_iter().flat_map(calls).map(|call| call.term))
    });
    terms.filter_map(Term::signature).filter(|&(_, arity)| arity == 1).map(|(name, _)| name.into()).collect()
}

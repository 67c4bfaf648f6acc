//! `-c NAME=VALUE` in the languages whose constants are facts.

use std::sync::Arc;

use super::Reader;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::SourceFile;
use crate::base::wording::nearest;
use crate::prolog::{calls, quoted};
use crate::syntax::{ParsedFile, Program, Statement, StatementKind, Term};

impl Reader {
    /// Puts the fact `NAME(VALUE)` in place of the clauses of `NAME/1`.
    pub(super) fn replace_constants(&mut self, constants: &[(String, String)]) {
        if constants.is_empty() {
            return;
        }
        let known = unary_predicates(&self.program);
        let Program { order, files, .. } = &mut self.program;
        order.retain(|&(file, index)| {
            let statement = &files[file.0 as usize].statements[index];
            !constants.iter().any(|(name, _)| defines(statement, name))
        });
        for (name, value) in constants {
            let option = format!("-c {name}={value}");
            let source = SourceFile::new(&option, format!("{}({value}).", quoted(name)));
            let fact = ParsedFile::in_syntax(self.program.syntax, source);
            let is_fact = |only: &Statement| only.error.is_none() && only.body().is_none() && defines(only, name);
            let invalid = |reason: String| Diagnostic::unlocated(Code::InvalidOption, format!("`{option}`: {reason}"));
            if !matches!(&fact.statements[..], [only] if is_fact(only)) {
                self.report(invalid(format!("`{value}` is not a term")));
            } else if known.contains(name) {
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

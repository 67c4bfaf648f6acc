//! A variable such as `Left` where the constant `left` was meant.

use std::cell::LazyCell;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::{Span, TextEdit};
use crate::prolog;
use crate::syntax::{Program, Statement, StatementKind, Term};

/// Adds the constant to the `diagnostics` about such variables. In a keyword law there is none yet,
/// as a lone variable ranges over all that fits.
pub fn check(program: &Program, diagnostics: &mut Vec<Diagnostic>) {
    let constants = LazyCell::new(|| constants(program));
    let meant = |variable: &str| {
        let mut letters = variable.chars();
        let first = letters.next().filter(|first| first.is_uppercase() && !letters.as_str().is_empty())?;
        let spellings = [format!("{}{}", first.to_lowercase(), letters.as_str()), variable.to_lowercase()];
        spellings.into_iter().find(|spelling| constants.contains(spelling.as_str()) || spelling == "true")
    };
    for diagnostic in diagnostics.iter_mut() {
        let is_about_variable = diagnostic.code == Code::SingletonVariable
            || diagnostic.code == Code::UnboundVariable && diagnostic.is_error();
        if let Some(span) = diagnostic.span.filter(|_| is_about_variable)
            && let Some(constant) = meant(program.text(span))
            && let Some(id) = program.statement_at(span.file, span.range.start)
            && !is_in_series(program.text(span), program.statement(id).1)
        {
            let bare = Diagnostic { fixes: Vec::new(), ..diagnostic.clone() };
            *diagnostic = suggesting(program, bare, program.statement(id).1, span, &constant);
        }
    }
    for (_, file, statement) in program.statements() {
        if !matches!(statement.kind, StatementKind::Clause { is_keyword_law: true, .. }) {
            continue;
        }
        let variables = || statement.terms().filter_map(|term| Some((term.as_variable()?, term.range)));
        let occurrences = variables().counts_by(|(name, _)| name);
        for (name, range) in variables().filter(|(name, _)| occurrences[name] == 1) {
            let Some(constant) = meant(name).filter(|_| !is_in_series(name, statement)) else { continue };
            let span = range.in_file(file);
            let message = format!("`{name}` occurs only once in this statement");
            let diagnostic = Diagnostic::new(Code::SingletonVariable, span, message)
                .label(format!("so the law is about all that fits here, not only `{constant}`"));
            diagnostics.push(suggesting(program, diagnostic, statement, span, &constant));
        }
    }
}

/// Whether another variable of the statement differs only in its number, as `B` and `B2` do from `B1`.
fn is_in_series(variable: &str, statement: &Statement) -> bool {
    fn stem(name: &str) -> &str {
        name.trim_end_matches(|last: char| last.is_ascii_digit())
    }
    statement.terms().filter_map(Term::as_variable).any(|other| other != variable && stem(other) == stem(variable))
}

fn suggesting(
    program: &Program,
    diagnostic: Diagnostic,
    statement: &Statement,
    span: Span,
    constant: &str,
) -> Diagnostic {
    let variable = program.text(span);
    let occurrences = statement.terms().filter(|term| term.as_variable() == Some(variable));
    diagnostic
        .help(format!("a capital letter makes `{variable}` a variable; did you mean `{constant}`?"))
        .fix(format!("Change to `{constant}`"), occurrences.map(|term| TextEdit::replace(term.range, constant)))
}

/// The atoms that stand in an argument of a head or of a goal.
fn constants(program: &Program) -> FxHashSet<&str> {
    let predicates = program.statements().flat_map(|(.., statement)| {
        let calls = statement.body().into_iter().flat_map(prolog::calls);
        let plain_calls = calls.filter(|call| prolog::goal_arguments(call.name, call.arity).0.is_empty());
        statement.head().into_iter().chain(plain_calls.map(|call| call.term))
    });
    let arguments = predicates.flat_map(Term::children).flat_map(Term::descendants);
    arguments.filter_map(Term::signature).filter(|&(_, arity)| arity == 0).map(|(name, _)| name).collect()
}

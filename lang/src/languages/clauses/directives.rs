//! Includes, and `skipped-directive` for most other directives.

use super::Predicates;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::TextRange;
use crate::syntax::operator_table::declaration;
use crate::syntax::{Statement, StatementKind, Term, TermKind};

pub fn check(predicates: &Predicates, accepts: fn(&Term) -> bool, diagnostics: &mut Vec<Diagnostic>) {
    let program = predicates.program;
    for (_, file, statement) in program.statements() {
        let StatementKind::Directive(directive) = &statement.kind else { continue };
        if predicates.has_queries && query(statement, program.file(file).text()).is_some() {
            continue;
        }
        let is_understood = |goal: &&Term| {
            let names = if let TermKind::List { items, .. } = &goal.kind { items.len() } else { 1 };
            accepts(goal)
                || goal.signature() == Some(("dynamic", 1))
                || declares_operators(goal)
                || included_names(goal).count() == names
        };
        if let Some(goal) = directive.chain(",").find(|goal| !is_understood(goal)) {
            let diagnostic =
                Diagnostic::new(Code::SkippedDirective, goal.range.in_file(file), "this directive is skipped");
            let followed = "actlang follows `:- include(File).`, `:- [File].`, `:- op(...)` and `:- dynamic ...`";
            let help = match named_files(goal).iter().find_map(Term::as_variable) {
                Some(name) => format!("`{name}` is a variable; as the name of a file it is written `'{name}'`"),
                None => declaration(goal).and_then(Result::err).unwrap_or(followed).to_owned(),
            };
            diagnostics.push(diagnostic.help(help));
        }
    }
}

/// Whether `goal` is one `op/3` or several, which the reader has followed.
pub fn declares_operators(goal: &Term) -> bool {
    goal.chain(",").all(|goal| matches!(declaration(goal), Some(Ok(_))))
}

/// The goal of `?- Goal.`, a statement in `text`.
pub fn query<'a>(statement: &'a Statement, text: &str) -> Option<&'a Term> {
    let StatementKind::Directive(goal) = &statement.kind else { return None };
    statement.range.of(text).starts_with("?-").then_some(goal)
}

pub fn includes(statement: &Statement) -> Vec<(TextRange, String)> {
    let StatementKind::Directive(directive) = &statement.kind else { return Vec::new() };
    directive.chain(",").flat_map(included_names).filter_map(|name| Some((name.range, path_of(name)?))).collect()
}

/// What stands for files in one goal of a directive; nothing if it is no include.
fn named_files(goal: &Term) -> &[Term] {
    match (&goal.kind, goal.as_apply()) {
        (TermKind::List { items, .. }, _) => items,
        (_, Some(("include", name @ [_]))) => name,
        _ => &[],
    }
}

/// Those of them that are paths.
fn included_names(goal: &Term) -> impl Iterator<Item = &Term> {
    named_files(goal).iter().filter(|name| path_of(name).is_some())
}

/// A path is an atom, or atoms with `/` between them.
pub fn path_of(name: &Term) -> Option<String> {
    match name.as_apply()? {
        (name, []) => Some(name.to_owned()),
        ("/", [folder, name]) => Some(format!("{}/{}", path_of(folder)?, path_of(name)?)),
        _ => None,
    }
}

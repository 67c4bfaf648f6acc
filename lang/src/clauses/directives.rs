//! Includes, and `skipped-directive` for most other directives.

use crate::diagnostic::{Code, Diagnostic};
use crate::program::Program;
use crate::source::TextRange;
use crate::syntax::{Statement, StatementKind, Term, TermKind};

pub fn check(program: &Program, accepts: fn(&Term) -> bool, diagnostics: &mut Vec<Diagnostic>) {
    for (_, file, statement) in program.statements() {
        let StatementKind::Directive(directive) = &statement.kind else { continue };
        let is_understood = |goal: &&Term| {
            let names = if let TermKind::List { items, .. } = &goal.kind { items.len() } else { 1 };
            accepts(goal) || goal.signature() == Some(("dynamic", 1)) || included_names(goal).count() == names
        };
        if let Some(goal) = directive.chain(",").find(|goal| !is_understood(goal)) {
            let diagnostic =
                Diagnostic::new(Code::SkippedDirective, goal.range.in_file(file), "this directive is skipped");
            diagnostics.push(diagnostic.help("actlang follows `:- include(File).`, `:- [File].` and `:- dynamic ...`"));
        }
    }
}

pub fn includes(statement: &Statement) -> Vec<(TextRange, String)> {
    let StatementKind::Directive(directive) = &statement.kind else { return Vec::new() };
    directive.chain(",").flat_map(included_names).filter_map(|name| Some((name.range, path_of(name)?))).collect()
}

/// The file names in one goal of a directive; none if it is no include.
fn included_names(goal: &Term) -> impl Iterator<Item = &Term> {
    let names = match (&goal.kind, goal.as_apply()) {
        (TermKind::List { items, .. }, _) => &items[..],
        (_, Some(("include", name @ [_]))) => name,
        _ => &[],
    };
    names.iter().filter(|name| path_of(name).is_some())
}

/// A path is an atom, or atoms with `/` between them.
fn path_of(name: &Term) -> Option<String> {
    match name.as_apply()? {
        (name, []) => Some(name.to_owned()),
        ("/", [folder, name]) => Some(format!("{}/{}", path_of(folder)?, path_of(name)?)),
        _ => None,
    }
}

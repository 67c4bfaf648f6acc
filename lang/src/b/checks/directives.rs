//! `skipped-directive`

use crate::diagnostic::{Code, Diagnostic};
use crate::program::{Program, included_names};
use crate::syntax::{StatementKind, Term, TermKind};

pub fn check(program: &Program, diagnostics: &mut Vec<Diagnostic>) {
    for (_, file, statement) in program.statements() {
        let StatementKind::Directive(directive) = &statement.kind else { continue };
        let is_understood = |goal: &&Term| {
            let names = if let TermKind::List { items, .. } = &goal.kind { items.len() } else { 1 };
            goal.signature() == Some(("dynamic", 1)) || included_names(goal).count() == names
        };
        if let Some(goal) = directive.chain(",").find(|goal| !is_understood(goal)) {
            let diagnostic =
                Diagnostic::new(Code::SkippedDirective, goal.range.in_file(file), "this directive is skipped");
            diagnostics.push(diagnostic.help("actlang follows `:- include(File).`, `:- [File].` and `:- dynamic ...`"));
        }
    }
}

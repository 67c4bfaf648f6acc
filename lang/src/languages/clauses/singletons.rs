//! `singleton-variable`

use itertools::Itertools;

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::TextEdit;
use crate::syntax::{Program, StatementKind};

pub fn check(program: &Program, diagnostics: &mut Vec<Diagnostic>) {
    let mut variables = Vec::new();
    // In a keyword law, a lone variable ranges over all that fits.
    for (_, file, statement) in program
        .statements()
        .filter(|(.., statement)| matches!(statement.kind, StatementKind::Clause { is_keyword_law: false, .. }))
    {
        variables.clear();
        variables.extend(statement.terms().filter_map(|term| Some((term.as_variable()?, term.range))));
        variables.sort_unstable();
        let groups = || variables.chunk_by(|(previous, _), (next, _)| previous == next);
        let mut singletons = groups()
            .filter(|group| group.len() == 1)
            .map(|group| group[0])
            .filter(|(name, _)| !name.starts_with('_'))
            .sorted_by_key(|&(_, range)| range);
        let Some((name, range)) = singletons.next() else { continue };
        let mut diagnostic = Diagnostic::new(
            Code::SingletonVariable,
            range.in_file(file),
            format!("`{name}` occurs only once in this statement"),
        );
        let is_alike = |variable: &&str| {
            *variable != name
                && (variable.eq_ignore_ascii_case(name)
                    || (name.len() > 2 && strsim::osa_distance(name, variable) == 1))
        };
        if let Some(meant) = groups().map(|group| group[0].0).find(is_alike) {
            diagnostic = diagnostic.suggesting(meant, meant, [range]);
        }
        // A misspelt variable makes two singletons, so a statement gets one message.
        let mut marks = vec![TextEdit::insert(range.start, "_")];
        for (singleton, range) in singletons {
            diagnostic = diagnostic.related(range.in_file(file), format!("so does `{singleton}`"));
            marks.push(TextEdit::insert(range.start, "_"));
        }
        diagnostics.push(diagnostic.fix("Mark as unused with `_`", marks));
    }
}

//! The lenses of a domain that has several problems.

use actlang_lang::ide::EntryPoint;
use actlang_lang::source::TextRange;
use tower_lsp::lsp_types::{CodeLens, Command};

use super::View;
use crate::project::Project;
use crate::protocol::{self, projects};

/// Where a domain asks nothing itself, what its problem asks, at the domain's first statement.
pub fn entry_point_of_problem(project: &Project) -> Option<EntryPoint> {
    let range = project.parsed().statements.first()?.range;
    let asked = project.files().find_map(|file| project.program.entry_points(file).into_iter().next())?;
    Some(EntryPoint { range, ..asked })
}

/// Nothing unless there is another problem to take.
pub fn change(view: &View) -> Option<Command> {
    let title = if view.revision.problem().is_some() { "Change problem…" } else { "Choose problem…" };
    let uri = &view.revision.text.uri;
    view.revision.has_other_problems().then(|| protocol::command(title, projects::CHOOSE_PROBLEM, uri, None))
}

/// Puts the lens that changes the problem beside the first of `lenses`.
pub fn add_lens(view: &View, lenses: &mut Vec<CodeLens>) {
    let Some(command) = change(view) else { return };
    let start = view.project().parsed().statements.first().map_or(0, |first| first.range.start);
    let range = lenses.first().map_or_else(|| view.range(TextRange::empty(start)), |first| first.range);
    lenses.insert(lenses.len().min(1), CodeLens { range, command: Some(command), data: None });
}

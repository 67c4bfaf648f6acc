//! The code action that adds a `%! view` for a fluent, offered on the line that declares it.

use actlang_lang::ide::{Occurrence, SymbolKind};
use actlang_lang::source::TextEdit;
use actlang_lang::syntax::ParsedFile;
use actlang_lang::syntax::annotations::ViewKind;
use itertools::Itertools;
use tower_lsp::lsp_types::{CodeAction, CodeActionKind, Range, WorkspaceEdit};

use super::View;
use crate::protocol::convert;

pub fn at(view: &View, range: Range) -> Vec<CodeAction> {
    let Some(analysed) = view.analysed().filter(|analysed| !analysed.analysis.has_errors()) else { return Vec::new() };
    let (project, source) = (view.project(), view.source());
    let line = source.line_of(convert::text_range(source, range).start);
    let is_here = |occurrence: &&Occurrence| {
        occurrence.is_definition
            && occurrence.span.file == project.file
            && source.line_of(occurrence.span.range.start) == line
    };
    let offer = |occurrence: &Occurrence| {
        let fluent =
            Some(&analysed.symbols.all[occurrence.symbol]).filter(|symbol| symbol.kind == SymbolKind::Fluent)?;
        let (kind, annotation) = project.program.fitting_view(&*analysed.analysis.meaning, project.file, fluent)?;
        let end = free_line_end(project.parsed(), project.program.span(occurrence.statement).range.end)?;
        let edit = convert::edit(source, &TextEdit::insert(end, format!("{}{annotation}", source.line_end())));
        let picture = match kind {
            ViewKind::Grid => "a grid",
            ViewKind::Stacks => "stacks",
            ViewKind::Places => "places",
        };
        Some(CodeAction {
            title: format!("Draw `{}` as {picture}", fluent.name),
            kind: Some(CodeActionKind::REFACTOR),
            edit: Some(WorkspaceEdit::new([(view.revision.text.uri.clone(), vec![edit])].into())),
            ..Default::default()
        })
    };
    analysed
        .symbols
        .occurrences
        .iter()
        .filter(is_here)
        .unique_by(|occurrence| occurrence.symbol)
        .filter_map(offer)
        .collect()
}

/// The first end of a line, from `offset` on, that is in no statement and no comment of several lines.
fn free_line_end(file: &ParsedFile, offset: usize) -> Option<usize> {
    let text = file.text();
    let taken = || file.statements.iter().map(|statement| statement.range).chain(file.comments.iter().copied());
    let ends = text[offset..].match_indices(['\r', '\n']).map(|(distance, _)| offset + distance).chain([text.len()]);
    let mut ends = ends.filter(|&end| !text[..end].ends_with('\r'));
    // A comment may take in the carriage return that ends it.
    ends.find(|&end| taken().all(|range| end <= range.start || text[..range.end].trim_end_matches('\r').len() <= end))
}

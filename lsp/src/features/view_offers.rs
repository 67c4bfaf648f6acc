//! The code action that adds a `%! view` for a fluent, offered on the line that declares it.

use actlang_lang::ide::{Occurrence, SymbolKind};
use actlang_lang::source::TextEdit;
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
        let last_line = source.line(source.line_of(project.program.span(occurrence.statement).range.end));
        let end = last_line.start + last_line.of(&source.text).trim_end_matches(['\r', '\n']).len();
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

//! Quick fixes, and the commands for clients that show no lenses.

use actlang_lang::diagnostic::{Diagnostic, Fix};
use tower_lsp::lsp_types::{CodeAction, CodeActionKind, CodeActionOrCommand, Range, WorkspaceEdit};

use super::{View, diagnostics, lenses};
use crate::server::{convert, protocol};

pub fn at(view: &View, range: Range, only: Option<Vec<CodeActionKind>>) -> Vec<CodeActionOrCommand> {
    let (project, range) = (view.project(), convert::text_range(view.source(), range));
    let all =
        view.analysed().map_or_else(|| project.program.check_names(), |analysed| analysed.analysis.diagnostics.clone());
    let is_here = |diagnostic: &&Diagnostic| {
        diagnostic.span.is_some_and(|span| {
            span.file == project.file && span.range.start <= range.end && range.start <= span.range.end
        })
    };
    let quick_fix = |diagnostic: &Diagnostic, fix: &Fix, is_first: bool| {
        let edits = fix.edits.iter().map(|edit| convert::edit(&project.program.file(fix.file).source, edit)).collect();
        CodeAction {
            title: fix.title.clone(),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: diagnostics::convert(project, diagnostic).map(|diagnostic| vec![diagnostic]),
            edit: Some(WorkspaceEdit::new([(project.uri(fix.file).clone(), edits)].into())),
            is_preferred: Some(is_first),
            ..Default::default()
        }
    };
    let fixes = all.iter().filter(is_here).flat_map(|diagnostic| {
        diagnostic.fixes.iter().enumerate().map(move |(index, fix)| quick_fix(diagnostic, fix, index == 0))
    });
    let uri = &view.revision.text.uri;
    let mut commands = lenses::commands_at(view, range.start);
    commands.extend(
        (!view.results.is_empty()).then(|| protocol::command("Clear the results", protocol::CLEAR_PLAN, uri, None)),
    );
    // A client with a plugin has them elsewhere, and would show a light bulb on every line.
    let kind = if view.client.shows_results { CodeActionKind::SOURCE } else { CodeActionKind::EMPTY };
    let commands = commands.into_iter().map(|command| CodeAction {
        title: command.title.clone(),
        kind: Some(kind.clone()),
        command: Some(command),
        ..Default::default()
    });
    let is_wanted = |action: &CodeAction| {
        let kind = action.kind.as_ref().map_or("", CodeActionKind::as_str);
        only.as_ref().is_none_or(|only| only.iter().any(|wanted| kind.starts_with(wanted.as_str())))
    };
    fixes.chain(commands).filter(is_wanted).map(Into::into).collect()
}

//! Quick fixes, and the commands for clients that show no lenses.

use actlang_lang::diagnostic::Diagnostic;
use itertools::Itertools;
use tower_lsp::lsp_types::{CodeAction, CodeActionKind, CodeActionOrCommand, Command, Range, WorkspaceEdit};

use super::{View, diagnostics, lenses, view_offers};
use crate::project::Project;
use crate::protocol;
use crate::protocol::FixArguments;
use crate::protocol::convert;

pub fn at(view: &View, range: Range, only: Option<Vec<CodeActionKind>>) -> Vec<CodeActionOrCommand> {
    let uri = &view.revision.text.uri;
    let mut commands = lenses::commands_at(view, convert::text_range(view.source(), range).start);
    if !view.results.is_empty() || !view.verdicts.is_empty() {
        commands.push(protocol::command("Clear the results", protocol::CLEAR_PLAN, uri, None));
    }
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
    let actions = edits(view, range).into_iter().chain(commands).filter(is_wanted);
    if view.client.action_literals {
        return actions.map(Into::into).collect();
    }
    actions.filter_map(|action| as_command(view, range, action)).map(Into::into).collect()
}

/// The actions that change a text.
pub fn edits(view: &View, range: Range) -> Vec<CodeAction> {
    [quick_fixes(view, range), view_offers::at(view, range), offers(view, range).unwrap_or_default()].concat()
}

/// The edits that the language offers at the statement where `range` starts.
fn offers(view: &View, range: Range) -> Option<Vec<CodeAction>> {
    let (project, analysis) = (view.project(), &view.analysed()?.analysis);
    let statement = project.program.statement_at(project.file, convert::text_range(view.source(), range).start)?;
    let offers = if analysis.has_errors() { Vec::new() } else { analysis.meaning.offers(&project.program, statement) };
    let action = |fix: &actlang_lang::diagnostic::Fix| {
        let edits = fix.edits.iter().map(|edit| convert::edit(&project.program.file(fix.file).source, edit)).collect();
        CodeAction {
            title: fix.title.clone(),
            kind: Some(CodeActionKind::QUICKFIX),
            edit: Some(WorkspaceEdit::new([(project.uri(fix.file).clone(), edits)].into())),
            ..Default::default()
        }
    };
    Some(offers.iter().map(action).collect())
}

/// A fix becomes a command that has the server send the edit.
fn as_command(view: &View, range: Range, action: CodeAction) -> Option<Command> {
    action.command.or_else(|| {
        let arguments = FixArguments { uri: view.revision.text.uri.clone(), range, title: action.title.clone() };
        let command = Command::new(action.title, protocol::APPLY_FIX.into(), Some(vec![serde_json::json!(arguments)]));
        view.client.applies_edits.then_some(command)
    })
}

/// Of all the diagnostics that are published at `range`, whichever program has them.
fn quick_fixes(view: &View, range: Range) -> Vec<CodeAction> {
    let mut fixes = match view.analysed() {
        Some(analysed) => fixes_in(view, range, view.project(), &analysed.analysis.diagnostics),
        None => fixes_in(view, range, view.project(), &view.project().program.check_names()),
    };
    // The edits of a fix fit only the texts that it was made for.
    let sharing = view.sharing_analyses.iter().filter(|analysed| analysed.project.is_current(&view.files));
    for analysed in sharing {
        let found = fixes_in(view, range, &analysed.project, &analysed.analysis.diagnostics);
        let new = found.into_iter().filter(|fix| fixes.iter().all(|known| known.edit != fix.edit)).collect_vec();
        fixes.extend(new);
    }
    fixes
}

fn fixes_in(view: &View, range: Range, project: &Project, diagnostics: &[Diagnostic]) -> Vec<CodeAction> {
    let range = convert::text_range(view.source(), range);
    let file = project.file_with(&view.revision.text.identity);
    let file = file.filter(|&file| *project.program.file(file).text() == view.source().text);
    let is_here = |diagnostic: &&Diagnostic| {
        let span = diagnostic.span.filter(|span| Some(span.file) == file);
        span.is_some_and(|span| span.range.start <= range.end && range.start <= span.range.end)
    };
    let mut actions = Vec::new();
    for diagnostic in diagnostics.iter().filter(is_here) {
        for (index, fix) in diagnostic.fixes.iter().filter(|fix| !project.program.is_setting(fix.file)).enumerate() {
            let source = &project.program.file(fix.file).source;
            let edits = fix.edits.iter().map(|edit| convert::edit(source, edit)).collect();
            actions.push(CodeAction {
                title: fix.title.clone(),
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: diagnostics::convert(project, diagnostic, &view.client).map(|diagnostic| vec![diagnostic]),
                edit: Some(WorkspaceEdit::new([(project.uri(fix.file).clone(), edits)].into())),
                is_preferred: view.client.preferred_actions.then_some(index == 0),
                ..Default::default()
            });
        }
    }
    actions
}

//! Renames a symbol in every program that shares it, or says why that would change their meaning.

mod rehearsal;

use std::collections::HashMap;

use actlang_lang::Program;
use actlang_lang::ide::{Symbol, SymbolKind};
use actlang_lang::source::SourceFile;
use actlang_lang::syntax::{ParsedFile, StatementKind};
use tower_lsp::lsp_types::{PrepareRenameResponse, TextEdit, WorkspaceEdit};

use super::View;
use super::navigation::{Uses, uses};
use rehearsal::Rehearsal;

pub fn prepare(view: &View, offset: usize) -> Option<Result<PrepareRenameResponse, String>> {
    let occurrence = view.symbols().at(view.project().file, offset)?;
    Some(
        is_own(&view.project().program, &view.symbols().all[occurrence.symbol])
            .map(|()| PrepareRenameResponse::Range(view.range(occurrence.span.range))),
    )
}

fn is_own(program: &Program, symbol: &Symbol) -> Result<(), String> {
    // Prolog-style files declare no objects, so a word such as `true` looks like one.
    let is_keyword = symbol.kind == SymbolKind::Object && program.is_keyword(&symbol.name);
    if symbol.kind.is_own() && !is_keyword {
        return Ok(());
    }
    Err(format!("`{}` belongs to the language, so it cannot be renamed", symbol.label()))
}

pub fn to(view: &View, offset: usize, written: &str) -> Option<Result<WorkspaceEdit, String>> {
    let (all, written) = (uses(view, offset), written.trim());
    Some(check(view, all.first()?, &all, written).map(|()| edit(&all, written)))
}

/// `first` is the symbol in the document's own program.
fn check(view: &View, first: &Uses, all: &[Uses], written: &str) -> Result<(), String> {
    let program = &first.project.program;
    is_own(program, &first.symbol)?;
    let name = read_name(written, &first.symbol, program.case_tells_variables())?;
    all.iter().try_for_each(|uses| is_free(uses, &name).and_then(|()| is_readable(uses)))?;
    let rehearse = |(index, uses): (usize, &Uses)| {
        let rehearsal = Rehearsal::new(uses, written);
        rehearsal.compare_texts()?;
        // A domain may have very many problems, and one shows what is built from the name.
        if index == 0 && uses.symbol.scope.is_none() {
            rehearsal.compare_theories(view.revision.budget.steps)
        } else {
            Ok(())
        }
    };
    all.iter().enumerate().try_for_each(rehearse).map_err(|change| format!("`{written}` will not do: {change}"))
}

fn edit(all: &[Uses], written: &str) -> WorkspaceEdit {
    let mut changes = HashMap::<_, Vec<_>>::new();
    for location in all.iter().flat_map(|uses| uses.occurrences.iter().map(|one| uses.project.location(one.span))) {
        changes.entry(location.uri).or_default().push(TextEdit::new(location.range, written.to_owned()));
    }
    for edits in changes.values_mut() {
        edits.sort_by_key(|edit| edit.range.start);
        edits.dedup();
    }
    WorkspaceEdit::new(changes)
}

/// The name without its quotes.
fn read_name(written: &str, symbol: &Symbol, case_matters: bool) -> Result<String, String> {
    let file = ParsedFile::new(SourceFile::new("", format!("name({written}).")));
    let term = file
        .statements
        .first()
        .and_then(|statement| statement.head()?.children().next())
        .filter(|term| term.name_range().of(file.text()) == written);
    match symbol.kind {
        // Where declarations decide, the case of a name means nothing.
        _ if !case_matters => term
            .and_then(|term| term.as_variable().or_else(|| Some(term.as_apply()?.0)))
            .filter(|_| written.starts_with(char::is_alphabetic))
            .ok_or("a name starts with a letter"),
        SymbolKind::Variable => term
            .and_then(|term| term.as_variable())
            .filter(|&name| name != "_")
            .ok_or("a variable starts with a capital letter"),
        _ => term
            .filter(|_| written.starts_with(|first: char| first.is_alphabetic() || first == '\''))
            .and_then(|term| Some(term.as_apply()?.0))
            .ok_or("a name starts with a small letter, or stands in single quotes"),
    }
    .map(str::to_owned)
    .map_err(|rule| format!("`{written}` will not do: {rule}, and goes on with letters, digits and `_`"))
}

fn is_free(Uses { project, symbol, others, .. }: &Uses, name: &str) -> Result<(), String> {
    if *symbol.name == *name {
        return Ok(());
    }
    let provided = project.program.templates().into_iter().filter(|template| template.name == name);
    let provided: Vec<_> = provided
        .map(|one| Symbol { kind: one.kind, name: one.name.into(), arity: one.parameters.len(), scope: None })
        .collect();
    match others.iter().chain(&provided).find(|other| *other.name == *name && other.competes_with(symbol)) {
        Some(other) => Err(format!("there already is the {} `{}`", other.kind.noun(), other.label())),
        None if project.program.is_keyword(name) => {
            Err(format!("`{name}` is a word of {}", project.program.language.title()))
        }
        None => Ok(()),
    }
}

/// A statement that cannot be read may have occurrences that the rename would miss.
fn is_readable(Uses { project, symbol, occurrences, .. }: &Uses) -> Result<(), String> {
    let written = project.program.text(occurrences[0].span);
    for (_, file, statement) in
        project.program.statements().filter(|(.., statement)| statement.kind == StatementKind::Broken)
    {
        let source = &project.program.file(file).source;
        if symbol.scope.is_none()
            && project.program.file(file).tokens(statement.range).iter().any(|token| token.text == written)
        {
            let (file, line) =
                (source.path.file_name().unwrap_or_default().display(), source.line_of(statement.range.start) + 1);
            return Err(format!(
                "`{written}` occurs in a statement with a syntax error, at {file}:{line}; mend that first"
            ));
        }
    }
    Ok(())
}

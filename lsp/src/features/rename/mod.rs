//! Renames a symbol in every program that shares it, or says why that would change their meaning.

mod rehearsal;

use std::collections::HashMap;

use actlang_lang::Program;
use actlang_lang::ide::{Symbol, SymbolKind};
use actlang_lang::source::SourceFile;
use actlang_lang::syntax::annotations::Keyword;
use actlang_lang::syntax::{ParsedFile, StatementKind};
use tower_lsp::lsp_types::{PrepareRenameResponse, TextEdit, WorkspaceEdit};

use super::View;
use super::navigation::{Uses, uses};
use rehearsal::{Allowance, rehearse};

pub fn prepare(view: &View, offset: usize) -> Option<Result<PrepareRenameResponse, String>> {
    let occurrence = view.symbols().at(view.project().file, offset)?;
    Some(
        is_renamable(&view.project().program, &view.symbols().all[occurrence.symbol])
            .map(|()| PrepareRenameResponse::Range(view.range(occurrence.span.range))),
    )
}

fn is_renamable(program: &Program, symbol: &Symbol) -> Result<(), String> {
    if symbol.kind.is_user_defined() && !program.assistant().is_some_and(|assistant| assistant.is_built_in(symbol)) {
        return Ok(());
    }
    Err(format!("`{}` belongs to the language, so it cannot be renamed", program.language.label(symbol)))
}

pub fn to(view: &View, offset: usize, written: &str) -> Option<Result<WorkspaceEdit, String>> {
    let all = uses(view, offset);
    let written = written.trim();
    Some(check(view, all.first()?, &all, written).map(|()| edit(&all, written)))
}

/// `first` is the symbol in the document's own program.
fn check(view: &View, first: &Uses, all: &[Uses], written: &str) -> Result<(), String> {
    let program = &first.project.program;
    is_renamable(program, &first.symbol)?;
    let name = match program.assistant() {
        Some(assistant) => {
            assistant.read_name(&first.symbol, written).map_err(|rule| format!("`{written}` will not do: {rule}"))?
        }
        None => read_name(written, &first.symbol, program.case_tells_variables())?,
    };
    let allowance = Allowance::new(view.revision.budget.steps);
    let check_program = |uses: &Uses| {
        is_free(uses, &name)?;
        is_readable(uses)?;
        has_one_domain(uses)?;
        rehearse(uses, &name, written, &allowance).map_err(|change| format!("`{written}` will not do: {change}"))
    };
    check_program(first)?;
    all[1..].iter().try_for_each(|uses| {
        let root = uses.project.root().file_name().unwrap_or_default().display();
        check_program(uses).map_err(|reason| format!("in the program of {root}, {reason}"))
    })
}

fn edit(all: &[Uses], written: &str) -> WorkspaceEdit {
    let mut changes = HashMap::<_, Vec<_>>::new();
    for location in
        all.iter().flat_map(|uses| uses.occurrences.iter().map(|occurrence| uses.project.location(occurrence.span)))
    {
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
    let provided: Vec<_> =
        provided.map(|template| Symbol::new(template.kind, template.name.into(), template.parameters.len())).collect();
    let language = project.program.language;
    match others.iter().chain(&provided).find(|known| *known.name == *name && language.confuses(known, symbol)) {
        Some(taken) => Err(format!("there already is the {} `{}`", language.noun(taken.kind), language.label(taken))),
        None if project.program.is_keyword(name) => Err(format!("`{name}` is a word of {}", language.title())),
        None => Ok(()),
    }
}

/// To change a problem along with an open domain would part it from the domain that it has on disk.
fn has_one_domain(Uses { project, occurrences, .. }: &Uses) -> Result<(), String> {
    let is_shared = occurrences.iter().any(|occurrence| occurrence.span.file != occurrences[0].span.file);
    match project.domain_passed_over().filter(|_| is_shared) {
        Some(domain) => Err(format!(
            "the problem is read with an open domain, but on its own it has {}; close the problem or that open domain first",
            domain.display()
        )),
        None => Ok(()),
    }
}

/// A statement that cannot be read may have occurrences that the rename would miss.
fn is_readable(Uses { project, symbol, occurrences, .. }: &Uses) -> Result<(), String> {
    let written = project.program.text(occurrences[0].span);
    let ignores_case = project.program.language.ignores_case();
    let is_name = |word: &str| word == written || ignores_case && word.to_lowercase() == *symbol.name;
    for (_, file, statement) in
        project.program.statements().filter(|(id, ..)| symbol.scope.is_none_or(|scope| scope == *id))
    {
        let file = project.program.file(file);
        if statement.kind == StatementKind::Broken
            && file.tokens(statement.range).iter().any(|token| is_name(token.text))
        {
            let name = file.source.path.file_name().unwrap_or_default().display();
            let line = file.source.line_of(statement.range.start) + 1;
            return Err(format!(
                "`{written}` occurs in a statement with a syntax error, at {name}:{line}; mend that first"
            ));
        }
    }
    for (_, file, annotation) in project.program.annotations().filter(|_| symbol.scope.is_none()) {
        let span = annotation.content.in_file(file);
        let is_unread = annotation.term().is_none() && annotation.diagnostic(file).is_some();
        let words = || project.program.file(file).tokens(span.range).into_iter().skip(1);
        if is_unread && annotation.keyword != Keyword::Expect && words().any(|token| is_name(token.text)) {
            let place = project.program.place(span);
            return Err(format!(
                "`{written}` occurs in an annotation that cannot be read, at {place}; mend that first"
            ));
        }
    }
    Ok(())
}

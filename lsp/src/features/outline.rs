//! Document and workspace symbols.
#![allow(deprecated, reason = "the protocol's types have a field `deprecated` that must be filled")]

use actlang_lang::ide::{Occurrence, SymbolKind, Symbols};
use actlang_lang::source::{FileId, TextRange};
use actlang_lang::wording::abridged;
use itertools::Itertools;
use tower_lsp::lsp_types::{self as lsp, DocumentSymbol, DocumentSymbolResponse, Location, SymbolInformation};

use super::View;
use crate::project::Project;
use crate::project::includers;
use crate::project::overlay::Files;
use crate::protocol::client::Kinds;

const MOST_WORKSPACE_SYMBOLS: usize = 1_000;

fn kind(kind: SymbolKind) -> Option<lsp::SymbolKind> {
    match kind {
        SymbolKind::Fluent => Some(lsp::SymbolKind::PROPERTY),
        SymbolKind::Action => Some(lsp::SymbolKind::EVENT),
        SymbolKind::Predicate => Some(lsp::SymbolKind::FUNCTION),
        SymbolKind::Sort => Some(lsp::SymbolKind::CLASS),
        SymbolKind::Function => Some(lsp::SymbolKind::FIELD),
        SymbolKind::Macro | SymbolKind::Rule => Some(lsp::SymbolKind::CONSTANT),
        SymbolKind::Law => Some(lsp::SymbolKind::OPERATOR),
        _ => None,
    }
}

/// A kind that the client lacks is shown as the nearest one of the first version of LSP.
fn known_kind(symbol: SymbolKind, known: Kinds) -> Option<lsp::SymbolKind> {
    let older = if symbol == SymbolKind::Action { lsp::SymbolKind::METHOD } else { lsp::SymbolKind::INTERFACE };
    kind(symbol).map(|kind| if known.has(kind) { kind } else { older })
}

fn definitions(symbols: &Symbols, file: FileId) -> impl Iterator<Item = &Occurrence> {
    symbols.occurrences.iter().filter(move |occurrence| {
        occurrence.span.file == file && occurrence.is_definition && kind(symbols.all[occurrence.symbol].kind).is_some()
    })
}

pub fn of_document(view: &View) -> Option<DocumentSymbolResponse> {
    let items =
        if view.project().program.language.statements_are_sections() { sections(view) } else { declarations(view) };
    if view.client.hierarchical_symbols {
        return Some(items.into());
    }
    let flat = |item: &DocumentSymbol, container: Option<&DocumentSymbol>| SymbolInformation {
        name: item.name.clone(),
        kind: item.kind,
        location: Location::new(view.revision.text.uri.clone(), item.range),
        container_name: container.map(|container| container.name.clone()),
        tags: None,
        deprecated: None,
    };
    let mut all = Vec::new();
    for item in &items {
        all.push(flat(item, None));
        all.extend(item.children.iter().flatten().map(|child| flat(child, Some(item))));
    }
    Some(all.into())
}

/// Each section under its keyword, with the names that it declares. An action or a rule goes by its name.
fn sections(view: &View) -> Vec<DocumentSymbol> {
    let project = view.project();
    let symbols = view.symbols();
    let item = |occurrence: &Occurrence, range: TextRange| {
        let kind = symbols.all[occurrence.symbol].kind;
        let shown = if kind == SymbolKind::Object { SymbolKind::Macro } else { kind };
        Some(DocumentSymbol {
            name: occurrence.span.range.of(&view.source().text).to_owned(),
            detail: kind.is_user_defined().then(|| project.program.language.noun(kind).to_owned()),
            kind: known_kind(shown, view.client.document_symbol_kinds)?,
            range: view.range(range),
            selection_range: view.range(occurrence.span.range),
            tags: None,
            deprecated: None,
            children: None,
        })
    };
    let of_section = |occurrences: &[Occurrence]| {
        let keyword = occurrences.first().filter(|keyword| keyword.span.file == project.file)?;
        let range = project.program.span(keyword.statement).range;
        let declared = occurrences.iter().filter(|occurrence| occurrence.is_definition);
        match declared.clone().next().filter(|first| range == first.term) {
            Some(name) => item(name, range),
            None => {
                let children = declared.unique_by(|name| name.symbol).filter_map(|name| item(name, name.term));
                Some(DocumentSymbol { children: Some(children.collect()), ..item(keyword, range)? })
            }
        }
    };
    symbols.occurrences.chunk_by(|previous, next| previous.statement == next.statement).filter_map(of_section).collect()
}

/// Each declared name, each run of a helper's clauses, and each law that declares nothing.
fn declarations(view: &View) -> Vec<DocumentSymbol> {
    let project = view.project();
    let symbols = view.symbols();
    let all = definitions(symbols, project.file).collect_vec();
    let is_law = |occurrence: &Occurrence| symbols.all[occurrence.symbol].kind == SymbolKind::Law;
    let mut shown = Vec::<&Occurrence>::new();
    for in_statement in all.chunk_by(|previous, next| previous.statement == next.statement) {
        let declares_nothing = in_statement.iter().all(|occurrence| is_law(occurrence));
        shown.extend(in_statement.iter().copied().filter(|occurrence| declares_nothing || !is_law(occurrence)));
    }
    let items =
        shown.chunk_by(|previous, next| previous.symbol == next.symbol && !is_law(previous)).filter_map(|run| {
            let first = run[0];
            let symbol = &symbols.all[first.symbol];
            let start = project.program.span(first.statement).range.start;
            let end = project.program.span(run[run.len() - 1].statement).range.end;
            let written = || abridged(first.term.of(&view.source().text)).split_whitespace().join(" ");
            Some(DocumentSymbol {
                name: if is_law(first) { written() } else { symbol.label() },
                detail: (!is_law(first)).then(|| symbol.kind.noun().to_owned()),
                kind: known_kind(symbol.kind, view.client.document_symbol_kinds)?,
                range: view.range(TextRange::new(start, end)),
                selection_range: view.range(first.span.range),
                tags: None,
                deprecated: None,
                children: None,
            })
        });
    items.collect()
}

/// The names that have the letters of `query` in that order.
pub fn of_workspace(files: &Files, query: &str, kinds: Kinds) -> Vec<SymbolInformation> {
    let matches = |name: &str| {
        let mut letters = name.chars().flat_map(char::to_lowercase);
        query.chars().flat_map(char::to_lowercase).all(|wanted| letters.any(|letter| letter == wanted))
    };
    let of_file = |project: Project| {
        let symbols = project.program.symbols(None);
        let language = project.program.language;
        let declared =
            definitions(&symbols, project.file).unique_by(|occurrence| occurrence.symbol).filter_map(|occurrence| {
                let symbol = Some(&symbols.all[occurrence.symbol])
                    .filter(|symbol| symbol.kind.is_user_defined() && matches(&language.label(symbol)))?;
                Some(SymbolInformation {
                    name: language.label(symbol),
                    kind: known_kind(symbol.kind, kinds)?,
                    location: project.location(occurrence.span),
                    container_name: Some(language.noun(symbol.kind).into()),
                    tags: None,
                    deprecated: None,
                })
            });
        declared.collect_vec()
    };
    includers::workspace_sources(files)
        .iter()
        .filter_map(|name| Project::load(files, name, &files.identity(name)))
        .flat_map(of_file)
        .take(MOST_WORKSPACE_SYMBOLS)
        .collect()
}

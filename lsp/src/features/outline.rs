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
    symbols
        .occurrences
        .iter()
        .filter(move |one| one.span.file == file && one.is_definition && kind(symbols.all[one.symbol].kind).is_some())
}

/// Each declared name, each run of a helper's clauses, and each law that declares nothing.
pub fn of_document(view: &View) -> Option<DocumentSymbolResponse> {
    let (project, symbols) = (view.project(), view.symbols());
    let all = definitions(symbols, project.file).collect_vec();
    let is_law = |one: &Occurrence| symbols.all[one.symbol].kind == SymbolKind::Law;
    let shown = all
        .chunk_by(|one, other| one.statement == other.statement)
        .flat_map(|own| own.iter().copied().filter(move |one| !is_law(one) || own.iter().all(|other| is_law(other))));
    let shown = shown.collect_vec();
    let items = shown.chunk_by(|one, other| one.symbol == other.symbol && !is_law(one)).filter_map(|run| {
        let (first, symbol) = (run[0], &symbols.all[run[0].symbol]);
        let [start, end] = [first, run[run.len() - 1]].map(|one| project.program.span(one.statement).range);
        let written = || abridged(first.term.of(&view.source().text)).split_whitespace().join(" ");
        Some(DocumentSymbol {
            name: if is_law(first) { written() } else { symbol.label() },
            detail: (!is_law(first)).then(|| symbol.kind.noun().to_owned()),
            kind: known_kind(symbol.kind, view.client.document_symbol_kinds)?,
            range: view.range(TextRange::new(start.start, end.end)),
            selection_range: view.range(first.span.range),
            tags: None,
            deprecated: None,
            children: None,
        })
    });
    if view.client.hierarchical_symbols {
        return Some(items.collect_vec().into());
    }
    let flat = items.map(|item| SymbolInformation {
        name: item.name,
        kind: item.kind,
        location: Location::new(view.revision.text.uri.clone(), item.range),
        container_name: None,
        tags: None,
        deprecated: None,
    });
    Some(flat.collect_vec().into())
}

/// The names that have the letters of `query` in that order.
pub fn of_workspace(files: &Files, query: &str, kinds: Kinds) -> Vec<SymbolInformation> {
    let matches = |name: &str| {
        let mut letters = name.chars().flat_map(char::to_lowercase);
        query.chars().flat_map(char::to_lowercase).all(|wanted| letters.any(|letter| letter == wanted))
    };
    let of_file = |project: Project| {
        let symbols = project.program.symbols(None);
        let own = definitions(&symbols, project.file).unique_by(|one| one.symbol).filter_map(|one| {
            let symbol =
                Some(&symbols.all[one.symbol]).filter(|symbol| symbol.kind.is_own() && matches(&symbol.label()))?;
            let (name, location) = (symbol.label(), project.location(one.span));
            Some(SymbolInformation {
                name,
                kind: known_kind(symbol.kind, kinds)?,
                location,
                container_name: Some(symbol.kind.noun().into()),
                tags: None,
                deprecated: None,
            })
        });
        own.collect_vec()
    };
    includers::workspace_sources(files)
        .iter()
        .filter_map(|name| Project::load(files, name, &files.identity(name)))
        .flat_map(of_file)
        .take(MOST_WORKSPACE_SYMBOLS)
        .collect()
}

//! Definition, references and highlights.

use std::sync::Arc;

use actlang_lang::ide::{Occurrence, Symbol};
use actlang_lang::source::TextRange;
use itertools::Itertools;
use tower_lsp::lsp_types::{DocumentHighlight, DocumentHighlightKind, GotoDefinitionResponse, Location};

use super::View;
use crate::server::project::Project;

pub fn definition(view: &View, offset: usize) -> Option<GotoDefinitionResponse> {
    let (project, symbols) = (view.project(), view.symbols());
    if let Some((_, included)) =
        project.program.includes.iter().find(|(name, _)| name.file == project.file && name.range.touches(offset))
    {
        return Some(vec![project.location(TextRange::default().in_file(*included))].into());
    }
    let symbol = Some(symbols.at(project.file, offset)?.symbol).filter(|&symbol| symbols.all[symbol].kind.is_own())?;
    Some(symbols.of(symbol).filter(|one| one.is_definition).map(|one| project.location(one.span)).collect_vec().into())
}

pub fn highlights(view: &View, offset: usize) -> Option<Vec<DocumentHighlight>> {
    let (file, symbols) = (view.project().file, view.symbols());
    let highlight = |one: &Occurrence| DocumentHighlight {
        range: view.range(one.span.range),
        kind: Some(if one.is_definition { DocumentHighlightKind::WRITE } else { DocumentHighlightKind::READ }),
    };
    Some(symbols.of(symbols.at(file, offset)?.symbol).filter(|one| one.span.file == file).map(highlight).collect())
}

pub fn references(view: &View, offset: usize, with_definitions: bool) -> Option<Vec<Location>> {
    view.symbols().at(view.project().file, offset)?;
    let uses = uses(view, offset);
    let locations = uses.iter().flat_map(|uses| {
        uses.occurrences
            .iter()
            .filter(|one| with_definitions || !one.is_definition)
            .map(|one| uses.project.location(one.span))
    });
    Some(
        locations
            .unique_by(|location| (location.uri.clone(), location.range.start.line, location.range.start.character))
            .collect(),
    )
}

/// A symbol in one program.
pub struct Uses {
    pub project: Arc<Project>,
    pub symbol: Symbol,
    pub occurrences: Vec<Occurrence>,
    /// The program's other symbols.
    pub others: Vec<Symbol>,
}

/// The symbol at `offset` in each program that shares a file in which it occurs.
pub fn uses(view: &View, offset: usize) -> Vec<Uses> {
    let at = |project: Arc<Project>, offset| {
        let symbols = project.program.symbols(None);
        let symbol = symbols.at(project.file, offset)?.symbol;
        let occurrences = symbols.of(symbol).copied().collect();
        let mut others = symbols.all;
        Some(Uses {
            project,
            symbol: others.swap_remove_index(symbol)?,
            occurrences,
            others: others.into_iter().collect(),
        })
    };
    let Some(own) = at(view.project().clone(), offset) else { return Vec::new() };
    let mut all = Vec::new();
    if own.symbol.scope.is_none() {
        for one in own.occurrences.iter().unique_by(|one| one.span.file) {
            let path = &own.project.program.file(one.span.file).source.path;
            all.extend(
                view.revision.other_projects(path).into_iter().filter_map(|project| at(project, one.span.range.start)),
            );
        }
    }
    all.insert(0, own);
    all
}

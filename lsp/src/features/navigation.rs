//! Definition, references and highlights.

use std::collections::{HashMap, HashSet};
use std::path::Path;
use std::sync::Arc;

use actlang_lang::ide::{Occurrence, Symbol};
use actlang_lang::source::TextRange;
use itertools::Itertools;
use tower_lsp::lsp_types::{DocumentHighlight, DocumentHighlightKind, GotoDefinitionResponse, Location, Range, Url};

use super::View;
use crate::project::Project;
use crate::project::includers::Neighbourhood;

pub fn definition(view: &View, offset: usize) -> Option<GotoDefinitionResponse> {
    let project = view.project();
    let symbols = view.symbols();
    if let Some((_, included)) =
        project.program.includes.iter().find(|(name, _)| name.file == project.file && name.range.touches(offset))
    {
        return Some(vec![project.location(TextRange::default().in_file(*included))].into());
    }
    if let Some(file) = file_named_at(view, offset) {
        return Some(vec![Location::new(file, Range::default())].into());
    }
    let symbol = symbols.at(project.file, offset)?.symbol;
    if !symbols.all[symbol].kind.is_user_defined() {
        return None;
    }
    let definitions = symbols.of(symbol).filter(|occurrence| occurrence.is_definition);
    Some(definitions.map(|definition| project.location(definition.span)).collect_vec().into())
}

/// One that an annotation names but that is no part of the program, as a plan is not.
fn file_named_at(view: &View, offset: usize) -> Option<Url> {
    let paths = view.project().parsed().annotation_at(offset)?.paths();
    let (_, path) = paths.iter().find(|(range, _)| range.touches(offset))?;
    let path = Some(view.revision.text.name.parent()?.join(path)).filter(|path| path.is_file())?;
    // Parsing it again takes out each `..`.
    Url::parse(Url::from_file_path(path).ok()?.as_str()).ok()
}

pub fn highlights(view: &View, offset: usize) -> Option<Vec<DocumentHighlight>> {
    let file = view.project().file;
    let symbols = view.symbols();
    let highlight = |occurrence: &Occurrence| DocumentHighlight {
        range: view.range(occurrence.span.range),
        kind: Some(if occurrence.is_definition { DocumentHighlightKind::WRITE } else { DocumentHighlightKind::READ }),
    };
    Some(
        symbols
            .of(symbols.at(file, offset)?.symbol)
            .filter(|occurrence| occurrence.span.file == file)
            .map(highlight)
            .collect(),
    )
}

pub fn references(view: &View, offset: usize, with_definitions: bool) -> Option<Vec<Location>> {
    view.symbols().at(view.project().file, offset)?;
    let uses = uses(view, offset);
    let locations = uses.iter().flat_map(|uses| {
        uses.occurrences
            .iter()
            .filter(|occurrence| with_definitions || !occurrence.is_definition)
            .map(|occurrence| uses.project.location(occurrence.span))
    });
    let start = |location: &Location| (location.uri.clone(), location.range.start.line, location.range.start.character);
    Some(locations.unique_by(start).collect())
}

/// A symbol in one program.
pub struct Uses {
    pub project: Arc<Project>,
    pub symbol: Symbol,
    pub occurrences: Vec<Occurrence>,
    /// The program's other symbols.
    pub others: Vec<Symbol>,
}

impl Uses {
    /// Of the symbol at `offset` in the file that the project was made for.
    fn at(project: Arc<Project>, offset: usize) -> Option<Self> {
        let symbols = project.written_symbols();
        let symbol = symbols.at(project.file, offset)?.symbol;
        let occurrences = symbols.of(symbol).copied().collect();
        let mut others = symbols.all;
        let symbol = others.swap_remove_index(symbol)?;
        Some(Self { project, symbol, occurrences, others: others.into_iter().collect() })
    }
}

/// The symbol at `offset` in its own program, and then in each program that shares a file in which it occurs with
/// one that was found before.
pub fn uses(view: &View, offset: usize) -> Vec<Uses> {
    let mut all = Vec::from_iter(Uses::at(view.project().clone(), offset));
    if all.first().is_none_or(|first| first.symbol.scope.is_some()) {
        return all;
    }
    let mut searched_files = HashSet::new();
    let mut neighbourhoods = HashMap::new();
    let mut done = 0;
    while let Some(uses) = all.get(done) {
        let project = uses.project.clone();
        let spans = uses.occurrences.iter().map(|occurrence| occurrence.span).unique_by(|span| span.file).collect_vec();
        for span in spans.into_iter().filter(|span| searched_files.insert(project.identity(span.file).to_owned())) {
            let name = &project.program.file(span.file).source.path;
            let neighbourhood = neighbourhoods.entry(name.parent().map(Path::to_owned));
            let includers = neighbourhood
                .or_insert_with(|| Neighbourhood::of(&view.files, name))
                .programs_with(&project, span.file);
            for includer in includers {
                if all.iter().all(|known| known.project.root() != includer.root()) {
                    all.extend(Uses::at(Arc::new(includer), span.range.start));
                }
            }
        }
        done += 1;
    }
    all
}

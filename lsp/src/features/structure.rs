//! Folding and selection ranges.

use actlang_lang::source::TextRange;
use actlang_lang::syntax::Statement;
use itertools::Itertools;
use tower_lsp::lsp_types::{FoldingRange, FoldingRangeKind, Position, SelectionRange};

use super::View;
use crate::protocol::convert;

/// Statements, runs of statements for one predicate, and runs of comments.
pub fn folds(view: &View) -> Vec<FoldingRange> {
    let (file, source) = (view.project().parsed(), view.source());
    let lines = |range: &TextRange| (source.line_of(range.start), source.line_of(range.end));
    let is_alike = |one: &Statement, other: &Statement| {
        let [one, other] = [one, other].map(|statement| statement.head().and_then(|head| head.signature()));
        one.is_some() && one == other
    };
    let runs = file
        .statements
        .chunk_by(is_alike)
        .map(|run| (lines(&run[0].range).0, lines(&run[run.len() - 1].range).1, None));
    let statements =
        file.statements.iter().map(|statement| lines(&statement.range)).map(|(first, last)| (first, last, None));
    let starts_line =
        |comment: &&TextRange| source.text[source.line(lines(comment).0).start..comment.start].trim().is_empty();
    let comments = file
        .comments
        .iter()
        .filter(starts_line)
        .map(lines)
        .coalesce(|one, next| if one.1 + 1 == next.0 { Ok((one.0, next.1)) } else { Err((one, next)) });
    let all =
        statements.chain(runs).chain(comments.map(|(first, last)| (first, last, Some(FoldingRangeKind::Comment))));
    // Editors take one fold for each first line.
    let folds =
        all.filter(|(first, last, _)| first < last).unique_by(|&(first, ..)| first).sorted_by_key(|&(first, ..)| first);
    folds
        .map(|(first, last, kind)| FoldingRange {
            start_line: first as u32,
            end_line: last as u32,
            kind,
            ..Default::default()
        })
        .collect()
}

pub fn selections(view: &View, positions: &[Position]) -> Vec<SelectionRange> {
    /// The protocol nests them, and clients parse that recursively.
    const DEEPEST: usize = 50;
    let file = view.project().parsed();
    let selection = |&position: &Position| {
        let offset = convert::offset(view.source(), position);
        let statement = file.statement_at(offset).map(|index| &file.statements[index]);
        let terms = statement.into_iter().flat_map(Statement::terms).flat_map(|term| [term.range, term.name_range()]);
        let mut ranges = vec![TextRange::new(0, file.text().len())];
        for range in
            statement.map(|statement| statement.range).into_iter().chain(terms).chain(file.comments.iter().copied())
        {
            if range.touches(offset) && ranges.last().is_some_and(|outer| outer.covers(range) && *outer != range) {
                ranges.push(range);
            }
        }
        let innermost = &ranges[ranges.len().saturating_sub(DEEPEST)..];
        innermost.iter().fold(None, |parent: Option<SelectionRange>, &range| {
            Some(SelectionRange { range: view.range(range), parent: parent.map(Box::new) })
        })
    };
    positions.iter().filter_map(selection).collect()
}

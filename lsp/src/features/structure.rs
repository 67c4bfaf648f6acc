//! Folding and selection ranges.

use actlang_lang::source::TextRange;
use actlang_lang::syntax::Statement;
use itertools::Itertools;
use tower_lsp::lsp_types::{FoldingRange, FoldingRangeKind, Position, SelectionRange};

use super::View;
use crate::protocol::convert;

/// Statements, runs of statements for one predicate, and runs of comments.
pub fn folds(view: &View) -> Vec<FoldingRange> {
    let file = view.project().parsed();
    let source = view.source();
    let fold = |first: TextRange, last: TextRange| FoldingRange {
        start_line: source.line_of(first.start) as u32,
        end_line: source.line_of(last.end) as u32,
        ..Default::default()
    };
    let statements = file.statements.iter().map(|statement| fold(statement.range, statement.range));
    let runs = file.statements.chunk_by(define_same_predicate).map(|run| fold(run[0].range, run[run.len() - 1].range));
    let starts_line = |comment: &&TextRange| {
        let line = source.line(source.line_of(comment.start));
        source.text[line.start..comment.start].trim().is_empty()
    };
    let mut comments = Vec::<FoldingRange>::new();
    for comment in file.comments.iter().filter(starts_line).map(|&comment| fold(comment, comment)) {
        match comments.last_mut() {
            Some(run) if run.end_line + 1 == comment.start_line => run.end_line = comment.end_line,
            _ => comments.push(FoldingRange { kind: Some(FoldingRangeKind::Comment), ..comment }),
        }
    }
    let folds = statements.chain(runs).chain(comments).filter(|fold| fold.start_line < fold.end_line);
    // Editors take one fold for each first line.
    folds.unique_by(|fold| fold.start_line).sorted_by_key(|fold| fold.start_line).collect()
}

fn define_same_predicate(previous: &Statement, next: &Statement) -> bool {
    let [previous, next] = [previous, next].map(|statement| statement.head().and_then(|head| head.signature()));
    previous.is_some() && previous == next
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

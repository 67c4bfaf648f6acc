//! Formatting of a document, or of the statements that a range touches.

use actlang_lang::source::TextRange;
use actlang_lang::syntax;
use tower_lsp::lsp_types::{Range, TextEdit};

use super::View;
use crate::protocol::convert;

pub fn edits(view: &View, range: Option<Range>) -> Vec<TextEdit> {
    let file = view.project().parsed();
    let (range, formatted) = match range.map(|range| convert::text_range(&file.source, range)) {
        None => (TextRange::new(0, file.text().len()), syntax::format(file)),
        Some(range) => {
            let touched = file
                .statements
                .iter()
                .map(|statement| statement.range)
                .filter(|statement| statement.start < range.end && range.start < statement.end);
            let Some(range) = touched.reduce(|first, last| TextRange::new(first.start, last.end)) else {
                return Vec::new();
            };
            let part = file.like(range.of(file.text()));
            (range, syntax::format(&part).trim_end_matches(['\r', '\n']).to_owned())
        }
    };
    (formatted != range.of(file.text())).then(|| TextEdit::new(view.range(range), formatted)).into_iter().collect()
}

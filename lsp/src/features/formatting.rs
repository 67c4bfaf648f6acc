//! Formatting of a document, or of the statements that a range touches.

use actlang_lang::source::TextRange;
use actlang_lang::syntax::{self, ParsedFile};
use tower_lsp::lsp_types::{Range, TextEdit};

use super::View;
use crate::protocol::convert;

pub fn edits(view: &View, range: Option<Range>) -> Vec<TextEdit> {
    let file = view.project().parsed();
    if file.is_plan() {
        return Vec::new();
    }
    let (range, formatted) = match range.map(|range| convert::text_range(&file.source, range)) {
        None => (TextRange::new(0, file.text().len()), syntax::format(file)),
        Some(range) if view.project().program.language.statements_are_sections() => {
            let Some(sections) = sections_in(file, range) else { return Vec::new() };
            sections
        }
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

/// Where the sections are that `range` touches, and their new text. A section cannot be read alone, so they are cut
/// from the formatted file.
fn sections_in(file: &ParsedFile, range: TextRange) -> Option<(TextRange, String)> {
    let is_touched =
        |statement: &syntax::Statement| statement.range.start < range.end && range.start < statement.range.end;
    let first = file.statements.iter().position(is_touched)?;
    let last = file.statements.iter().rposition(is_touched)?;
    let with_indentation = |file: &ParsedFile| {
        let before = &file.text()[..file.statements.get(first)?.range.start];
        Some(TextRange::new(before.trim_end_matches([' ', '\t']).len(), file.statements.get(last)?.range.end))
    };
    let formatted = file.like(&syntax::format(file));
    Some((with_indentation(file)?, with_indentation(&formatted)?.of(formatted.text()).to_owned()))
}

//! Formatting of a whole document.

use actlang_lang::source::TextEdit;
use actlang_lang::syntax;
use tower_lsp::lsp_types as lsp;

use super::View;
use crate::server::convert;

pub fn edits(view: &View) -> Vec<lsp::TextEdit> {
    let (source, formatted) = (view.source(), syntax::format(view.revision.text.parsed()));
    if formatted == *source.text {
        return Vec::new();
    }
    // An LSP position cannot lie between CR and LF.
    let mut edit = TextEdit::between(&source.text, &formatted);
    let splits_line_end =
        |offset: usize| source.text[..offset].ends_with('\r') && source.text[offset..].starts_with('\n');
    if splits_line_end(edit.range.start) {
        edit.range.start -= 1;
        edit.text.insert(0, '\r');
    }
    if splits_line_end(edit.range.end) {
        edit.range.end += 1;
        edit.text.push('\n');
    }
    vec![convert::edit(source, &edit)]
}

//! Reads the formula of an annotation by making a statement of it, so that each syntax reads it as its own.

use super::line::Line;
use crate::base::source::{SourceFile, TextEdit, TextRange};
use crate::syntax::{ParsedFile, SyntaxError, Term, recovery};

/// The rest of the line. If there is none, the error says that `wanted` was.
pub(super) fn read(line: &mut Line, wanted: &str) -> Result<Term, SyntaxError> {
    if line.is_at_end() {
        return Err(line.expected(wanted));
    }
    let (file, range) = (line.file, line.rest());
    if let Some(syntax) = file.syntax.of_whole_files() {
        return syntax.formula(file.text(), range);
    }
    let text = line.text(range);
    parse(file, text, range.start).map_err(|mut error| {
        let helps = |edit: &TextEdit| {
            let edit = TextEdit::replace(edit.range.shifted(-(range.start as isize)), &edit.text);
            parse(file, &TextEdit::apply_all(text, &[edit]), range.start).is_ok()
        };
        error.fix.take_if(|(_, edit)| !range.covers(edit.range) || !helps(edit));
        error
    })
}

/// `text` stands at `offset` in the file. The error is that of the syntax's first opening.
fn parse(file: &ParsedFile, text: &str, offset: usize) -> Result<Term, SyntaxError> {
    let whole = TextRange::new(offset, offset + text.len());
    let mut first_error = None;
    for opening in file.syntax.formula_openings() {
        let source = SourceFile::new("", format!("{opening}{text} ."));
        let mut statements = Vec::new();
        let sentence = TextRange::new(0, source.text.len());
        recovery::parse_sentence(file.syntax, &file.operator_table, &source, sentence, &mut statements);
        let shift = offset as isize - opening.len() as isize;
        if let [only] = &mut statements[..]
            && only.error.is_none()
        {
            only.shift(shift);
            if let Some(formula) = file.syntax.formula_in(only) {
                return Ok(formula);
            }
        }
        let written = TextRange::new(opening.len(), opening.len() + text.len());
        let error = statements.into_iter().find_map(|statement| statement.error);
        first_error.get_or_insert(error.map(|error| moved(*error, written, shift)));
    }
    Err(first_error.flatten().unwrap_or_else(|| SyntaxError::new(whole, "this is not one formula")))
}

/// An error in the made-up statement, as one in the file. The formula is at `written` in that statement.
fn moved(error: SyntaxError, written: TextRange, shift: isize) -> SyntaxError {
    if error.range.start >= written.end {
        return SyntaxError::new(written.shifted(shift), "this formula is unfinished");
    }
    let range = if written.covers(error.range) { error.range } else { written };
    let fix = error.fix.filter(|(_, edit)| written.covers(edit.range));
    SyntaxError {
        range: range.shifted(shift),
        message: error.message,
        fix: fix.map(|(title, edit)| (title, TextEdit::replace(edit.range.shifted(shift), edit.text))),
    }
}

//! Turns the syntax errors of a file into diagnostics. The parser words an error from one statement's tokens;
//! here it is compared with known slips and with the rest of the file, and its fix is tried before it is offered.

mod brackets;
mod commas;
mod comments;
mod keywords;
mod signs;
mod usage;
mod words;

use std::cell::{Cell, OnceCell};
use std::sync::LazyLock;

use crate::base::diagnostic::Diagnostic;
use crate::base::language::Language;
use crate::base::source::{FileId, TextEdit, TextRange};
use crate::syntax::{self, ParsedFile, Statement, SyntaxError};
use usage::Usage;
use words::Words;

/// How much text of one file is parsed again to try fixes. This runs on every keystroke.
const MOST_BYTES_TRIED: usize = 200_000;
/// A fix mends all that is wrong with its statement, up to so many mistakes.
const MOST_MISTAKES: usize = 24;

/// Names and arities. It takes a while to find them, and most errors do not need them.
pub(crate) type LibraryPredicates = LazyLock<Vec<(&'static str, usize)>>;

struct Adviser<'a> {
    file: &'a ParsedFile,
    language: Language,
    library: &'a LibraryPredicates,
    usage: OnceCell<Usage<'a>>,
    bytes_left: Cell<usize>,
}

pub(crate) fn diagnostics(
    file: &ParsedFile,
    id: FileId,
    language: Language,
    library: &LibraryPredicates,
) -> Vec<Diagnostic> {
    let erroneous: Vec<_> =
        file.statements.iter().filter_map(|statement| Some((statement, statement.error.as_deref()?))).collect();
    if erroneous.is_empty() || file.syntax.of_whole_files().is_some() {
        return erroneous.into_iter().map(|(_, error)| error.to_diagnostic(id)).collect();
    }
    let adviser = Adviser { file, language, library, usage: OnceCell::new(), bytes_left: Cell::new(MOST_BYTES_TRIED) };
    let comments = if file.syntax.has_slips_of_prolog() { comments::foreign(file) } else { Vec::new() };
    // Whatever looks wrong in a statement with such a comment may only follow from that.
    let has_comment = |statement: &Statement| {
        let next = comments.partition_point(|comment| comment.line.end <= statement.range.start);
        comments.get(next).is_some_and(|comment| comment.line.start < statement.range.end)
    };
    let of_statements = erroneous.into_iter().filter(|(statement, _)| !has_comment(statement));
    let of_statements = of_statements.map(|(statement, error)| adviser.review(statement, error).to_diagnostic(id));
    comments::diagnostics(file, id, &comments).into_iter().chain(of_statements).collect()
}

impl<'a> Adviser<'a> {
    fn usage(&self) -> &Usage<'a> {
        self.usage.get_or_init(|| Usage::new(self.file, self.library))
    }

    /// Gives nothing once the allowance is spent.
    fn parse(&self, text: &str) -> Option<ParsedFile> {
        self.bytes_left.set(self.bytes_left.get().checked_sub(text.len())?);
        Some(self.file.like(text))
    }

    /// The error with the best words for it, and with a fix only if that leaves the statement without an error.
    fn review(&self, statement: &Statement, error: &SyntaxError) -> SyntaxError {
        let text = statement.range.of(self.file.text());
        if text.len() > self.bytes_left.get() {
            return SyntaxError { fix: None, ..error.clone() };
        }
        let mut error = self.advise(self.file, statement, error);
        let Some((title, edit)) = error.fix.take() else { return error };

        // Recovery goes by indentation, so the statement keeps its column.
        let line_start = self.file.source.line(self.file.source.line_of(statement.range.start)).start;
        let written = " ".repeat(statement.range.start - line_start) + text;
        let within = TextEdit::replace(edit.range.shifted(-(line_start as isize)), &edit.text);
        let edited = TextEdit::apply_all(&written, &[within]);
        // What follows an unclosed comment is many statements, each with errors of its own.
        let most_further = if text.starts_with("/*") { 0 } else { MOST_MISTAKES - 1 };
        match self.mend(edited, most_further) {
            Some((_, further)) if further.is_empty() => error.fix(title, edit),
            Some((mended, further)) => {
                let whole = TextEdit::between(&written, &mended);
                let is_all_alike = further.iter().all(|other| *other == title);
                let title = if is_all_alike { title } else { format!("{title}, and mend the rest of the statement") };
                error.fix(title, TextEdit::replace(whole.range.shifted(line_start as isize), whole.text))
            }
            None if commas::is_insertion(&edit) => commas::without_comma(&error, self.file),
            None => error,
        }
    }

    /// Applies up to `most` fixes until `text` has no error. Gives the result, and the titles of those fixes.
    fn mend(&self, mut text: String, most: usize) -> Option<(String, Vec<String>)> {
        let mut titles = Vec::new();
        loop {
            let parsed = self.parse(&text)?;
            let first_error =
                parsed.statements.iter().find_map(|statement| Some((statement, statement.error.as_deref()?)));
            let Some((statement, error)) = first_error else { return Some((text, titles)) };
            let (title, edit) = self.advise(&parsed, statement, error).fix.filter(|_| titles.len() < most)?;
            text = TextEdit::apply_all(&text, &[edit]);
            titles.push(title);
        }
    }

    /// `statement` is in `file`, which is the user's or a part of it with some fixes applied.
    fn advise(&self, file: &ParsedFile, statement: &Statement, error: &SyntaxError) -> SyntaxError {
        let is_typographic = error.range.of(file.text()).starts_with(|first| syntax::plain(first).is_some());
        if !file.syntax.has_slips_of_prolog() || is_typographic || statement.range.of(file.text()).starts_with("/*") {
            return error.clone();
        }
        let words = Words::new(file, self.language, statement.range);
        let slip = keywords::at_start(&words, self.usage()).or_else(|| {
            (0..words.len()).find_map(|at| signs::at(&words, at, self.usage()).or_else(|| keywords::at(&words, at)))
        });
        match (slip, &error.fix) {
            (Some(slip), _) => slip,
            (None, Some((_, edit))) if commas::is_insertion(edit) && !commas::fits(&words, edit, self.usage()) => {
                commas::without_comma(error, file)
            }
            (None, Some((_, edit))) if brackets::is_about_one(&words, edit) => brackets::placed(self, &words, error),
            (None, Some((_, edit))) if self.changes_an_arity(&words, edit) => match commas::is_insertion(edit) {
                true => commas::without_comma(error, file),
                false => SyntaxError { fix: None, ..error.clone() },
            },
            (None, _) => error.clone(),
        }
    }

    /// Whether `edit` gives a term around it another number of arguments than its name has elsewhere.
    fn changes_an_arity(&self, words: &Words, edit: &TextEdit) -> bool {
        if !edit.text.contains(',') && !edit.range.of(words.file.text()).contains([',', '(']) {
            return false;
        }
        let Some(edited) = self.parse(&words.edited(edit)) else { return false };
        let place = TextRange::empty(edit.range.start - words.range.start);
        let mut misfits = edited.statements.iter().flat_map(|statement| self.usage().with_other_arity(statement));
        misfits.any(|term| term.range.covers(place))
    }
}

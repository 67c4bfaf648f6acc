//! The words of an annotation.

use super::Keyword;
use crate::base::source::{TextEdit, TextRange};
use crate::base::wording::{abridged, nearest};
use crate::syntax::{ParsedFile, SyntaxError};

/// What PlDoc says of a predicate after `is`.
const DETERMINISMS: [&str; 6] = ["det", "semidet", "nondet", "multi", "failure", "undefined"];

pub(super) struct Line<'a> {
    pub file: &'a ParsedFile,
    /// What has not been read. It neither starts nor ends with a space.
    rest: TextRange,
    /// The last word that was read.
    last: TextRange,
}

pub(super) fn is_space(character: char) -> bool {
    character.is_whitespace() && !matches!(character, '\r' | '\n')
}

impl<'a> Line<'a> {
    /// A further comment in `range` is left out, as is a full stop at the end.
    pub fn new(file: &'a ParsedFile, range: TextRange) -> Self {
        let text = without_comment(range.of(file.text()), &file.annotation_mark()[..1]).trim_end();
        let text = text.strip_suffix('.').filter(|before| !before.ends_with('.')).unwrap_or(text).trim_end();
        let mut line = Self { file, rest: TextRange::new(range.start, range.start + text.len()), last: range };
        line.take(0);
        line
    }

    pub fn text(&self, range: TextRange) -> &'a str {
        range.of(self.file.text())
    }

    pub fn rest(&self) -> TextRange {
        self.rest
    }

    pub fn is_at_end(&self) -> bool {
        self.rest.start == self.rest.end
    }

    /// Reads so many bytes, and the spaces after them.
    fn take(&mut self, length: usize) -> TextRange {
        self.last = TextRange::new(self.rest.start, self.rest.start + length);
        self.rest.start = self.rest.end - self.text(self.rest)[length..].trim_start().len();
        self.last
    }

    /// The next word, which is empty at the end.
    pub fn peek(&self) -> &'a str {
        self.text(self.rest).split(char::is_whitespace).next().unwrap_or_default()
    }

    pub fn word(&mut self) -> TextRange {
        self.take(self.peek().len())
    }

    /// Nothing if the comment is a plain one, such as PlDoc's `%! set(+Key) is det.`
    pub fn keyword(&mut self) -> Option<Keyword> {
        let text = self.text(self.rest);
        let word = text.split(|next: char| next.is_whitespace() || next == '(').next()?;
        let keyword = Keyword::ALL.into_iter().find(|keyword| keyword.word() == word)?;
        if let Some(inside) = text[word.len()..].strip_prefix('(') {
            // PlDoc has variables and modes there, where a formula has the name of a fluent.
            let is_formula = !self.file.syntax.has_operator_table()
                || inside.trim_start_matches([' ', '(', '-', '¬', '\\', '+']).starts_with(char::is_lowercase);
            if !is_formula || !matches!(keyword, Keyword::Always | Keyword::Never | Keyword::Possible) {
                return None;
            }
        }
        let mut last_words = text.split_whitespace().rev();
        if last_words.next().is_some_and(|last| DETERMINISMS.contains(&last)) && last_words.next() == Some("is") {
            return None;
        }
        self.take(word.len());
        Some(keyword)
    }

    /// Reads one of `words`. For another word, the error says that `wanted` was.
    pub fn one_of(&mut self, words: &[&'static str], wanted: &str) -> Result<&'static str, SyntaxError> {
        let written = self.peek();
        if let Some(word) = words.iter().find(|&&word| word == written) {
            self.word();
            return Ok(word);
        }
        let error = self.expected(wanted);
        Err(match nearest(written, words, |word| word) {
            Some(meant) => {
                let edit = TextEdit::replace(error.range, *meant);
                error.fix(format!("Change to `{meant}`"), edit)
            }
            None => error,
        })
    }

    /// Reads the next word if it is such a number.
    pub fn number<T: std::str::FromStr>(&mut self) -> Option<T> {
        let number = self.peek().parse().ok()?;
        self.word();
        Some(number)
    }

    /// A path with a space needs quotes. A comma may follow it.
    pub fn path(&mut self) -> Result<(TextRange, String), SyntaxError> {
        let text = self.text(self.rest);
        let (length, path) = match text.chars().next() {
            Some(quote @ ('\'' | '"')) => {
                let unclosed = || SyntaxError::new(self.rest, "this quote is never closed");
                let close = 1 + text[1..].find(quote).ok_or_else(unclosed)?;
                (close + 1, &text[1..close])
            }
            _ => {
                let path = self.peek().trim_end_matches(',');
                (path.len(), path)
            }
        };
        if path.is_empty() {
            return Err(self.expected("the name of a file"));
        }
        let range = self.take(length);
        if self.text(self.rest).starts_with(',') {
            self.take(1);
        }
        Ok((range, path.into()))
    }

    pub fn end(&self) -> Result<(), SyntaxError> {
        if self.is_at_end() { Ok(()) } else { Err(self.expected("the end of the line")) }
    }

    /// At the next word, or at the last if there is none.
    pub fn expected(&self, wanted: &str) -> SyntaxError {
        match self.peek() {
            "" => SyntaxError::new(self.last, format!("after `{}`, expected {wanted}", abridged(self.text(self.last)))),
            word => SyntaxError::new(
                TextRange::new(self.rest.start, self.rest.start + word.len()),
                format!("found `{}`, but expected {wanted}", abridged(word)),
            ),
        }
    }
}

/// Up to a `marker` that follows a space and is not in quotes.
fn without_comment<'a>(text: &'a str, marker: &str) -> &'a str {
    let mut at = 0;
    while let Some(character) = text[at..].chars().next() {
        if text[at..].starts_with(marker) && text[..at].ends_with(char::is_whitespace) {
            return &text[..at];
        }
        at += character.len_utf8();
        if matches!(character, '\'' | '"') {
            at += text[at..].find(character).map_or(0, |close| close + 1);
        }
    }
    text
}

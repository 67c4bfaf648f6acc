//! Finds the bracket to blame in a section whose brackets do not match. Each way to add or remove brackets at one place
//! is tried, and a fix is offered if just one gives the section a shape that PDDL has.

use super::lexer::{self, Kind, Lexeme, is_in_name};
use super::sections::range_of;
use super::shapes::first_misfit;
use crate::base::source::{SourceFile, TextEdit, TextRange};
use crate::base::wording::abridged;
use crate::syntax::SyntaxError;

/// For all the trials in one section. This runs on every keystroke.
const MOST_TOKENS_TRIED: usize = 100_000;
/// However long the section, so many places before its first misfit are tried.
const FEWEST_PLACES: usize = 8;

/// Each has the position of a token.
#[derive(Clone, Copy)]
enum Repair {
    CloseBefore(usize),
    OpenBefore(usize),
    RemoveFrom(usize),
}

struct Section<'a> {
    source: &'a SourceFile,
    lexemes: &'a [Lexeme],
    /// How many more brackets it opens than it closes.
    surplus: isize,
}

/// For the last section of a definition that lacks one `)`: whether that may belong inside the section.
pub fn lacks_one_inside(source: &SourceFile, lexemes: &[Lexeme]) -> bool {
    let repairs = Section::new(source, &lexemes[..lexemes.len() - 1]).repairs();
    repairs.iter().any(|repair| !matches!(repair, Repair::CloseBefore(place) if place + 1 == lexemes.len()))
}

pub fn error(source: &SourceFile, lexemes: &[Lexeme]) -> SyntaxError {
    let section = Section::new(source, lexemes);
    let repairs = section.repairs();
    match section.likeliest(&repairs) {
        Some(repair) if repairs.len() == 1 => section.certain_error(repair),
        Some(repair) => section.likely_error(repair),
        None => section.plain_error(),
    }
}

/// The tokens as they were most likely meant, so that the editor can still tell what the names in them are.
pub fn mended(source: &SourceFile, lexemes: &[Lexeme]) -> Vec<Lexeme> {
    let section = Section::new(source, lexemes);
    match section.likeliest(&section.repairs()) {
        Some(repair) => section.after(repair).collect(),
        None => lexemes.to_vec(),
    }
}

impl<'a> Section<'a> {
    fn new(source: &'a SourceFile, lexemes: &'a [Lexeme]) -> Self {
        Self { source, lexemes, surplus: lexemes.iter().map(|lexeme| lexeme.nesting()).sum() }
    }

    fn is(&self, kind: Kind, position: usize) -> bool {
        self.lexemes.get(position).is_some_and(|lexeme| lexeme.kind == kind)
    }

    /// Those that work, in the order of the text.
    fn repairs(&self) -> Vec<Repair> {
        let text = &*self.source.text;
        let Some(misfit) = first_misfit(text, self.lexemes.iter().copied()) else { return Vec::new() };
        // Within `)))` all places are alike, so only the last stands for them.
        let last = (misfit..).find(|&position| !self.is(Kind::Close, position)).unwrap_or(misfit);
        let candidates = (0..=last).rev().filter_map(|position| self.repair_at(position));
        let tried = candidates.take((MOST_TOKENS_TRIED / self.lexemes.len().max(1)).max(FEWEST_PLACES));
        let mut repairs: Vec<_> = tried.filter(|&repair| first_misfit(text, self.after(repair)).is_none()).collect();
        repairs.reverse();
        // `(p ?x) q ?y)` could also be one atom, but not if `q` starts a list elsewhere.
        if let [Repair::RemoveFrom(close), Repair::OpenBefore(word)] = repairs[..]
            && word == close + 1
            && self.starts_list_elsewhere(word)
        {
            repairs.remove(0);
        }
        repairs
    }

    fn starts_list_elsewhere(&self, position: usize) -> bool {
        let text = &*self.source.text;
        let opening = format!("({}", self.lexemes[position].range.of(text));
        text.match_indices(&opening).any(|(start, _)| !text[start + opening.len()..].starts_with(is_in_name))
    }

    fn repair_at(&self, position: usize) -> Option<Repair> {
        let count = self.surplus.unsigned_abs();
        let is_close = |position| self.is(Kind::Close, position);
        match self.surplus {
            0 => None,
            1.. => (position > 1 && !is_close(position)).then_some(Repair::CloseBefore(position)),
            _ if is_close(position) => {
                let ends_run = (position..position + count).all(is_close) && !is_close(position + count);
                ends_run.then_some(Repair::RemoveFrom(position))
            }
            -1 if position < self.lexemes.len() && !self.is(Kind::Open, position) => Some(Repair::OpenBefore(position)),
            _ => None,
        }
    }

    fn after(&self, repair: Repair) -> impl Iterator<Item = Lexeme> {
        let count = self.surplus.unsigned_abs();
        let bracket = |kind, offset| Lexeme { kind, range: TextRange::empty(offset) };
        let (position, added, removed) = match repair {
            Repair::CloseBefore(position) => {
                (position, vec![bracket(Kind::Close, self.lexemes[position - 1].range.end); count], 0)
            }
            Repair::OpenBefore(position) => {
                (position, vec![bracket(Kind::Open, self.lexemes[position].range.start)], 0)
            }
            Repair::RemoveFrom(position) => (position, Vec::new(), count),
        };
        self.lexemes[..position].iter().copied().chain(added).chain(self.lexemes[position + removed..].iter().copied())
    }

    /// The first that the indentation speaks for, or else the last.
    fn likeliest(&self, repairs: &[Repair]) -> Option<Repair> {
        let ends_indentation = |repair: &&Repair| match **repair {
            Repair::CloseBefore(next) => {
                self.starts_line(next) && self.open_at(next).is_some_and(|open| self.column(next) <= self.column(open))
            }
            _ => false,
        };
        repairs.iter().find(ends_indentation).or(repairs.last()).copied()
    }

    fn certain_error(&self, repair: Repair) -> SyntaxError {
        let count = self.surplus.unsigned_abs();
        let closers = ")".repeat(count);
        match repair {
            Repair::CloseBefore(position) => {
                let position = self.place_in_run(position);
                let edit = TextEdit::insert(self.lexemes[position - 1].range.end, &closers);
                let line = self.source.line_of(edit.range.start) + 1;
                self.never_closed(position).fix(format!("Add `{closers}` on line {line}"), edit)
            }
            Repair::OpenBefore(position) => {
                let word = self.lexemes[position].range;
                SyntaxError::new(word, format!("a `(` is missing before `{}`", self.shown(word)))
                    .fix("Add `(`", TextEdit::insert(word.start, "("))
            }
            Repair::RemoveFrom(position) => {
                let range = range_of(&self.lexemes[position..position + count]);
                if count == 1 {
                    let error = SyntaxError::new(range, "this `)` is one too many");
                    return error.fix("Remove the `)`", self.removal(range));
                }
                let error = SyntaxError::new(range, format!("these {count} `)` are too many"));
                // A comment between them must stay.
                let has_comment = range.of(&self.source.text).contains(';');
                if has_comment { error } else { error.fix("Remove them", self.removal(range)) }
            }
        }
    }

    /// The words on its two sides stay apart.
    fn removal(&self, range: TextRange) -> TextEdit {
        let is_before_word = self.source.text[range.end..].starts_with(is_in_name);
        TextEdit::replace(range, if is_before_word { " " } else { "" })
    }

    fn likely_error(&self, repair: Repair) -> SyntaxError {
        let range = match repair {
            Repair::CloseBefore(position) => self.opening(self.place_in_run(position)),
            Repair::OpenBefore(position) | Repair::RemoveFrom(position) => self.lexemes[position].range,
        };
        let message = match repair {
            Repair::CloseBefore(_) => format!("a `)` is missing, probably that of `{}`", self.shown(range)),
            Repair::OpenBefore(_) => format!("a `(` is missing, probably before `{}`", self.shown(range)),
            Repair::RemoveFrom(_) => "a `)` is one too many, probably this one".to_owned(),
        };
        SyntaxError::new(range, message)
    }

    /// For a section with several mistakes, in which only counting is left.
    fn plain_error(&self) -> SyntaxError {
        let mut depth = 0;
        let end = self.lexemes.iter().position(|lexeme| {
            depth += lexeme.nesting();
            depth <= 0 && lexeme.kind == Kind::Close
        });
        let Some(end) = end else { return self.never_closed(self.lexemes.len()) };
        let message = match self.lexemes.get(end + 1) {
            Some(next) if next.kind != Kind::Close => {
                format!("this `)` ends the section, but `{}` follows", self.shown(next.range))
            }
            _ => "this section has more `)` than `(`".to_owned(),
        };
        SyntaxError::new(self.lexemes[end].range, message)
    }

    fn never_closed(&self, position: usize) -> SyntaxError {
        let opening = self.opening(position);
        SyntaxError::new(opening, format!("the `(` of `{}` is never closed", self.shown(opening)))
    }

    /// The innermost bracket that is open at `position`, with the word after it.
    fn opening(&self, position: usize) -> TextRange {
        let open = self.open_at(position).unwrap_or(0);
        let has_head = self.lexemes.get(open + 1).is_some_and(|head| head.nesting() == 0);
        range_of(&self.lexemes[open..=open + usize::from(has_head)])
    }

    fn open_at(&self, position: usize) -> Option<usize> {
        let mut depth = 0;
        self.lexemes[..position].iter().rposition(|lexeme| {
            depth += lexeme.nesting();
            depth > 0
        })
    }

    /// Where a `)` belongs among those that end at `end`. One that starts a line further left than the line of its
    /// partner is meant for an outer list.
    fn place_in_run(&self, end: usize) -> usize {
        let start =
            self.lexemes[..end].iter().rposition(|lexeme| lexeme.kind != Kind::Close).map_or(0, |last| last + 1);
        let is_for_outer_list = |&close: &usize| {
            self.starts_line(close)
                && self.open_at(close).is_some_and(|open| self.column(close) < self.indentation(open))
        };
        (start..end).find(is_for_outer_list).unwrap_or(end)
    }

    fn line_before(&self, position: usize) -> &str {
        let start = self.lexemes[position].range.start;
        &self.source.text[self.source.line(self.source.line_of(start)).start..start]
    }

    fn starts_line(&self, position: usize) -> bool {
        position < self.lexemes.len() && self.line_before(position).trim_end().is_empty()
    }

    fn column(&self, position: usize) -> usize {
        width(self.line_before(position))
    }

    fn indentation(&self, position: usize) -> usize {
        let line = self.line_before(position);
        width(&line[..line.len() - line.trim_start().len()])
    }

    fn shown(&self, range: TextRange) -> String {
        let words = lexer::code(&self.source.text, range).map(|lexeme| lexeme.range.of(&self.source.text));
        abridged(&words.collect::<String>())
    }
}

/// With the tab stops that older files were written for.
fn width(text: &str) -> usize {
    text.chars().fold(0, |column, character| if character == '\t' { column / 8 * 8 + 8 } else { column + 1 })
}

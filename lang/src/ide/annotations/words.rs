//! The parts of an annotation that are no symbols, to colour and to explain.

use super::forms::{self, Form};
use crate::base::source::TextRange;
use crate::syntax::annotations::{Annotation, AnnotationKind, Keyword};
use crate::syntax::{ParsedFile, Term, TermKind};

#[derive(Clone, Copy, Debug)]
pub struct Word {
    pub range: TextRange,
    pub kind: WordKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WordKind {
    Keyword,
    Role,
    Path,
    Number,
}

/// The runs of text between the blanks in `range`.
pub(super) fn split(text: &str, range: TextRange) -> impl Iterator<Item = TextRange> {
    let mut start = range.start;
    range.of(text).split_inclusive(char::is_whitespace).filter_map(move |piece| {
        let word = TextRange::new(start, start + piece.trim_end().len());
        start += piece.len();
        (word.start < word.end).then_some(word)
    })
}

impl Annotation {
    /// `file` is its own.
    pub fn words(&self, file: &ParsedFile) -> Vec<Word> {
        let text = file.text();
        let word = |kind| move |range| Word { range, kind };
        let mark = TextRange::new(self.range.start, self.range.start + file.annotation_mark().len());
        let keyword = TextRange::new(self.content.start, self.content.start + self.keyword.word().len());
        let mut words = Vec::from([mark, keyword].map(word(WordKind::Keyword)));
        let further = match (self.keyword, &self.kind) {
            (Keyword::View, _) if self.term().is_some() => 1,
            (Keyword::Expect, AnnotationKind::Expect(_)) if self.paths().is_empty() => usize::MAX,
            (Keyword::Expect, AnnotationKind::Expect(_)) => 1,
            _ => 0,
        };
        words.extend(split(text, self.content).skip(1).take(further).map(|range| {
            let is_word = range.of(text).starts_with(char::is_alphabetic);
            Word { range, kind: if is_word { WordKind::Keyword } else { WordKind::Number } }
        }));
        words.extend(self.paths().iter().map(|path| path.0).map(word(WordKind::Path)));
        words.extend(self.roles.iter().map(|role| role.0).map(word(WordKind::Role)));
        let terms = self.term().into_iter().flat_map(Term::descendants);
        let numbers = terms.filter(|term| matches!(term.kind, TermKind::Integer(_) | TermKind::Float(_)));
        words.extend(numbers.map(|number| number.range).map(word(WordKind::Number)));
        words
    }

    /// For the role at `offset`, or else for the whole annotation: its place, its name or form, and what it means.
    pub fn explanation(&self, offset: usize) -> Option<(TextRange, &'static str, &'static str)> {
        match self.roles.iter().find(|(range, _)| range.touches(offset)) {
            Some(&(range, role)) => Some((range, role.name(), forms::of_role(role))),
            None => Form::of(self.keyword, &self.kind).map(|form| (self.range, form.words, form.documentation)),
        }
    }
}

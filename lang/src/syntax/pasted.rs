//! The characters that pasting from a typeset paper or a web page brings in.

use std::borrow::Cow;

use super::ast::SyntaxError;
use super::errors::Operators;
use super::tokens::{Token, TokenKind};
use crate::base::source::{SourceFile, TextEdit, TextRange};

const PLAIN: &[(&str, &str)] = &[
    ("−–—‐‑", "-"),
    ("‘’′", "'"),
    ("“”", "\""),
    ("≤", "=<"),
    ("≥", ">="),
    ("≠", "\\="),
    ("×∗", "*"),
    ("←", ":-"),
    ("→", "->"),
    ("ﬀ", "ff"),
    ("ﬁ", "fi"),
    ("ﬂ", "fl"),
    ("ﬃ", "ffi"),
    ("ﬄ", "ffl"),
    ("\u{ad}\u{200b}\u{200c}\u{200d}\u{200e}\u{200f}\u{2060}", ""),
];

/// What one would type for a typographic character.
pub fn plain(character: char) -> Option<&'static str> {
    PLAIN.iter().find(|(pasted, _)| pasted.contains(character)).map(|&(_, plain)| plain)
}

/// The text with each non-breaking or other special space made of as many plain spaces as it has bytes, so that
/// all keeps its place.
pub(crate) fn with_plain_spaces(text: &str) -> Cow<'_, str> {
    let is_special = |character: char| !character.is_ascii() && character.is_whitespace();
    if text.is_ascii() || !text.contains(is_special) {
        return text.into();
    }
    let mut plain = text.to_owned();
    for (start, space) in text.match_indices(is_special) {
        plain.replace_range(start..start + space.len(), &" ".repeat(space.len()));
    }
    plain.into()
}

/// Names the first such character that stands outside quotes, with a fix for all of them.
pub(super) fn error(operators: &Operators, source: &SourceFile, tokens: &[Token]) -> Option<SyntaxError> {
    let replacement_of = |character: char| {
        let of_syntax = operators.foreign.iter().find(|(foreign, _)| foreign.chars().eq([character]));
        of_syntax.map(|&(_, native)| native).or_else(|| plain(character))
    };
    let is_bare = |token: &&Token| {
        matches!(token.kind, TokenKind::Unknown | TokenKind::Name | TokenKind::Variable)
            && (token.kind == TokenKind::Unknown || !token.text.starts_with('\''))
    };
    let characters = tokens
        .iter()
        .filter(is_bare)
        .flat_map(|token| token.text.char_indices().map(|(offset, character)| (token.range.start + offset, character)));
    let edits: Vec<_> = characters
        .filter(|(_, character)| !character.is_ascii())
        .filter_map(|(at, character)| {
            Some(TextEdit::replace(TextRange::new(at, at + character.len_utf8()), replacement_of(character)?))
        })
        .collect();
    let first = edits.first()?;
    let last = edits.last()?;
    let shown = first.range.of(&source.text);
    let replacement = &first.text;
    let code = format!("U+{:04X}", u32::from(shown.chars().next()?));
    let (message, title) = match replacement.as_str() {
        "" => (format!("there is an invisible character here ({code})"), "Remove it".to_owned()),
        _ => (format!("`{shown}` ({code}) is written `{replacement}`"), format!("Replace it with `{replacement}`")),
    };
    let title = if edits.len() > 1 { "Use plain characters in this statement".to_owned() } else { title };
    let whole = TextRange::new(first.range.start, last.range.end);
    let within = |edit: &TextEdit| TextEdit::replace(edit.range.shifted(-(whole.start as isize)), &edit.text);
    let mended = TextEdit::apply_all(whole.of(&source.text), &edits.iter().map(within).collect::<Vec<_>>());
    Some(SyntaxError::new(first.range, message).fix(title, TextEdit::replace(whole, mended)))
}

/// The grammars take a ligature for a letter, which would make `ﬂuent` another name than `fluent`.
pub(super) fn has_ligature(text: &str) -> bool {
    !text.is_ascii() && text.contains(|character| ('ﬀ'..='ﬄ').contains(&character))
}

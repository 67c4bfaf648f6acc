//! Where a cursor is in a statement that is still being typed.

use crate::base::source::TextRange;
use crate::syntax::{ParsedFile, Token, TokenKind};

/// Tokens further back than this are not read, so that a huge statement costs no more than another.
const FURTHEST_BACK: usize = 1 << 14;

/// A bracket that is open at the cursor.
#[derive(Clone, Copy, Debug)]
pub struct Bracket<'a> {
    /// The name before a `(`.
    pub functor: Option<&'a str>,
    /// How many commas have come since.
    pub argument: usize,
}

#[derive(Debug)]
pub struct Cursor<'a> {
    /// The name that the cursor is in or touches; empty if there is none.
    pub word: TextRange,
    /// The tokens of the statement before `word`.
    pub tokens: Vec<Token<'a>>,
    /// Outermost first.
    pub brackets: Vec<Bracket<'a>>,
    pub in_body: bool,
    /// An unfinished statement is taken to end before the next line that starts with a name.
    pub statement: TextRange,
}

impl<'a> Cursor<'a> {
    /// Gives nothing inside a comment that is no annotation.
    pub fn new(file: &'a ParsedFile, offset: usize) -> Option<Self> {
        let text = &**file.text();
        let hides = |comment: &TextRange| {
            comment.start < offset
                && (offset < comment.end || offset == comment.end && comment.of(text).starts_with('%'))
        };
        let annotation = file.annotation_at(offset).filter(|annotation| annotation.content.start < offset);
        if annotation.is_none() && file.comments.iter().any(hides) {
            return None;
        }
        let is_word = |character: char| character.is_alphanumeric() || character == '_';
        let word = TextRange::new(
            text[..offset].trim_end_matches(is_word).len(),
            text.len() - text[offset..].trim_start_matches(is_word).len(),
        );
        let latest =
            file.statements[..file.statements.partition_point(|statement| statement.range.start <= word.start)].last();
        let is_open = |range: &TextRange| word.start < range.end || !range.of(text).ends_with('.');
        let statement = match annotation {
            Some(annotation) => TextRange::new(annotation.content.start, annotation.range.end),
            None => latest.map(|statement| statement.range).filter(is_open).unwrap_or(word),
        };
        let next_start = text[word.end..statement.end.max(word.end)]
            .match_indices(['\r', '\n'])
            .map(|(index, _)| word.end + index + 1)
            .find(|&start| text[start..].starts_with(char::is_lowercase));
        let statement = TextRange::new(statement.start, next_start.unwrap_or(statement.end));
        let start = text.ceil_char_boundary(statement.start.max(word.start.saturating_sub(FURTHEST_BACK)));
        let mut cursor = Self {
            word,
            tokens: file.tokens(TextRange::new(start, word.start)),
            brackets: Vec::new(),
            in_body: false,
            statement,
        };
        for (index, token) in cursor.tokens.iter().enumerate() {
            match token.kind {
                TokenKind::Open => {
                    let before = index.checked_sub(1).map(|before| cursor.tokens[before]);
                    let name = before.filter(|name| {
                        name.kind == TokenKind::Name && name.range.end == token.range.start && token.text == "("
                    });
                    cursor
                        .brackets
                        .push(Bracket { functor: name.map(|name| name.text.trim_matches('\'')), argument: 0 });
                }
                TokenKind::Close => _ = cursor.brackets.pop(),
                TokenKind::Comma => cursor.brackets.last_mut().into_iter().for_each(|bracket| bracket.argument += 1),
                TokenKind::Neck => cursor.in_body = true,
                _ => {}
            }
        }
        Some(cursor)
    }

    /// Whether an operand comes next, and not a goal.
    pub fn follows_operator(&self) -> bool {
        self.tokens.last().is_some_and(|last| {
            (last.kind == TokenKind::Symbol || last.text == "is") && !matches!(last.text, ";" | "->" | "*->" | "\\+")
        })
    }

    /// The open calls, outermost first, each with the position of the argument being written.
    pub fn calls(&self) -> impl DoubleEndedIterator<Item = (&'a str, usize)> {
        self.brackets.iter().filter_map(|bracket| Some((bracket.functor?, bracket.argument)))
    }
}

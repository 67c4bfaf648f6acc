//! The tokens that tree-sitter finds in a statement, also in one that it cannot parse.

use super::Syntax;
use crate::base::source::TextRange;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// An atom, or an operator that is a word.
    Name,
    Variable,
    /// A number, a string or a cut.
    Constant,
    Open,
    Close,
    Comma,
    Bar,
    Neck,
    FullStop,
    Symbol,
    /// A character that starts no token.
    Unknown,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: TokenKind,
    pub range: TextRange,
    pub text: &'a str,
}

/// The tokens in `range`, without comments.
pub(super) fn tokens<'a>(syntax: &dyn Syntax, text: &'a str, range: TextRange) -> Vec<Token<'a>> {
    let tree = super::parse_tree(syntax, range.of(text));
    let mut cursor = tree.walk();
    let mut tokens: Vec<Token> = Vec::new();
    let token = |node: &str, range: TextRange| Token {
        kind: syntax.token_kind(node, range.of(text)),
        range,
        text: range.of(text),
    };
    loop {
        while cursor.goto_first_child() {}
        let node = cursor.node();
        let place = TextRange::new(node.start_byte(), node.end_byte()).shifted(range.start as isize);
        if let Some(colon) =
            tokens.last_mut().filter(|last| last.text == ":" && text[last.range.start..].starts_with(":-"))
        {
            *colon = token(":-", TextRange::new(colon.range.start, colon.range.end + 1));
            tokens.extend(
                (place.end > place.start + 1).then(|| token(node.kind(), TextRange::new(place.start + 1, place.end))),
            );
        } else if place.start < place.end && !matches!(node.kind(), "comment" | "source_file") {
            tokens.push(token(node.kind(), place));
        }
        while !cursor.goto_next_sibling() {
            if !cursor.goto_parent() {
                return tokens;
            }
        }
    }
}

pub(crate) fn kind_of(node: &str, text: &str) -> TokenKind {
    match node {
        "ERROR" => TokenKind::Unknown,
        "variable" => TokenKind::Variable,
        "integer" | "float" | "string" | "cut" => TokenKind::Constant,
        "(" | "[" | "{" => TokenKind::Open,
        ")" | "]" | "}" => TokenKind::Close,
        "," => TokenKind::Comma,
        "|" => TokenKind::Bar,
        ":-" | "?-" => TokenKind::Neck,
        "." => TokenKind::FullStop,
        _ if text.starts_with(|first: char| first.is_alphabetic() || first == '\'') => TokenKind::Name,
        _ => TokenKind::Symbol,
    }
}

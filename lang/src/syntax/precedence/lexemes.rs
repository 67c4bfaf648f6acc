//! The tokens of a text as Prolog cuts them, where any run of symbol characters is one name.

use tree_sitter::Node;

use crate::base::source::TextRange;
use crate::syntax::excerpt::{Excerpt, operands};
use crate::syntax::parse_with;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    Symbol,
    Quoted,
    Variable,
    Number,
    /// A bracket, a comma, a bar or a full stop.
    Punctuation,
    /// Text that starts no token.
    Unknown,
}

#[derive(Clone, Copy, Debug)]
pub struct Lexeme<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub range: TextRange,
}

impl Lexeme<'_> {
    pub fn is(&self, punctuation: &str) -> bool {
        self.kind == Kind::Punctuation && self.text == punctuation
    }

    /// Whether no term can start or go on with it.
    pub fn ends_term(&self) -> bool {
        self.kind == Kind::Punctuation && !matches!(self.text, "(" | "[" | "{")
    }

    /// Cuts a symbol after `length` bytes.
    pub fn split(self, length: usize) -> [Self; 2] {
        let (first, second) = self.text.split_at(length);
        let middle = self.range.start + length;
        [
            Self::symbol(first, TextRange::new(self.range.start, middle)),
            Self::symbol(second, TextRange::new(middle, self.range.end)),
        ]
    }

    fn symbol(text: &str, range: TextRange) -> Lexeme<'_> {
        Lexeme { kind: if text == "." { Kind::Punctuation } else { Kind::Symbol }, text, range }
    }
}

/// Without the comments.
pub fn of(excerpt: Excerpt<'_>) -> Vec<Lexeme<'_>> {
    let tree = parse_with(&tree_sitter_actlang::tokens::LANGUAGE.into(), excerpt.text);
    let lexeme = |node: Node| {
        let text = excerpt.text(node);
        let range = excerpt.range(node);
        let kind = match node.kind() {
            "symbol" => return Lexeme::symbol(text, range),
            "word" => Kind::Word,
            "quoted" => Kind::Quoted,
            "variable" => Kind::Variable,
            "number" => Kind::Number,
            "punctuation" => Kind::Punctuation,
            _ => Kind::Unknown,
        };
        Lexeme { kind, text, range }
    };
    operands(tree.root_node()).into_iter().map(lexeme).collect()
}

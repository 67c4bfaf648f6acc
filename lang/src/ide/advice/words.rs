//! The tokens of a Prolog-style statement with an error, and where each one stands.

use crate::base::language::Language;
use crate::base::source::{TextEdit, TextRange};
use crate::syntax::{ParsedFile, SyntaxError, Token, TokenKind, starts_with_soft_keyword};

pub struct Words<'a> {
    pub file: &'a ParsedFile,
    pub language: Language,
    pub range: TextRange,
    pub tokens: Vec<Token<'a>>,
    /// For each token, the number of brackets that are open before it.
    pub depths: Vec<usize>,
    /// The position of `:-`, or else of the full stop, or else the number of tokens.
    pub head_end: usize,
}

impl<'a> Words<'a> {
    pub fn new(file: &'a ParsedFile, language: Language, range: TextRange) -> Self {
        let tokens = file.tokens(range);
        let depths = tokens.iter().scan(0usize, |depth, token| {
            let before = *depth;
            match token.kind {
                TokenKind::Open => *depth += 1,
                TokenKind::Close => *depth = depth.saturating_sub(1),
                _ => {}
            }
            Some(before)
        });
        let has_full_stop = tokens.last().is_some_and(|last| last.kind == TokenKind::FullStop);
        let neck = tokens.iter().position(|token| token.kind == TokenKind::Neck);
        let head_end = neck.unwrap_or(tokens.len() - usize::from(has_full_stop));
        Self { file, language, range, depths: depths.collect(), tokens, head_end }
    }

    pub fn len(&self) -> usize {
        self.tokens.len()
    }

    /// Empty past the last token.
    pub fn text(&self, at: usize) -> &'a str {
        self.tokens.get(at).map_or("", |token| token.text)
    }

    /// From the first of these tokens to the last. There must be one.
    pub fn span(&self, tokens: std::ops::Range<usize>) -> TextRange {
        TextRange::new(self.tokens[tokens.start].range.start, self.tokens[tokens.end - 1].range.end)
    }

    pub fn quote(&self, tokens: std::ops::Range<usize>) -> &'a str {
        self.span(tokens).of(self.file.text())
    }

    /// The statement's text after `edit`.
    pub fn edited(&self, edit: &TextEdit) -> String {
        let within = TextEdit::replace(edit.range.shifted(-(self.range.start as isize)), &edit.text);
        TextEdit::apply_all(self.range.of(self.file.text()), &[within])
    }

    pub fn is_in_head(&self, at: usize) -> bool {
        at < self.head_end
    }

    /// Whether it is an operator or a keyword that follows an operand.
    pub fn is_infix_word(&self, at: usize) -> bool {
        let operators = self.file.syntax.operators();
        !self.is_functor(at)
            && operators.infix_words.iter().chain(operators.postfix_words).any(|&word| word == self.text(at))
    }

    pub fn is_prefix_word(&self, at: usize) -> bool {
        !self.is_functor(at) && self.file.syntax.operators().prefix_words.contains(&self.text(at))
            || at == 0 && starts_with_soft_keyword(&self.tokens)
    }

    pub fn is_functor(&self, at: usize) -> bool {
        self.text(at + 1) == "(" && self.tokens[at].range.end == self.tokens[at + 1].range.start
    }

    /// Whether it is a name or a variable without arguments, and no operator.
    pub fn is_bare_word(&self, at: usize) -> bool {
        self.tokens.get(at).is_some_and(|token| matches!(token.kind, TokenKind::Name | TokenKind::Variable))
            && !(self.is_functor(at) || self.is_infix_word(at) || self.is_prefix_word(at))
    }

    pub fn starts_operand(&self, at: usize) -> bool {
        self.tokens.get(at).is_some_and(|token| match token.kind {
            TokenKind::Name => !self.is_infix_word(at),
            TokenKind::Variable | TokenKind::Constant | TokenKind::Open => true,
            _ => matches!(token.text, "-" | "¬" | "\\+" | "~" | "⊤" | "⊥"),
        })
    }

    pub fn follows_operand(&self, at: usize) -> bool {
        at.checked_sub(1).is_some_and(|before| {
            self.is_bare_word(before) || matches!(self.tokens[before].kind, TokenKind::Constant | TokenKind::Close)
        })
    }

    /// The positions in the head, outside all brackets, of tokens with this text.
    pub fn in_outer_head(&self, text: &'a str) -> impl Iterator<Item = usize> {
        (0..self.head_end).filter(move |&at| self.depths[at] == 0 && self.text(at) == text)
    }

    /// Says that the text at `range` is written as `right`, with the fix.
    pub fn respelt(&self, range: TextRange, right: &str) -> SyntaxError {
        let text = self.file.text();
        let joins = |neighbour: char| !neighbour.is_whitespace() && !"([{,.)]}".contains(neighbour);
        let is_infix = matches!(right, "and" | "or" | "->");
        let pad = |needs_space: bool| if needs_space { " " } else { "" };
        let before =
            pad(text[..range.start].ends_with(|last: char| joins(last) || is_infix && last == ')') && right != ",");
        let after = pad(text[range.end..].starts_with(|next: char| joins(next) || is_infix && next == '('));
        let written = range.of(text).split_whitespace().collect::<Vec<_>>().join(" ");
        SyntaxError::new(range, format!("`{written}` is written `{right}`"))
            .fix(format!("Replace it with `{right}`"), TextEdit::replace(range, format!("{before}{right}{after}")))
    }

    /// Says how the head is written, with the fix.
    pub fn with_head(&self, marked: TextRange, head: &str) -> SyntaxError {
        let shown = crate::base::wording::abridged(&head.split_whitespace().collect::<Vec<_>>().join(" "));
        SyntaxError::new(marked, format!("this is written `{shown}`"))
            .fix(format!("Write `{shown}`"), TextEdit::replace(self.span(0..self.head_end), head))
    }
}

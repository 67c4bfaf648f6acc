//! Where a fix can add conditions to a law in the keyword spelling.

use crate::base::source::{FileId, TextRange};
use crate::syntax::{Program, Statement, TokenKind};

pub struct KeywordHead {
    /// From the start of the statement to the last token before `:-` or the full stop.
    pub range: TextRange,
    /// What goes between the head and one more condition.
    pub joint: &'static str,
}

impl KeywordHead {
    /// Gives nothing if a further condition would join only the last of some alternatives.
    pub fn of(program: &Program, file: FileId, statement: &Statement) -> Option<Self> {
        let mut tokens = program.file(file).tokens(statement.range);
        let end = tokens.iter().position(|token| matches!(token.kind, TokenKind::Neck | TokenKind::FullStop));
        tokens.truncate(end.unwrap_or(tokens.len()));
        let has = |words: [&str; 2]| tokens.iter().any(|token| words.contains(&token.text));
        let range = TextRange::new(statement.range.start, tokens.last()?.range.end);
        (!has([";", "->"])).then(|| Self { range, joint: if has(["if", "executable_if"]) { ", " } else { " if " } })
    }
}

//! The text that a tree was parsed from, for the lowering of every grammar.

use tree_sitter::Node;

use super::ast::{Statement, StatementKind, SyntaxError};
use crate::source::TextRange;

#[derive(Clone, Copy)]
pub struct Excerpt<'a> {
    pub text: &'a str,
    /// Where it stands in its file.
    pub offset: usize,
}

impl<'a> Excerpt<'a> {
    pub fn range(self, node: Node) -> TextRange {
        TextRange::new(self.offset + node.start_byte(), self.offset + node.end_byte())
    }

    pub fn text(self, node: Node) -> &'a str {
        &self.text[node.byte_range()]
    }

    pub fn statement(self, node: Node, lowered: Result<StatementKind, SyntaxError>) -> Statement {
        match lowered {
            Ok(kind) => Statement { range: self.range(node), kind, error: None },
            Err(error) => Statement::broken(self.range(node), Some(error)),
        }
    }
}

/// The named children, without comments.
pub fn operands(node: Node<'_>) -> Vec<Node<'_>> {
    node.named_children(&mut node.walk()).filter(|child| !child.is_extra()).collect()
}

//! The text that a tree was parsed from, for the lowering of every grammar.

use std::cell::RefCell;
use std::sync::Arc;

use rustc_hash::FxHashSet;
use tree_sitter::Node;

use super::ast::{Statement, StatementKind, SyntaxError};
use crate::base::source::TextRange;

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

/// One copy of each name keeps a file small enough for the processor's cache, and each keystroke walks all of it.
pub fn shared(name: &str) -> Arc<str> {
    const MOST_NAMES: usize = 1 << 12;
    thread_local! {
        static NAMES: RefCell<FxHashSet<Arc<str>>> = RefCell::default();
    }
    NAMES.with_borrow_mut(|names| {
        if names.len() == MOST_NAMES {
            names.clear();
        }
        names.get(name).cloned().unwrap_or_else(|| {
            let name = Arc::<str>::from(name);
            names.insert(name.clone());
            name
        })
    })
}

/// The named children, without comments.
pub fn operands(node: Node<'_>) -> Vec<Node<'_>> {
    node.named_children(&mut node.walk()).filter(|child| !child.is_extra()).collect()
}

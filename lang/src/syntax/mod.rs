//! Text to statements. tree-sitter parses each statement alone, so that a mistake cannot spread
//! and an edit costs one small parse.

mod ast;
mod boundaries;
mod errors;
mod format;
mod lower;
mod tokens;

use std::cell::RefCell;
use std::sync::Arc;

use rustc_hash::FxHashMap;

pub use ast::{Statement, StatementKind, SyntaxError, Term, TermKind};
pub use format::format;
pub use tokens::{Token, TokenKind, tokens};

use crate::source::{SourceFile, TextEdit, TextRange};

/// A file and what is written in it. Parsing never fails: what cannot be read becomes a
/// [`StatementKind::Broken`] statement.
#[derive(Debug)]
pub struct ParsedFile {
    pub source: SourceFile,
    pub statements: Vec<Statement>,
    pub comments: Vec<TextRange>,
    /// Each stretch of text up to a full stop, with the indices of the statements found in it.
    sentences: Vec<(TextRange, std::ops::Range<usize>)>,
}

impl ParsedFile {
    pub fn new(source: SourceFile) -> Self {
        Self::reparse(source, None)
    }

    /// Gives the same result as [`Self::new`], reusing the statements that `previous` shares.
    pub fn reparse(source: SourceFile, previous: Option<&Self>) -> Self {
        let known: FxHashMap<_, _> = previous
            .iter()
            .flat_map(|file| file.sentences.iter().map(move |sentence| (file, sentence)))
            .map(|(file, (range, found))| (range.of(&file.source.text), (range.start, &file.statements[found.clone()])))
            .filter(|(_, (_, found))| found.iter().all(|statement| statement.error.is_none()))
            .collect();
        let text = &*source.text;
        let layout = boundaries::scan(text);
        let (mut statements, mut sentences) = (Vec::new(), Vec::new());
        for range in layout.sentences {
            let first = statements.len();
            match known.get(range.of(text)) {
                Some((start, found)) => {
                    let shift = range.start as isize - *start as isize;
                    statements.extend(found.iter().map(|statement| statement.shifted(shift)));
                }
                None => parse_sentence(&source, range, &mut statements),
            }
            sentences.push((range, first..statements.len()));
        }
        if let Some(start) = layout.unclosed_comment {
            statements.push(errors::unclosed_comment(&source, start));
        }
        Self { source, statements, comments: layout.comments, sentences }
    }

    pub fn text(&self) -> &Arc<str> {
        &self.source.text
    }

    /// The index of the statement that a cursor at `offset` is in or just after.
    pub fn statement_at(&self, offset: usize) -> Option<usize> {
        let index = self.statements.partition_point(|statement| statement.range.start <= offset).checked_sub(1)?;
        self.statements[index].range.touches(offset).then_some(index)
    }
}

fn parse_tree(text: &str) -> tree_sitter::Tree {
    thread_local! {
        static PARSER: RefCell<tree_sitter::Parser> = RefCell::new({
            let mut parser = tree_sitter::Parser::new();
            parser.set_language(&tree_sitter_actlang::LANGUAGE.into()).expect("the grammar fits the runtime");
            parser
        });
    }
    PARSER.with_borrow_mut(|parser| parser.parse(text, None)).expect("a parse without a time limit ends")
}

fn parse_sentence(source: &SourceFile, range: TextRange, statements: &mut Vec<Statement>) {
    let text = &*source.text;
    if let Some(found) = parse_clean(range.of(text), range.start) {
        return statements.extend(found);
    }
    let tokens = tokens(text, range);
    let mut rest = &tokens[..];
    // Each turn takes the tokens up to a forgotten full stop, or all that are left.
    while let (Some(first), Some(last)) = (rest.first(), rest.last()) {
        let mistake = errors::first_mistake(source, rest);
        let (own, later) = rest.split_at(mistake.as_ref().and_then(|m| m.next_statement).unwrap_or(rest.len()));
        let own_range = TextRange::new(first.range.start, own.last().unwrap_or(last).range.end);
        let readable = match &mistake {
            None => parse_clean(own_range.of(text), own_range.start),
            Some(mistake) => mistake.repair.as_ref().and_then(|repair| {
                let repair = TextEdit::replace(repair.range.shifted(-(own_range.start as isize)), &repair.text);
                parse_clean(&TextEdit::apply_all(own_range.of(text), &[repair]), own_range.start)
            }),
        };
        let mut found = readable.unwrap_or_else(|| vec![Statement::broken(own_range, None)]);
        if let Some(statement) = found.last_mut() {
            statement.range.end = own_range.end;
            if let Some(mistake) = mistake {
                statement.error = Some(Box::new(mistake.error));
            } else if statement.error.is_none() && matches!(statement.kind, StatementKind::Broken) {
                statement.error = Some(Box::new(errors::unreadable(text, own_range)));
            }
        }
        statements.extend(found);
        rest = later;
    }
}

/// The statements of `text`, which stands at `offset` in its file, if the grammar accepts it.
fn parse_clean(text: &str, offset: usize) -> Option<Vec<Statement>> {
    let tree = parse_tree(text);
    (!tree.root_node().has_error() && !splits_neck(&tree, text)).then(|| lower::statements(&tree, text, offset))
}

/// Where no `:-` can stand, the grammar reads one as `:` and `-`. Prolog never does.
fn splits_neck(tree: &tree_sitter::Tree, text: &str) -> bool {
    let token_at = |start| tree.root_node().descendant_for_byte_range(start, start + 1);
    text.match_indices(":-").any(|(start, _)| token_at(start).is_some_and(|token| token.kind() == ":"))
}

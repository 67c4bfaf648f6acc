//! Text to statements. tree-sitter parses each statement alone, so that a mistake cannot spread
//! and an edit costs one small parse.

mod ast;
pub(crate) mod boundaries;
pub(crate) mod errors;
pub(crate) mod excerpt;
pub(crate) mod format;
pub(crate) mod lower;
pub(crate) mod pasted;
mod prolog;
pub(crate) mod tokens;

use std::cell::RefCell;
use std::sync::Arc;

use rustc_hash::FxHashMap;

pub use ast::{Statement, StatementKind, SyntaxError, Term, TermKind};
pub(crate) use boundaries::Layout;
pub(crate) use errors::{Mistake, Operators};
pub(crate) use format::Role;
pub use format::format;
pub use pasted::plain;
pub(crate) use prolog::Prolog;
pub use tokens::{Token, TokenKind};

use crate::language::Language;
use crate::memory;
use crate::source::{SourceFile, TextEdit, TextRange};

/// Roughly the memory that a byte of text takes in a file's terms, and in the tree of a dense statement.
const TERM_BYTES_PER_BYTE: usize = 32;
const TREE_BYTES_PER_BYTE: usize = 160;

/// A concrete syntax. All share the statements and terms of [`ast`], the recovery from errors and
/// the formatter; the provided methods suit a syntax whose tokens and brackets are like Prolog's.
pub(crate) trait Syntax: Sync {
    fn grammar(&self) -> tree_sitter::Language;

    fn operators(&self) -> &Operators;

    /// The statements in a `tree` without errors, for `text` that stands at `offset` in its file.
    /// Gives nothing if the grammar accepts what the language does not, so that the mistake is looked for.
    fn statements(&self, tree: &tree_sitter::Tree, text: &str, offset: usize) -> Option<Vec<Statement>>;

    fn layout(&self, text: &str) -> Layout {
        boundaries::scan(text)
    }

    /// Of a leaf of the tree.
    fn token_kind(&self, node: &str, text: &str) -> TokenKind {
        tokens::kind_of(node, text)
    }

    /// The first place where `tokens` cannot be a statement.
    fn first_mistake(&self, source: &SourceFile, tokens: &[Token]) -> Option<Mistake> {
        errors::first_mistake(self.operators(), source, tokens)
    }

    /// What the formatter takes a leaf of the tree for.
    fn role(&self, leaf: tree_sitter::Node, parent: tree_sitter::Node) -> Role {
        format::role_of(leaf, parent)
    }
}

/// A file and what is written in it. Parsing never fails: what cannot be read becomes a
/// [`StatementKind::Broken`] statement.
#[derive(Debug)]
pub struct ParsedFile {
    pub source: SourceFile,
    /// A language with the syntax in which it was read.
    pub(crate) language: Language,
    pub statements: Vec<Statement>,
    pub comments: Vec<TextRange>,
    /// Each stretch of text up to a full stop, with the indices of the statements found in it.
    sentences: Vec<(TextRange, std::ops::Range<usize>)>,
}

impl ParsedFile {
    /// Finds the syntax from the file's name and content.
    pub fn new(source: SourceFile) -> Self {
        Self::reparse(source, None)
    }

    /// Gives the same result as [`Self::new`], reusing the statements that `previous` shares.
    pub fn reparse(source: SourceFile, previous: Option<&Self>) -> Self {
        Self::in_language(Language::of_text(&[&source]), source, previous)
    }

    pub(crate) fn in_language(language: Language, source: SourceFile, previous: Option<&Self>) -> Self {
        let syntax = language.frontend().syntax();
        let known: FxHashMap<_, _> = previous
            .iter()
            .filter(|file| file.is_read_as(language))
            .flat_map(|file| file.sentences.iter().map(move |sentence| (file, sentence)))
            .map(|(file, (range, found))| (range.of(&file.source.text), (range.start, &file.statements[found.clone()])))
            .filter(|(_, (_, found))| found.iter().all(|statement| statement.error.is_none()))
            .collect();
        let text = &*source.text;
        if !memory::can_grow(text.len().saturating_mul(TERM_BYTES_PER_BYTE)) {
            let statements = vec![errors::too_large("file", TextRange::new(0, text.len()))];
            return Self { source, language, statements, comments: Vec::new(), sentences: Vec::new() };
        }
        let layout = syntax.layout(&pasted::with_plain_spaces(text));
        let (mut statements, mut sentences) = (Vec::new(), Vec::new());
        for range in layout.sentences {
            let first = statements.len();
            match known.get(range.of(text)) {
                Some((start, found)) => {
                    let shift = range.start as isize - *start as isize;
                    statements.extend(found.iter().map(|statement| statement.shifted(shift)));
                }
                None => parse_sentence(syntax, &source, range, &mut statements),
            }
            sentences.push((range, first..statements.len()));
        }
        if let Some(start) = layout.unclosed_comment {
            statements.push(errors::unclosed_comment(&source, start));
        }
        Self { source, language, statements, comments: layout.comments, sentences }
    }

    /// Reads another text in the same syntax.
    pub fn like(&self, text: &str) -> Self {
        Self::in_language(self.language, SourceFile::new(&self.source.path, text), None)
    }

    pub(crate) fn syntax(&self) -> &'static dyn Syntax {
        self.language.frontend().syntax()
    }

    pub(crate) fn is_read_as(&self, language: Language) -> bool {
        self.syntax().grammar() == language.frontend().syntax().grammar()
    }

    /// The tokens in `range`, without comments.
    pub fn tokens(&self, range: TextRange) -> Vec<Token<'_>> {
        tokens::tokens(self.syntax(), self.text(), range)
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

fn parse_tree(syntax: &dyn Syntax, text: &str) -> tree_sitter::Tree {
    thread_local! {
        static PARSER: RefCell<tree_sitter::Parser> = RefCell::default();
    }
    PARSER.with_borrow_mut(|parser| {
        let grammar = syntax.grammar();
        if parser.language().is_none_or(|current| *current != grammar) {
            parser.set_language(&grammar).expect("the grammar fits the runtime");
        }
        parser.parse(&*pasted::with_plain_spaces(text), None).expect("a parse without a time limit ends")
    })
}

fn parse_sentence(syntax: &dyn Syntax, source: &SourceFile, range: TextRange, statements: &mut Vec<Statement>) {
    let text = &*source.text;
    if !memory::can_grow(range.of(text).len().saturating_mul(TREE_BYTES_PER_BYTE)) {
        return statements.push(errors::too_large("statement", range));
    }
    let clean = parse_clean(syntax, range.of(text), range.start);
    let is_suspect = clean.is_none() || pasted::has_ligature(range.of(text));
    let tokens = if is_suspect { tokens::tokens(syntax, text, range) } else { Vec::new() };
    // Whatever else looks wrong may only follow from these.
    if let Some(error) = pasted::error(syntax.operators(), source, &tokens) {
        return statements.push(Statement::broken(range, Some(error)));
    }
    if let Some(found) = clean {
        return statements.extend(found);
    }
    let mut rest = &tokens[..];
    // Each turn takes the tokens up to a forgotten full stop, or all that are left.
    while let (Some(first), Some(last)) = (rest.first(), rest.last()) {
        let mut mistake = syntax.first_mistake(source, rest);
        if mistake.as_ref().is_none_or(|mistake| mistake.next_statement.is_none()) {
            // The tokens of a broken sentence may be cut wrongly, so the grammar has the last word on what is left.
            let left = TextRange::new(first.range.start, last.range.end);
            if rest.len() < tokens.len()
                && let Some(found) = parse_clean(syntax, left.of(text), left.start)
            {
                return statements.extend(found);
            }
            mistake = errors::hidden_full_stop(syntax, source, rest).or(mistake);
        }
        let (own, later) = rest.split_at(mistake.as_ref().and_then(|m| m.next_statement).unwrap_or(rest.len()));
        let own_range = TextRange::new(first.range.start, own.last().unwrap_or(last).range.end);
        let readable = match &mistake {
            None => parse_clean(syntax, own_range.of(text), own_range.start),
            Some(mistake) => mistake.repair.as_ref().and_then(|repair| {
                let repair = TextEdit::replace(repair.range.shifted(-(own_range.start as isize)), &repair.text);
                parse_clean(syntax, &TextEdit::apply_all(own_range.of(text), &[repair]), own_range.start)
            }),
        };
        let mut found = readable.unwrap_or_else(|| vec![Statement::broken(own_range, None)]);
        if let Some(statement) = found.last_mut() {
            statement.range.end = own_range.end;
            if let Some(mistake) = mistake {
                statement.error = Some(Box::new(mistake.error));
            } else if statement.error.is_none() && matches!(statement.kind, StatementKind::Broken) {
                statement.error = Some(Box::new(errors::unreadable(syntax, text, own_range)));
            }
        }
        statements.extend(found);
        rest = later;
    }
}

/// The statements of `text`, which stands at `offset` in its file, if the grammar accepts it.
fn parse_clean(syntax: &dyn Syntax, text: &str, offset: usize) -> Option<Vec<Statement>> {
    let tree = parse_tree(syntax, text);
    if tree.root_node().has_error() { None } else { syntax.statements(&tree, text, offset) }
}

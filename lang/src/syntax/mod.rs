//! Text to statements. tree-sitter parses each statement alone, so that a mistake cannot spread
//! and an edit costs one small parse.

pub(crate) mod advice;
mod ast;
pub(crate) mod boundaries;
mod earlier;
pub(crate) mod errors;
pub(crate) mod excerpt;
pub(crate) mod foreign_comments;
pub(crate) mod format;
mod literals;
pub(crate) mod lower;
pub(crate) mod operator_table;
pub(crate) mod pasted;
mod precedence;
mod prolog;
mod recovery;
pub(crate) mod repairs;
pub(crate) mod respelling;
pub(crate) mod tokens;

use std::borrow::Cow;
use std::cell::RefCell;
use std::sync::Arc;

pub use ast::{Statement, StatementKind, SyntaxError, Term, TermKind};
pub(crate) use boundaries::Layout;
use earlier::Earlier;
pub(crate) use errors::{Mistake, Operators};
pub(crate) use format::Role;
pub use format::format;
pub(crate) use operator_table::OperatorTable;
pub use pasted::plain;
pub(crate) use precedence::read_term;
pub(crate) use prolog::Prolog;
pub use tokens::{Token, TokenKind};

use crate::base::memory;
use crate::base::source::{SourceFile, TextRange};
use crate::language::Language;

/// Roughly the memory that a byte of text takes in a file's terms.
const TERM_BYTES_PER_BYTE: usize = 32;

/// A stretch of text up to a full stop, with the indices of the statements found in it.
type Sentence = (TextRange, std::ops::Range<usize>);

/// A concrete syntax. All share the statements and terms of [`ast`], the recovery from errors and
/// the formatter; the provided methods suit a syntax whose tokens and brackets are like Prolog's.
pub(crate) trait Syntax: Sync {
    fn grammar(&self) -> tree_sitter::Language;

    fn operators(&self) -> &Operators;

    /// The statements in a `tree` without errors, for `text` that stands at `offset` in its file.
    /// Gives nothing if the grammar accepts what the language does not, so that the mistake is looked for.
    fn statements(&self, tree: &tree_sitter::Tree, text: &str, offset: usize) -> Option<Vec<Statement>>;

    /// Whether its statements are Prolog terms, so that `:- op(...)` declares operators for them.
    fn has_operator_table(&self) -> bool {
        false
    }

    fn layout(&self, text: &str) -> Layout {
        boundaries::scan(text)
    }

    /// Whether the grammar has the word as a token of its own.
    fn spells_out(&self, word: &str) -> bool {
        self.grammar().id_for_node_kind(word, false) != 0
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
    sentences: Vec<Sentence>,
    /// Those that hold at its end.
    pub(crate) operator_table: OperatorTable,
}

impl ParsedFile {
    /// Finds the syntax from the file's name and content.
    pub fn new(source: SourceFile) -> Self {
        Self::reparse(source, None)
    }

    /// Gives the same result as [`Self::new`], reusing the statements that `previous` shares.
    pub fn reparse(source: SourceFile, previous: Option<&Self>) -> Self {
        let language = Language::of_text(&[&source]);
        let previous = previous.filter(|file| file.is_reusable_as(language));
        let earlier = previous.map(|file| Earlier::new(file.text(), &file.sentences, Cow::Borrowed(&file.statements)));
        Self::parse(language, source, OperatorTable::default(), earlier)
    }

    /// Like [`Self::reparse`], but moves the statements, which is several times faster than copying and freeing them.
    pub fn recycle(mut self, source: SourceFile) -> Self {
        let (language, statements) = (Language::of_text(&[&source]), std::mem::take(&mut self.statements));
        let earlier = Earlier::new(self.text(), &self.sentences, Cow::Owned(statements));
        Self::parse(language, source, OperatorTable::default(), self.is_reusable_as(language).then_some(earlier))
    }

    pub(crate) fn in_language(language: Language, source: SourceFile) -> Self {
        Self::with_operators(language, source, OperatorTable::default())
    }

    /// With operators that were declared elsewhere.
    pub(crate) fn with_operators(language: Language, source: SourceFile, table: OperatorTable) -> Self {
        Self::parse(language, source, table, None)
    }

    fn parse(language: Language, source: SourceFile, mut table: OperatorTable, mut earlier: Option<Earlier>) -> Self {
        let syntax = language.frontend().syntax();
        let text = &*source.text;
        if !memory::can_grow(text.len().saturating_mul(TERM_BYTES_PER_BYTE)) {
            let statements = vec![errors::too_large("file", TextRange::new(0, text.len()))];
            let (comments, sentences) = Default::default();
            return Self { source, language, statements, comments, sentences, operator_table: table };
        }
        let layout = syntax.layout(&pasted::with_plain_spaces(text));
        let count = layout.sentences.len();
        let (mut statements, mut sentences) = (Vec::with_capacity(count), Vec::with_capacity(count));
        for range in layout.sentences {
            let first = statements.len();
            if !earlier.as_mut().is_some_and(|earlier| earlier.reuse(range.of(text), range.start, &mut statements)) {
                recovery::parse_sentence(syntax, &table, &source, range, &mut statements);
            }
            if syntax.has_operator_table() {
                statements[first..].iter().for_each(|statement| table.follow(statement));
                earlier.take_if(|_| table.has_declarations());
            }
            sentences.push((range, first..statements.len()));
        }
        if let Some(start) = layout.unclosed_comment {
            statements.push(errors::unclosed_comment(&source, start));
        }
        Self { source, language, statements, comments: layout.comments, sentences, operator_table: table }
    }

    /// Reads another text in the same syntax.
    pub fn like(&self, text: &str) -> Self {
        Self::with_operators(self.language, SourceFile::new(&self.source.path, text), self.operator_table.clone())
    }

    pub(crate) fn syntax(&self) -> &'static dyn Syntax {
        self.language.frontend().syntax()
    }

    pub(crate) fn is_read_as(&self, language: Language) -> bool {
        self.syntax().grammar() == language.frontend().syntax().grammar()
    }

    /// With declared operators, the text of a statement does not tell alone how it reads.
    fn is_reusable_as(&self, language: Language) -> bool {
        self.is_read_as(language) && !self.operator_table.has_declarations()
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
    parse_with(&syntax.grammar(), text)
}

fn parse_with(grammar: &tree_sitter::Language, text: &str) -> tree_sitter::Tree {
    thread_local! {
        static PARSER: RefCell<tree_sitter::Parser> = RefCell::default();
    }
    PARSER.with_borrow_mut(|parser| {
        if parser.language().is_none_or(|current| *current != *grammar) {
            parser.set_language(grammar).expect("the grammar fits the runtime");
        }
        parser.parse(&*pasted::with_plain_spaces(text), None).expect("a parse without a time limit ends")
    })
}

/// The statements of `text`, which stands at `offset` in its file, if the grammar accepts it.
fn parse_clean(syntax: &dyn Syntax, text: &str, offset: usize) -> Option<Vec<Statement>> {
    let tree = parse_tree(syntax, text);
    if tree.root_node().has_error() { None } else { syntax.statements(&tree, text, offset) }
}

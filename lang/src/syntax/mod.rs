//! Text to statements. tree-sitter parses each statement alone, so that a mistake cannot spread
//! and an edit costs one small parse.

pub mod annotations;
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
mod program;
mod prolog;
mod recovery;
pub(crate) mod repairs;
pub(crate) mod respelling;
pub(crate) mod tokens;

use std::borrow::Cow;
use std::cell::RefCell;
use std::panic::RefUnwindSafe;
use std::sync::{Arc, OnceLock};

use annotations::Annotation;
pub use ast::{Statement, StatementKind, SyntaxError, Term, TermKind};
pub(crate) use boundaries::Layout;
use earlier::Earlier;
pub(crate) use errors::PROHIBITING_WORDS;
pub(crate) use errors::{Mistake, Operators};
pub(crate) use format::Role;
pub use format::format;
pub(crate) use operator_table::OperatorTable;
pub use pasted::plain;
pub(crate) use precedence::read_term;
pub(crate) use program::GOAL_OPTION;
pub use program::Program;
pub(crate) use prolog::{OPENING_KEYWORDS, Prolog, SOFT_KEYWORDS, starts_with_soft_keyword};
pub use tokens::{Token, TokenKind};

use crate::base::language::Language;
use crate::base::memory;
use crate::base::source::{SourceFile, TextRange};

/// Roughly the memory that a byte of text takes in a file's terms.
const TERM_BYTES_PER_BYTE: usize = 32;

/// A stretch of text up to a full stop, with the indices of the statements found in it.
type Sentence = (TextRange, std::ops::Range<usize>);

/// A syntax whose statements end in no full stop, and cannot be read apart from their file.
pub(crate) trait WholeFileSyntax {
    /// The fixes of its errors are offered as they are.
    fn read(&self, source: &SourceFile) -> WholeFile;

    /// Without comments.
    fn tokens<'a>(&self, text: &'a str, range: TextRange) -> Vec<Token<'a>>;

    fn format(&self, file: &ParsedFile) -> String;

    /// The formula of an annotation, which is all the text in `range`.
    fn formula(&self, text: &str, range: TextRange) -> Result<Term, SyntaxError>;
}

/// Both are in the order of the text.
pub(crate) struct WholeFile {
    pub statements: Vec<Statement>,
    pub comments: Vec<TextRange>,
}

/// A concrete syntax. All share the statements and terms of [`ast`], and most the recovery from errors and
/// the formatter; the provided methods suit a syntax whose tokens and brackets are like Prolog's.
pub(crate) trait Syntax: Sync + RefUnwindSafe + std::fmt::Debug {
    fn grammar(&self) -> tree_sitter::Language;

    /// What starts an annotation. Its first character starts any comment.
    fn annotation_mark(&self) -> &'static str {
        "%!"
    }

    /// The variable with this name, which starts with a capital or is `_`.
    fn variable_named(&self, name: &str) -> String {
        name.into()
    }

    /// Whether only a declaration tells a variable from another name.
    fn has_declared_variables(&self) -> bool {
        false
    }

    /// A syntax that has this needs none of the methods below.
    fn of_whole_files(&self) -> Option<&dyn WholeFileSyntax> {
        None
    }

    fn operators(&self) -> &Operators {
        &Operators { infix_words: &[], prefix_words: &[], postfix_words: &[], prefix_symbols: &[], foreign: &[] }
    }

    /// The statements in a `tree` without errors, for `text` that stands at `offset` in its file.
    /// Gives nothing if the grammar accepts what the language does not, so that the mistake is looked for.
    fn statements(&self, _tree: &tree_sitter::Tree, _text: &str, _offset: usize) -> Option<Vec<Statement>> {
        None
    }

    /// What may stand before the formula of an annotation to make a statement of it, in the order of trying.
    fn formula_openings(&self) -> &'static [&'static str] {
        &[":- "]
    }

    /// The formula in a statement that was made so.
    fn formula_in(&self, statement: &Statement) -> Option<Term> {
        let StatementKind::Directive(directive) = &statement.kind else { return None };
        let (_, [formula]) = directive.as_apply()? else { return None };
        Some(formula.clone())
    }

    /// Whether its statements are Prolog terms, so that `:- op(...)` declares operators for them.
    fn has_operator_table(&self) -> bool {
        false
    }

    /// Whether the slips that people make in Prolog are looked for in a statement with an error.
    fn has_slips_of_prolog(&self) -> bool {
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
    pub(crate) syntax: &'static dyn Syntax,
    /// The language that it was taken for, unless only a syntax was given.
    pub(crate) language: Option<Language>,
    pub statements: Vec<Statement>,
    pub comments: Vec<TextRange>,
    sentences: Vec<Sentence>,
    /// Those that hold at its end.
    pub(crate) operator_table: OperatorTable,
    annotations: OnceLock<Vec<Annotation>>,
}

impl ParsedFile {
    pub(crate) fn in_syntax(syntax: &'static dyn Syntax, source: SourceFile) -> Self {
        Self::with_operators(syntax, source, OperatorTable::default())
    }

    /// With operators that were declared elsewhere.
    pub(crate) fn with_operators(syntax: &'static dyn Syntax, source: SourceFile, table: OperatorTable) -> Self {
        Self::parse(syntax, source, table, None)
    }

    /// Reads a later text of this file, and copies the statements that have not changed.
    pub(crate) fn copy_into(&self, syntax: &'static dyn Syntax, source: SourceFile) -> Self {
        let earlier = Earlier::new(self.text(), &self.sentences, Cow::Borrowed(&self.statements));
        Self::parse(syntax, source, OperatorTable::default(), self.is_reusable_as(syntax).then_some(earlier))
    }

    /// Reads a later text of this file, and moves the statements that have not changed.
    pub(crate) fn move_into(mut self, syntax: &'static dyn Syntax, source: SourceFile) -> Self {
        let statements = std::mem::take(&mut self.statements);
        let earlier = Earlier::new(self.text(), &self.sentences, Cow::Owned(statements));
        Self::parse(syntax, source, OperatorTable::default(), self.is_reusable_as(syntax).then_some(earlier))
    }

    fn parse(
        syntax: &'static dyn Syntax,
        source: SourceFile,
        mut table: OperatorTable,
        mut earlier: Option<Earlier>,
    ) -> Self {
        let text = &*source.text;
        if !memory::can_grow(text.len().saturating_mul(TERM_BYTES_PER_BYTE)) {
            let statements = vec![errors::too_large("file", TextRange::new(0, text.len()))];
            return Self::of_statements(syntax, source, table, statements);
        }
        if let Some(WholeFile { statements, comments }) = syntax.of_whole_files().map(|syntax| syntax.read(&source)) {
            return Self { comments, ..Self::of_statements(syntax, source, table, statements) };
        }
        let layout = syntax.layout(&pasted::with_plain_spaces(text));
        let count = layout.sentences.len();
        let mut statements = Vec::with_capacity(count);
        let mut sentences = Vec::with_capacity(count);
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
        Self { comments: layout.comments, sentences, ..Self::of_statements(syntax, source, table, statements) }
    }

    fn of_statements(
        syntax: &'static dyn Syntax,
        source: SourceFile,
        operator_table: OperatorTable,
        statements: Vec<Statement>,
    ) -> Self {
        let (comments, sentences, annotations) = Default::default();
        Self { source, syntax, language: None, statements, comments, sentences, operator_table, annotations }
    }

    /// In the order of the text.
    pub fn annotations(&self) -> &[Annotation] {
        self.annotations.get_or_init(|| annotations::read(self))
    }

    /// The one that a cursor at `offset` is in or just after.
    pub fn annotation_at(&self, offset: usize) -> Option<&Annotation> {
        self.annotations().iter().find(|annotation| annotation.range.touches(offset))
    }

    /// `%!`, or what its syntax has in place of that.
    pub fn annotation_mark(&self) -> &'static str {
        self.syntax.annotation_mark()
    }

    /// Reads another text in the same syntax.
    pub fn like(&self, text: &str) -> Self {
        let source = SourceFile::new(&self.source.path, text);
        Self { language: self.language, ..Self::with_operators(self.syntax, source, self.operator_table.clone()) }
    }

    pub(crate) fn is_read_as(&self, syntax: &dyn Syntax) -> bool {
        self.syntax.grammar() == syntax.grammar()
    }

    /// With declared operators, the text of a statement does not tell alone how it reads.
    fn is_reusable_as(&self, syntax: &dyn Syntax) -> bool {
        self.is_read_as(syntax) && !self.operator_table.has_declarations()
    }

    /// The tokens in `range`, without comments.
    pub fn tokens(&self, range: TextRange) -> Vec<Token<'_>> {
        match self.syntax.of_whole_files() {
            Some(syntax) => syntax.tokens(self.text(), range),
            None => tokens::tokens(self.syntax, self.text(), range),
        }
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
pub(crate) fn parse_clean(syntax: &dyn Syntax, text: &str, offset: usize) -> Option<Vec<Statement>> {
    let tree = parse_tree(syntax, text);
    if tree.root_node().has_error() { None } else { syntax.statements(&tree, text, offset) }
}

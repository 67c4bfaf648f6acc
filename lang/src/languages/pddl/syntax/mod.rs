//! PDDL's text as statements: one for the header of a definition, and one for each of its sections.
//!
//! The head of each is a plain S-expression, with its names in lower case. That of a header is `(define (domain NAME))`
//! or `(define (problem NAME))`. The reader does without tree-sitter, which is too slow for an `:init` of 100,000 facts;
//! the grammar is for the editors.

mod brackets;
mod format;
pub(super) mod lexer;
mod sections;
mod shapes;
mod slips;
pub(super) mod terms;

use std::borrow::Cow;

use itertools::Itertools;
use lexer::Kind;
pub(super) use sections::starts_as_pddl;

use crate::base::source::{SourceFile, TextRange};
use crate::syntax::{ParsedFile, Statement, Syntax, SyntaxError, Term, Token, TokenKind, WholeFile, WholeFileSyntax};

#[derive(Debug)]
pub struct SExpressions;

impl Syntax for SExpressions {
    fn grammar(&self) -> tree_sitter::Language {
        tree_sitter_actlang::pddl::LANGUAGE.into()
    }

    fn annotation_mark(&self) -> &'static str {
        ";!"
    }

    fn variable_named(&self, name: &str) -> String {
        format!("?{}", name.to_lowercase())
    }

    fn of_whole_files(&self) -> Option<&dyn WholeFileSyntax> {
        Some(self)
    }
}

impl WholeFileSyntax for SExpressions {
    fn read(&self, source: &SourceFile) -> WholeFile {
        sections::read(source)
    }

    fn tokens<'a>(&self, text: &'a str, range: TextRange) -> Vec<Token<'a>> {
        let token = |lexeme: lexer::Lexeme| {
            let kind = match lexeme.kind {
                Kind::Open => TokenKind::Open,
                Kind::Close => TokenKind::Close,
                Kind::Name | Kind::Keyword => TokenKind::Name,
                Kind::Variable => TokenKind::Variable,
                Kind::Number | Kind::Quoted => TokenKind::Constant,
                Kind::Sign => TokenKind::Symbol,
                Kind::Comment | Kind::ForeignComment | Kind::Unknown => TokenKind::Unknown,
            };
            Token { kind, range: lexeme.range, text: lexeme.range.of(text) }
        };
        lexer::code(text, range).map(token).collect()
    }

    fn format(&self, file: &ParsedFile) -> String {
        format::format(file)
    }

    fn formula(&self, text: &str, range: TextRange) -> Result<Term, SyntaxError> {
        let lexemes = lexer::code(text, range).collect_vec();
        let mut open = Vec::new();
        for (index, lexeme) in lexemes.iter().enumerate() {
            let mistake = match lexeme.kind {
                _ if lexeme.is_slip() => "this cannot stand in a formula",
                Kind::Close if open.pop().is_some() => continue,
                Kind::Close => "this bracket closes nothing",
                _ if index > 0 && open.is_empty() => "the formula has ended before this; join several with `(and ...)`",
                Kind::Open => {
                    open.push(lexeme.range);
                    continue;
                }
                _ if index == 0 => "a formula starts with a bracket, as in `(on ?x ?y)`",
                _ => continue,
            };
            return Err(SyntaxError::new(lexeme.range, mistake));
        }
        match open.pop() {
            Some(bracket) => Err(SyntaxError::new(bracket, "this bracket is never closed")),
            None if lexemes.is_empty() => Err(SyntaxError::new(range, "a formula is missing here")),
            None => terms::list(text, &lexemes),
        }
    }
}

/// The list of a statement. Of a broken section it is a guess, which serves the editor while the user types.
pub(super) fn salvaged<'a>(file: &ParsedFile, statement: &'a Statement) -> Option<Cow<'a, Term>> {
    if let Some(head) = statement.head() {
        return Some(Cow::Borrowed(head));
    }
    let lexemes = lexer::code(file.text(), statement.range).filter(|lexeme| !lexeme.is_slip()).collect_vec();
    let mended = brackets::mended(&file.source, &lexemes);
    mended.first().filter(|first| first.kind == Kind::Open)?;
    terms::list(file.text(), &mended).ok().map(Cow::Owned)
}

/// Whether the text in `range` is a header, or a broken one.
pub(super) fn starts_define(text: &str, range: TextRange) -> bool {
    sections::starts_with(text, &lexer::code(text, range).take(2).collect_vec(), "define")
}

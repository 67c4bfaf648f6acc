//! Reads terms by a table of operators, as Prolog does.
//!
//! The grammar of the Prolog-style languages has fixed operators, and editors and the formatter work with its trees.
//! What it cannot know is read here, from tokens alone: the operators that a program declares, and atoms such as `?`
//! that are no operators at all.

mod lexemes;
mod statements;
mod terms;

use super::ast::{Statement, SyntaxError, Term};
use super::excerpt::Excerpt;
use super::operator_table::{HIGHEST_PRIORITY, OperatorTable};
use lexemes::Kind;
use terms::{Comma, Reader};

/// What the declared operators have to do with a sentence. The later, the less the grammar can be trusted with it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Declared {
    Absent,
    /// It has one that is built in too.
    Redeclared,
    /// It has a word, which the grammar can only take for an atom.
    Word,
    /// It has a symbol, which the grammar may take for two: `<-` for `<` and `-`.
    Symbol,
}

pub(super) fn declared_in(sentence: Excerpt, table: &OperatorTable) -> Declared {
    if !table.declared_names().any(|name| sentence.text.contains(name)) {
        return Declared::Absent;
    }
    let declared = lexemes::of(sentence).into_iter().map(|lexeme| match lexeme.kind {
        _ if !table.is_declared(lexeme.text.trim_matches('\'')) => Declared::Absent,
        _ if OperatorTable::is_built_in(lexeme.text) => Declared::Redeclared,
        Kind::Symbol => Declared::Symbol,
        _ => Declared::Word,
    });
    declared.max().unwrap_or(Declared::Absent)
}

pub(super) fn statements(sentence: Excerpt, table: &OperatorTable) -> Result<Vec<Statement>, SyntaxError> {
    let mut lexemes = lexemes::of(sentence);
    // The full stop of `X = *.` is part of a symbol. A line of dots is no statement.
    let has_full_stop = |text: &str| text.ends_with('.') && !text.ends_with("..");
    if let Some(last) = lexemes.pop_if(|last| last.kind == Kind::Symbol && has_full_stop(last.text)) {
        lexemes.extend(last.split(last.text.len() - 1));
    }
    let mut reader = Reader::new(sentence, lexemes, table);
    let mut statements = Vec::new();
    while reader.peek(0).is_some() {
        statements.push(reader.statement()?);
    }
    Ok(statements)
}

/// Reads a text that is one term, with or without a full stop.
pub(crate) fn read_term(text: &str, table: &OperatorTable) -> Result<Term, SyntaxError> {
    let excerpt = Excerpt { text, offset: 0 };
    let mut reader = Reader::new(excerpt, lexemes::of(excerpt), table);
    let term = reader.term(HIGHEST_PRIORITY, Comma::Joins)?.term;
    if reader.peek(0).is_some() {
        reader.expect(".")?;
    }
    Ok(term)
}

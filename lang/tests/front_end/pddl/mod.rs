//! The syntax of PDDL.

mod formatter;
mod reading;
mod recovery;

use actlang_lang::source::{SourceFile, TextRange};
use actlang_lang::syntax::{ParsedFile, SyntaxError};

const DOMAIN: &str = include_str!("../../../../tests/fixtures/post/domain.pddl");
const PROBLEM: &str = include_str!("../../../../tests/fixtures/post/problem.pddl");

fn parse(text: &str) -> ParsedFile {
    ParsedFile::new(SourceFile::new("test.pddl", text))
}

fn errors(text: &str) -> Vec<SyntaxError> {
    parse(text).statements.into_iter().filter_map(|statement| Some(*statement.error?)).collect()
}

fn tokens(text: &str) -> Vec<String> {
    parse(text).tokens(TextRange::new(0, text.len())).iter().map(|token| token.text.to_owned()).collect()
}

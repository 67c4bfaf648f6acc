//! PDDL's text as statements: one for the header of a definition, and one for each of its sections.
//!
//! The head of each is a plain S-expression, with its names in lower case. That of a header is `(define (domain NAME))`
//! or `(define (problem NAME))`. The reader does without tree-sitter, which is too slow for an `:init` of 100,000 facts;
//! the grammar is for the editors.

mod brackets;
pub(super) mod lexer;
mod sections;
mod slips;
pub(super) mod terms;

pub(super) use sections::starts_as_pddl;

use crate::base::source::SourceFile;
use crate::syntax::{Syntax, WholeFile};

#[derive(Debug)]
pub struct SExpressions;

impl Syntax for SExpressions {
    fn grammar(&self) -> tree_sitter::Language {
        tree_sitter_actlang::pddl::LANGUAGE.into()
    }

    fn read_whole(&self, source: &SourceFile) -> Option<WholeFile> {
        Some(sections::read(source))
    }
}

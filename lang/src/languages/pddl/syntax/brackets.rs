//! Finds the bracket to blame in a section whose brackets do not match.

use super::lexer::Lexeme;
use super::sections::range_of;
use crate::base::source::SourceFile;
use crate::syntax::SyntaxError;

pub fn lacks_one_inside(_: &SourceFile, _: &[Lexeme]) -> bool {
    false
}

pub fn error(_: &SourceFile, section: &[Lexeme]) -> SyntaxError {
    SyntaxError::new(range_of(&section[..section.len().min(2)]), "the brackets of this section do not match")
}

//! What editors need to know of a program, in terms that every language shares.

mod cursor;
mod description;
mod symbols;

pub use cursor::{Bracket, Cursor};
pub use description::{Description, comment_on};
pub use symbols::{Occurrence, Symbol, SymbolKind, Symbols};

/// A kind of statement, or something else that a language provides, to complete and to explain.
#[derive(Clone, Debug)]
pub struct Template {
    pub kind: SymbolKind,
    pub name: &'static str,
    pub parameters: Vec<String>,
    /// A whole statement, in the snippet syntax of LSP.
    pub statement: Option<&'static str>,
    pub documentation: &'static str,
}

/// What may be written at a cursor.
#[derive(Clone, Debug, Default)]
pub struct Expectation {
    pub starts_statement: bool,
    /// The most likely first.
    pub kinds: Vec<SymbolKind>,
}

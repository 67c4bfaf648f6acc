//! What editors need to know of a program, in terms that every language shares.

pub(crate) mod advice;
mod analysis;
pub mod annotations;
mod assistant;
mod cursor;
mod description;
pub(crate) mod fitting_views;
pub(crate) mod foreign_dialects;
mod included_path;
mod notation;
mod spelling;
mod symbols;

pub use analysis::{Analysis, Instances, Meaning};
pub use assistant::{Assistant, Call, Suggestion, Suggestions};
pub use cursor::{Bracket, Cursor};
pub use description::{comment_at, comment_on, translations};
pub use fitting_views::FluentShape;
pub use included_path::IncludedPath;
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

/// What can be asked of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Inquiry {
    Plan,
    Models,
    Query,
}

/// A place for a lens, and for the answer to it.
#[derive(Clone, Debug)]
pub struct EntryPoint {
    pub inquiry: Inquiry,
    pub title: &'static str,
    pub range: crate::base::source::TextRange,
    /// Which of several queries it is, as `--query` names it.
    pub query: Option<String>,
}

/// A piece of a hover.
#[derive(Clone, Debug)]
pub enum Paragraph {
    /// Plain text, in which backticks enclose code.
    Text(String),
    Code {
        language: &'static str,
        text: String,
    },
    /// Links to statements, under a title.
    Statements(&'static str, Vec<crate::base::source::StatementId>),
}

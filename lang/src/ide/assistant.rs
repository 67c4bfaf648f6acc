//! The editor's questions about a language that is not written as Prolog's terms are. For the others, the server works
//! out the answers from [`Cursor`](super::Cursor) and [`Symbols`](super::Symbols).

use super::{Occurrence, Symbol, SymbolKind};
use crate::base::source::{FileId, TextRange};
use crate::syntax::Program;

pub trait Assistant: Sync {
    /// Gives nothing where no name can stand, as in a comment.
    fn suggestions(&self, program: &Program, file: FileId, offset: usize) -> Option<Suggestions>;

    /// The declared name among whose arguments the cursor is.
    fn call_at(&self, program: &Program, file: FileId, offset: usize) -> Option<Call>;

    /// The name on one line, with the type or the parameters that `definition` gives it.
    fn declaration(&self, program: &Program, symbol: &Symbol, definition: &Occurrence) -> Option<String>;

    /// Whether the language relies on this name, although it is of a kind that users declare.
    fn is_built_in(&self, symbol: &Symbol) -> bool;

    /// The [`Symbol::name`] that `symbol` would have if it were `written` so, or the rule that this breaks.
    fn read_name(&self, symbol: &Symbol, written: &str) -> Result<String, &'static str>;
}

#[derive(Clone, Debug)]
pub struct Suggestions {
    /// What each would replace.
    pub word: TextRange,
    /// The most likely first.
    pub items: Vec<Suggestion>,
}

#[derive(Clone, Debug)]
pub struct Suggestion {
    pub kind: SymbolKind,
    pub name: String,
    pub detail: String,
    /// It may be empty.
    pub documentation: &'static str,
    /// What to insert.
    pub text: String,
    /// The same with places for its arguments, in the snippet syntax of LSP.
    pub snippet: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Call {
    pub name: String,
    pub parameters: Vec<String>,
    pub documentation: Option<String>,
    /// The position of the argument that is being written.
    pub argument: usize,
}

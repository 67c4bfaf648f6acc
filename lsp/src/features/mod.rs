//! The editor features. Each is a function of a [`View`], and none asks which language a file is in.

pub mod actions;
pub mod completion;
pub mod diagnostics;
pub mod encoding;
pub mod expectations;
pub mod formatting;
pub mod hover;
pub mod lenses;
pub mod navigation;
pub mod outline;
pub mod plan_files;
pub mod problems;
pub mod rename;
pub mod results;
pub mod semantic_tokens;
pub mod signature_help;
pub mod structure;
pub mod view_offers;

use std::sync::Arc;

use actlang_lang::Program;
use actlang_lang::ide::{Occurrence, Symbols};
use actlang_lang::source::{SourceFile, TextRange};
use tower_lsp::lsp_types::Range;

use crate::project::overlay::Files;
use crate::project::revision::Revision;
use crate::project::{Analysed, Project};
use crate::protocol::client::ClientFlags;
use crate::protocol::convert;

/// A document at the moment of a request.
#[derive(Clone)]
pub struct View {
    pub revision: Arc<Revision>,
    /// The last analysis that ended, perhaps of an earlier text.
    pub latest: Option<Arc<Analysed>>,
    /// Of the other open documents whose programs have this file.
    pub sharing_analyses: Vec<Arc<Analysed>>,
    /// All files as they are now, those outside its program too.
    pub files: Files,
    pub results: Vec<Arc<results::Shown>>,
    pub verdicts: Vec<Arc<expectations::Verdict>>,
    /// Of a plan file, perhaps for an earlier text.
    pub replayed: Option<Arc<plan_files::replay::Replayed>>,
    pub client: ClientFlags,
}

impl View {
    pub fn source(&self) -> &SourceFile {
        &self.revision.text.parsed().source
    }

    fn project(&self) -> &Arc<Project> {
        self.revision.project()
    }

    fn symbols(&self) -> &Symbols {
        self.analysed().map_or_else(|| self.revision.symbols(self.latest.as_deref()), |analysed| &analysed.symbols)
    }

    /// The analysis of exactly this text, if it has ended.
    fn analysed(&self) -> Option<&Analysed> {
        self.latest.as_deref().filter(|latest| Arc::ptr_eq(&latest.project, self.project()))
    }

    fn range(&self, range: TextRange) -> Range {
        convert::range(self.source(), range)
    }
}

/// The arguments with which a name is written, as names for its parameters.
fn parameters(program: &Program, occurrence: &Occurrence, arity: usize) -> Vec<String> {
    let term = program.statement(occurrence.statement).1.terms().find(|term| term.range == occurrence.term);
    let written = |position| term?.children().nth(position)?.as_variable().map(|name| name.trim_start_matches('_'));
    let name =
        |position: usize| written(position).filter(|name| name.starts_with(char::is_uppercase)).map(str::to_owned);
    (0..arity).map(|position| name(position).unwrap_or_else(|| format!("Arg{}", position + 1))).collect()
}

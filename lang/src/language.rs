//! The languages, how a file's is found, and the interface behind which each one stands.

use std::sync::Arc;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::analysis::{Analysis, Budget, Cancelled};
use crate::diagnostic::{Code, Diagnostic};
use crate::ide::{Cursor, Expectation, Symbols, Template};
use crate::program::Program;
use crate::source::{FileId, TextRange};
use crate::syntax::ParsedFile;
use crate::theory::Theory;

/// How far down a `% language:` comment may stand.
const FIRST_LINES: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Language {
    B,
    Bmv,
}

pub(crate) trait Frontend: Sync {
    /// The checks that need no grounding, and are fast enough for every keystroke.
    fn check_names(&self, program: &Program) -> Vec<Diagnostic>;

    /// Grounds the program and runs every check of the language.
    fn analyse(&self, program: &Program, budget: &Budget) -> Result<Analysis, Cancelled>;

    /// The first run of statements in `file` that say what to plan for.
    fn goal(&self, program: &Program, file: FileId) -> Option<TextRange>;

    /// Whether the program only makes sense as a part of another.
    fn is_fragment(&self, program: &Program) -> bool;

    /// A `theory` of this or an earlier text tells what is declared only by evaluation.
    fn symbols(&self, program: &Program, theory: Option<&Theory>) -> Symbols;

    fn templates(&self, program: &Program) -> Vec<Template>;

    fn expectation(&self, program: &Program, cursor: &Cursor) -> Expectation;
}

impl Language {
    pub const ALL: &[Self] = &[Self::B, Self::Bmv];

    /// As in `--language`.
    pub fn name(self) -> &'static str {
        match self {
            Self::B => "b",
            Self::Bmv => "bmv",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::B => "B",
            Self::Bmv => "B^MV",
        }
    }

    pub(crate) fn frontend(self) -> &'static dyn Frontend {
        &crate::b::B
    }

    /// The language that a comment in the first lines of one of `files` names.
    pub(crate) fn declared(files: &[Arc<ParsedFile>]) -> Option<Result<Self, Box<Diagnostic>>> {
        (0..).zip(files).find_map(|(id, file)| {
            let mut early = file.comments.iter().take_while(|comment| file.source.line_of(comment.start) < FIRST_LINES);
            early.find_map(|comment| {
                let text = comment.of(file.text()).trim_end();
                let name = text
                    .strip_prefix('%')?
                    .trim_start_matches(['%', ' ', '\t'])
                    .strip_prefix("language:")?
                    .trim_start();
                let end = comment.start + text.len();
                let span = TextRange::new(end - name.len(), end).in_file(FileId(id));
                let unknown = |message| Box::new(Diagnostic::new(Code::UnknownLanguage, span, message));
                // A sentence that happens to start with the word is no declaration.
                (!name.is_empty() && name.chars().all(|c| c.is_ascii_lowercase()))
                    .then(|| name.parse().map_err(unknown))
            })
        })
    }
}

impl std::str::FromStr for Language {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        Self::ALL.iter().copied().find(|language| language.name() == name).ok_or_else(|| {
            let known = Self::ALL.iter().map(|language| format!("`{}`", language.name())).join(", ");
            format!("actlang does not read the language `{name}`; it reads {known}")
        })
    }
}

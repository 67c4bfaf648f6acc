//! The languages, how a file's is found, and the interface behind which each one stands.

use std::path::Path;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::base::diagnostic::Diagnostic;
use crate::base::source::{FileId, SourceFile, TextRange};
use crate::ide::analysis::{Analysis, Budget, Cancelled, Meaning};
use crate::ide::{Cursor, EntryPoint, Expectation, Symbols, Template};
use crate::program::Program;
use crate::syntax::pasted::with_plain_spaces;
use crate::syntax::{ParsedFile, Statement, Syntax};
use crate::targets::encoding::Target;

/// How far down a `% language:` comment may stand.
const FIRST_LINES: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Language {
    B,
    Bmv,
    /// B with defaults and preferences.
    Defaults,
    /// A prioritized default theory on its own. It goes by the name `defaults` too.
    Prioritized,
    Functional,
    Cplus,
    Aspmt,
    Flux,
}

/// One language, or several dialects of one.
pub(crate) trait Frontend: Sync {
    fn syntax(&self) -> &'static dyn Syntax;

    /// How sure it is, from 0 to 100, that a file is in its language. It runs on every keystroke,
    /// on text that may be half typed. A file that no language claims is Prolog-style B.
    fn likeness(&self, path: &Path, text: &str) -> u8;

    /// Which of its dialects the program is in, given the one that the user `named`.
    fn dialect(&self, program: &Program, named: Option<Language>) -> Language;

    /// The paths that a statement includes, each with where it is written.
    fn includes(&self, statement: &Statement) -> Vec<(TextRange, String)>;

    /// Whether an included name stands for something that the language has built in. `found` is the file of that name.
    fn is_built_in(&self, _name: &str, _found: Option<&ParsedFile>) -> bool {
        false
    }

    /// Whether `-c NAME=VALUE` replaces the clauses of `NAME/1`. If not, it reads [`Program::constants`] itself.
    fn takes_constants_as_facts(&self) -> bool;

    /// The statement that asks what `--goal` does, unless the solver takes the goal as it is.
    fn query_statement(&self, _goal: &str) -> Option<String> {
        None
    }

    /// The checks that need no grounding, and are fast enough for every keystroke.
    fn check_names(&self, program: &Program) -> Vec<Diagnostic>;

    /// Grounds the program and runs every check of the language, those of names too.
    fn analyse(&self, program: &Program, budget: &Budget) -> Result<Analysis, Cancelled>;

    /// What can be asked of the program, at places in `file`. The first is what is asked by default.
    fn entry_points(&self, program: &Program, file: FileId) -> Vec<EntryPoint>;

    /// The encodings that it has; the first is shown by default.
    fn targets(&self, program: &Program) -> Vec<Target>;

    /// If so, its states cannot be listed.
    fn has_reals(&self, _: &Program) -> bool {
        false
    }

    /// Whether the program only makes sense as a part of another.
    fn is_fragment(&self, program: &Program) -> bool;

    /// The `meaning` of this or an earlier text tells what is declared only by evaluation.
    fn symbols(&self, program: &Program, meaning: Option<&dyn Meaning>) -> Symbols;

    fn templates(&self, program: &Program) -> Vec<Template>;

    fn expectation(&self, program: &Program, cursor: &Cursor) -> Expectation;

    /// Whether the language gives the word a meaning somewhere.
    fn is_keyword(&self, word: &str) -> bool;
}

impl Language {
    pub const ALL: &[Self] =
        &[Self::B, Self::Bmv, Self::Defaults, Self::Functional, Self::Cplus, Self::Aspmt, Self::Flux];

    /// As in `--language`.
    pub fn name(self) -> &'static str {
        match self {
            Self::B => "b",
            Self::Bmv => "bmv",
            Self::Defaults | Self::Prioritized => "defaults",
            Self::Functional => "functional",
            Self::Cplus => "cplus",
            Self::Aspmt => "aspmt",
            Self::Flux => "flux",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::B => "B",
            Self::Bmv => "B^MV",
            Self::Defaults => "B with defaults",
            Self::Prioritized => "a default theory",
            Self::Functional => "the functional language",
            Self::Cplus => "C+",
            Self::Aspmt => "ASPMT",
            Self::Flux => "FLUX",
        }
    }

    pub(crate) fn frontend(self) -> &'static dyn Frontend {
        match self {
            Self::B | Self::Bmv | Self::Defaults | Self::Prioritized => crate::languages::b::FRONTEND,
            Self::Functional => crate::languages::functional::FRONTEND,
            Self::Cplus | Self::Aspmt => crate::languages::cplus::FRONTEND,
            Self::Flux => crate::languages::flux::FRONTEND,
        }
    }

    /// Where a comment in the first lines names a language.
    pub(crate) fn declaration(source: &SourceFile) -> Option<TextRange> {
        (0..FIRST_LINES).map(|line| source.line(line)).find_map(|line| {
            let text = line.of(&source.text).trim_end();
            let comment = text.trim_start_matches('\u{feff}').trim_start().strip_prefix('%')?;
            let name = comment.trim_start_matches('%').trim_start().strip_prefix("language:")?.trim_start();
            // A sentence that happens to start with the word is no declaration.
            let is_name = !name.is_empty() && name.chars().all(|character| character.is_ascii_lowercase());
            is_name.then(|| TextRange::new(line.start + text.len() - name.len(), line.start + text.len()))
        })
    }

    /// A language with the frontend for these files; the frontend tells the dialect.
    pub(crate) fn of_text(sources: &[&SourceFile]) -> Self {
        let declared = sources.iter().find_map(|source| Self::declaration(source)?.of(&source.text).parse().ok());
        let texts = sources.iter().map(|source| (&source.path, with_plain_spaces(&source.text))).collect_vec();
        let likeness =
            |language: &Self| texts.iter().map(|(path, text)| language.frontend().likeness(path, text)).max();
        // Of equals the last wins.
        declared
            .or_else(|| [Self::Flux, Self::Functional, Self::Cplus, Self::B].into_iter().max_by_key(likeness))
            .unwrap_or(Self::B)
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

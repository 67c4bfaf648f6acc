//! The interface behind which each language stands.

use std::path::Path;

use super::Pairing;
use crate::base::budget::{Budget, Cancelled};
use crate::base::diagnostic::Diagnostic;
use crate::base::language::Language;
use crate::base::source::{FileId, TextRange};
use crate::ide::{Analysis, Assistant, Cursor, EntryPoint, Expectation, Meaning, Symbols, Template};
use crate::syntax::{ParsedFile, Program, Statement, Syntax};
use crate::targets::encoding::Target;

/// The likeness of a file that no other front end need look at.
pub(crate) const CERTAIN: u8 = 100;

/// One language, or several dialects of one.
pub(crate) trait Frontend: Sync {
    /// The dialects that it reads. The first stands for all until [`Self::dialect`] has told them apart.
    fn languages(&self) -> &'static [Language];

    fn syntax(&self) -> &'static dyn Syntax;

    /// How sure it is, from 0 to 100, that a file is in its language. It runs on every keystroke,
    /// on text that may be half typed. A file that no language claims is Prolog-style B.
    fn likeness(&self, path: &Path, text: &str) -> u8;

    /// Which of its dialects the program is in, given the one that the user `named`.
    fn dialect(&self, program: &Program, named: Option<Language>) -> Language;

    /// The paths that a statement includes, each with where it is written.
    fn includes(&self, statement: &Statement) -> Vec<(TextRange, String)>;

    /// For a language whose files find each other by what they define, and not by includes.
    fn pairing(&self) -> Option<&'static dyn Pairing> {
        None
    }

    /// Whether an included name stands for something that the language has built in. `found` is the file of that name.
    fn is_built_in(&self, _name: &str, _found: Option<&ParsedFile>) -> bool {
        false
    }

    /// The predicates that its programs may call beyond those of a pure Prolog program.
    fn further_predicates(&self) -> Vec<(&'static str, usize)> {
        Vec::new()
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

    /// Whether a program with plans has states that can be listed and followed one by one.
    fn has_states_to_list(&self, program: &Program) -> bool {
        !self.has_reals(program)
    }

    /// Whether it states what is to be reached. It is asked on every keystroke.
    fn has_goal(&self, _: &Program) -> bool {
        false
    }

    /// Whether it says what can be done. One with a goal that does not has lost its domain.
    fn has_actions(&self, _: &Program) -> bool {
        true
    }

    /// Whether the program only makes sense as a part of another.
    fn is_fragment(&self, program: &Program) -> bool;

    /// The `meaning` of this or an earlier text tells what is declared only by evaluation.
    fn symbols(&self, program: &Program, meaning: Option<&dyn Meaning>) -> Symbols;

    fn templates(&self, program: &Program) -> Vec<Template>;

    /// Not asked of a language that has an assistant.
    fn expectation(&self, _: &Program, _: &Cursor) -> Expectation {
        Expectation::default()
    }

    fn assistant(&self) -> Option<&'static dyn Assistant> {
        None
    }

    /// Whether the language gives the word a meaning somewhere.
    fn is_keyword(&self, word: &str) -> bool;
}

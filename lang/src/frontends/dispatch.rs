//! What can be asked of a program in any language. Its front end answers.

use super::LIBRARY_PREDICATES;
use crate::base::budget::{Budget, Cancelled};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{FileId, TextRange};
use crate::ide::{
    Analysis, Assistant, Cursor, EntryPoint, Expectation, IncludedPath, Meaning, Symbols, Template, advice,
    annotations, foreign_dialects,
};
use crate::syntax::Program;
use crate::targets::encoding::{Encoding, Refusal, Scope, Selection, Target};

impl Program {
    /// What can be said without grounding: mistakes of syntax and of names.
    pub fn check_names(&self) -> Vec<Diagnostic> {
        self.with_reading_errors(self.language.frontend().check_names(self))
    }

    /// Grounds the program and runs every check.
    pub fn analyse(&self, budget: &Budget) -> Result<Analysis, Cancelled> {
        let analysis = self.language.frontend().analyse(self, budget)?;
        Ok(Analysis { diagnostics: self.with_reading_errors(analysis.diagnostics), ..analysis })
    }

    /// What can be asked of the program, at places in `file`. The first is what is asked by default.
    pub fn entry_points(&self, file: FileId) -> Vec<EntryPoint> {
        self.language.frontend().entry_points(self, file)
    }

    /// The encodings that the language has; the first is shown by default.
    pub fn targets(&self) -> Vec<Target> {
        self.language.frontend().targets(self)
    }

    /// If so, its states cannot be listed.
    pub fn has_reals(&self) -> bool {
        self.language.frontend().has_reals(self)
    }

    /// Whether a program with plans has states that can be listed and followed one by one.
    pub fn has_states_to_list(&self) -> bool {
        self.language.frontend().has_states_to_list(self)
    }

    /// Whether the program only makes sense as a part of another.
    pub fn is_fragment(&self) -> bool {
        self.language.frontend().is_fragment(self)
    }

    /// The `meaning` of this or an earlier text tells what is declared only by evaluation.
    pub fn symbols(&self, meaning: Option<&dyn Meaning>) -> Symbols {
        let mut symbols = self.language.frontend().symbols(self, meaning);
        annotations::settings::add_occurrences(self, &mut symbols);
        symbols
    }

    /// The kinds of statement and the predicates that the language provides.
    pub fn templates(&self) -> Vec<Template> {
        self.language.frontend().templates(self)
    }

    pub fn expectation(&self, cursor: &Cursor) -> Expectation {
        self.language.frontend().expectation(self, cursor)
    }

    /// Only a language that is not written as Prolog's terms are has one.
    pub fn assistant(&self) -> Option<&'static dyn Assistant> {
        self.language.frontend().assistant()
    }

    /// The path that is being typed at `offset`, if the `cursor` is in an include.
    pub fn included_path_at(&self, file: FileId, cursor: &Cursor, offset: usize) -> Option<IncludedPath> {
        let path = IncludedPath::at(self.file(file).text(), TextRange::new(cursor.statement.start, offset))?;
        self.templates().iter().any(|template| template.name == "include").then_some(path)
    }

    /// Whether the language gives the word a meaning somewhere, so that it is no safe name for anything else.
    pub fn is_keyword(&self, word: &str) -> bool {
        self.language.frontend().is_keyword(word)
    }

    /// Adds the syntax errors and what went wrong in loading, and puts all in the order of the text.
    fn with_reading_errors(&self, mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
        diagnostics.extend_from_slice(self.syntax_errors.get_or_init(|| {
            (0..)
                .zip(&self.files)
                .flat_map(|(id, file)| advice::diagnostics(file, FileId(id), self.language, &LIBRARY_PREDICATES))
                .collect()
        }));
        if !self.language.has_s_expressions() {
            foreign_dialects::replace(self, &mut diagnostics);
        }
        diagnostics.extend_from_slice(&self.loading_errors);
        diagnostics.extend(self.annotations().filter_map(|(_, file, annotation)| annotation.diagnostic(file)));
        self.blame_forgotten_domain(&mut diagnostics);
        diagnostics.sort_by_key(|diagnostic| (diagnostic.span, diagnostic.severity));
        diagnostics
    }
}

impl Analysis {
    /// With no `target`, the program's first.
    pub fn encode(
        &self,
        program: &Program,
        target: Option<Target>,
        scope: &Scope,
        selection: Selection,
    ) -> Result<(Target, Encoding), Refusal> {
        let targets = program.targets();
        let language = program.language.title();
        match (target.or(targets.first().copied()), &targets[..]) {
            (Some(target), _) if targets.contains(&target) => {
                Ok((target, self.meaning.encode(program, target, scope, selection)?))
            }
            (Some(target), [_, ..]) => {
                let others: Vec<_> = targets.iter().map(|target| format!("`{}`", target.name())).collect();
                Err(Refusal::new(format!(
                    "{language} has no translation to `{}`; it has {}",
                    target.name(),
                    others.join(", ")
                )))
            }
            _ => Err(Refusal::new(format!("{language} has no translations"))),
        }
    }
}

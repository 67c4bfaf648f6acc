//! Several files and all that they include, read as one text.

mod include;
mod load;

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::{FileId, SourceFile, Span, TextRange};
use crate::base::wording::abridged;
use crate::ide::analysis::{Analysis, Budget, Cancelled, Meaning};
use crate::ide::{Cursor, EntryPoint, Expectation, IncludedPath, Symbols, Template};
use crate::language::Language;
use crate::syntax::{OperatorTable, ParsedFile, Statement};
use crate::targets::encoding::Target;

/// The name of the file that holds the query of this option.
pub(crate) const GOAL_OPTION: &str = "--goal";

/// The position of a statement in the order of reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StatementId(pub u32);

/// Where included files come from.
pub trait Loader {
    /// Gives nothing if there is no such file, and the reason if it cannot be read.
    /// Gives the same [`Arc`] for one file, whatever path leads to it.
    fn load(&mut self, path: &Path) -> Option<Result<Arc<ParsedFile>, String>>;

    /// The file that `path` leads to, if that is a symbolic link. An include that is not beside the link may be there.
    fn link_target(&mut self, _path: &Path) -> Option<PathBuf> {
        None
    }

    /// The names in a folder, to suggest one for a misspelt include. That of a folder ends in `/`.
    fn entries(&mut self, _folder: &Path) -> Vec<String> {
        Vec::new()
    }
}

/// A loader with no files.
impl Loader for () {
    fn load(&mut self, _: &Path) -> Option<Result<Arc<ParsedFile>, String>> {
        None
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Options {
    pub language: Option<Language>,
    /// The names and values of `-c NAME=VALUE`.
    pub constants: Vec<(String, String)>,
    /// Of `--goal`.
    pub goal: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Program {
    pub language: Language,
    pub files: Vec<Arc<ParsedFile>>,
    /// The names and values of `-c NAME=VALUE`.
    pub constants: Vec<(String, String)>,
    /// Each path that an include directive tried, whether or not a file was there.
    pub included_paths: Vec<PathBuf>,
    /// Each included file, with the name that includes it.
    pub includes: Vec<(Span, FileId)>,
    /// The files as the loader gave them, which may have taken one for another language.
    loaded: Vec<Arc<ParsedFile>>,
    order: Vec<(FileId, usize)>,
    diagnostics: Vec<Diagnostic>,
    /// Their fixes take a while to work out, and completion and hover do not need them.
    syntax_errors: OnceLock<Vec<Diagnostic>>,
    /// With those that the files declare.
    pub(crate) operators: OperatorTable,
}

impl Program {
    /// A program of one file that includes nothing.
    pub fn from_text(path: impl Into<PathBuf>, text: &str) -> Self {
        Self::load(&[Arc::new(ParsedFile::new(SourceFile::new(path, text)))], &Options::default(), &mut ())
    }

    /// Adds a file that has no statements, such as a plan, so that a diagnostic can point into it.
    pub fn attach(&mut self, source: SourceFile) -> FileId {
        let mut file = ParsedFile::in_language(self.language, SourceFile::new(&source.path, ""));
        file.source = source;
        self.files.push(Arc::new(file));
        FileId(self.files.len() as u32 - 1)
    }

    pub fn file(&self, file: FileId) -> &ParsedFile {
        &self.files[file.0 as usize]
    }

    pub fn is_goal_option(&self, file: FileId) -> bool {
        self.file(file).source.path == Path::new(GOAL_OPTION)
    }

    pub fn text(&self, span: Span) -> &str {
        span.range.of(self.file(span.file).text())
    }

    pub fn statements(&self) -> impl Iterator<Item = (StatementId, FileId, &Statement)> + Clone {
        (0..).zip(&self.order).map(|(id, &(file, index))| (StatementId(id), file, &self.file(file).statements[index]))
    }

    pub fn statement(&self, id: StatementId) -> (FileId, &Statement) {
        let (file, index) = self.order[id.0 as usize];
        (file, &self.file(file).statements[index])
    }

    pub fn span(&self, id: StatementId) -> Span {
        let (file, statement) = self.statement(id);
        statement.range.in_file(file)
    }

    /// The head of a clause, or all of another statement.
    pub fn head_span(&self, id: StatementId) -> Span {
        let (file, statement) = self.statement(id);
        statement.head().map_or(statement.range, |head| head.range).in_file(file)
    }

    /// As in `hanoi.act:12`.
    pub fn place(&self, span: Span) -> String {
        let file = &self.file(span.file).source;
        format!("{}:{}", file.path.file_name().unwrap_or_default().display(), file.line_of(span.range.start) + 1)
    }

    /// A statement's place and head on one line, for a comment in an encoding. It is the user's
    /// text, so nothing is left in it that could end the comment.
    pub fn citation(&self, id: StatementId) -> String {
        let text = format!("{}: {}", self.place(self.head_span(id)), abridged(self.text(self.head_span(id))));
        let words = text.split(|character: char| character.is_whitespace() || character.is_control());
        words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
    }

    pub fn statement_at(&self, file: FileId, offset: usize) -> Option<StatementId> {
        let place = (file, self.file(file).statement_at(offset)?);
        self.order.iter().position(|&other| other == place).map(|id| StatementId(id as u32))
    }

    /// Whether text that may define anything is missing.
    pub(crate) fn lacks_text(&self) -> bool {
        let is_in_comment = |file: &Arc<ParsedFile>| {
            file.statements.last().is_some_and(|last| last.range.of(file.text()).starts_with("/*"))
        };
        self.diagnostics.iter().any(|diagnostic| diagnostic.code == Code::MissingInclude)
            || self.files.iter().any(is_in_comment)
    }

    /// What can be said without grounding: mistakes of syntax and of names.
    pub fn check_names(&self) -> Vec<Diagnostic> {
        self.with_own(self.language.frontend().check_names(self))
    }

    /// Grounds the program and runs every check.
    pub fn analyse(&self, budget: &Budget) -> Result<Analysis, Cancelled> {
        let analysis = self.language.frontend().analyse(self, budget)?;
        Ok(Analysis { diagnostics: self.with_own(analysis.diagnostics), ..analysis })
    }

    /// What can be asked of the program, at places in `file`. The first is what is asked by default.
    pub fn entry_points(&self, file: FileId) -> Vec<EntryPoint> {
        self.language.frontend().entry_points(self, file)
    }

    /// Whether a variable is known by its capital letter.
    pub fn case_tells_variables(&self) -> bool {
        !matches!(self.language, Language::Cplus | Language::Aspmt)
    }

    /// The encodings that the language has; the first is shown by default.
    pub fn targets(&self) -> Vec<Target> {
        self.language.frontend().targets(self)
    }

    /// If so, its states cannot be listed.
    pub fn has_reals(&self) -> bool {
        self.language.frontend().has_reals(self)
    }

    /// Whether the program only makes sense as a part of another.
    pub fn is_fragment(&self) -> bool {
        self.language.frontend().is_fragment(self)
    }

    /// The `meaning` of this or an earlier text tells what is declared only by evaluation.
    pub fn symbols(&self, meaning: Option<&dyn Meaning>) -> Symbols {
        self.language.frontend().symbols(self, meaning)
    }

    /// The kinds of statement and the predicates that the language provides.
    pub fn templates(&self) -> Vec<Template> {
        self.language.frontend().templates(self)
    }

    pub fn expectation(&self, cursor: &Cursor) -> Expectation {
        self.language.frontend().expectation(self, cursor)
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

    fn with_own(&self, mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
        diagnostics.extend_from_slice(self.syntax_errors.get_or_init(|| {
            (0..).zip(&self.files).flat_map(|(id, file)| crate::syntax::advice::diagnostics(file, FileId(id))).collect()
        }));
        diagnostics.extend_from_slice(&self.diagnostics);
        diagnostics.sort_by_key(|diagnostic| (diagnostic.span, diagnostic.severity));
        diagnostics
    }
}

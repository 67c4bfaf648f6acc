//! Several files and all that they include, read as one text.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::analysis::{Analysis, Budget, Cancelled, Meaning};
use crate::diagnostic::{Code, Diagnostic};
use crate::encoding::Target;
use crate::ide::{Cursor, EntryPoint, Expectation, Symbols, Template};
use crate::language::Language;
use crate::source::{FileId, SourceFile, Span};
use crate::syntax::{ParsedFile, Statement, Term};
use crate::wording::{abridged, nearest};

/// Tried in turn after an included name.
const EXTENSIONS: &[&str] = &["", ".act", ".bmv", ".fal", ".cp", ".pl", ".txt"];
const MOST_FILES: usize = 1_000;

/// The position of a statement in the order of reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StatementId(pub u32);

/// Where included files come from.
pub trait Loader {
    /// Gives nothing if there is no such file, and the reason if it cannot be read.
    /// Gives the same [`Arc`] for one file, whatever path leads to it.
    fn load(&mut self, path: &Path) -> Option<Result<Arc<ParsedFile>, String>>;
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
}

impl Program {
    pub fn load(roots: &[Arc<ParsedFile>], options: &Options, loader: &mut dyn Loader) -> Self {
        let language = match (options.language, roots) {
            (Some(language), _) => language,
            (None, [only]) => only.language,
            (None, _) => Language::of_text(&roots.iter().map(|root| &root.source).collect::<Vec<_>>()),
        };
        let mut program = Self::read_all(language, roots, options, loader);
        // What a file includes may be the first to show its language.
        if options.language.is_none()
            && program.files.len() > roots.len()
            && let language = Language::of_text(&program.loaded.iter().map(|file| &file.source).collect::<Vec<_>>())
            && language != program.language
        {
            program = Self::read_all(language, roots, options, loader);
        }
        let frontend = program.language.frontend();
        if frontend.takes_constants_as_facts() {
            program.replace_constants(&options.constants);
        }
        if let Some(query) = options.goal.as_deref().and_then(|goal| frontend.query_statement(goal)) {
            program.read(
                &Arc::new(ParsedFile::in_language(program.language, SourceFile::new("--goal", query), None)),
                &mut (),
            );
        }
        let named = options.language.or_else(|| program.declared_language());
        program.language = frontend.dialect(&program, named);
        program
    }

    fn read_all(language: Language, roots: &[Arc<ParsedFile>], options: &Options, loader: &mut dyn Loader) -> Self {
        let (files, included_paths, includes, loaded, order, diagnostics) = Default::default();
        let constants = options.constants.clone();
        let mut program = Self { language, files, constants, included_paths, includes, loaded, order, diagnostics };
        roots.iter().for_each(|root| _ = program.read(root, loader));
        program
    }

    fn declared_language(&mut self) -> Option<Language> {
        let span = (0..)
            .zip(&self.files)
            .find_map(|(id, file)| Some(Language::declaration(&file.source)?.in_file(FileId(id))))?;
        let language = self.text(span).parse::<Language>();
        language.map_err(|message| self.diagnostics.push(Diagnostic::new(Code::UnknownLanguage, span, message))).ok()
    }

    /// A program of one file that includes nothing.
    pub fn from_text(path: impl Into<PathBuf>, text: &str) -> Self {
        Self::load(&[Arc::new(ParsedFile::new(SourceFile::new(path, text)))], &Options::default(), &mut ())
    }

    /// Adds a file that has no statements, such as a plan, so that a diagnostic can point into it.
    pub fn attach(&mut self, source: SourceFile) -> FileId {
        let mut file = ParsedFile::in_language(self.language, SourceFile::new(&source.path, ""), None);
        file.source = source;
        self.files.push(Arc::new(file));
        FileId(self.files.len() as u32 - 1)
    }

    pub fn file(&self, file: FileId) -> &ParsedFile {
        &self.files[file.0 as usize]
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

    fn with_own(&self, mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
        diagnostics.extend_from_slice(&self.diagnostics);
        diagnostics.sort_by_key(|diagnostic| (diagnostic.span, diagnostic.severity));
        diagnostics
    }

    /// A file is read once, so includes may form a cycle.
    fn read(&mut self, file: &Arc<ParsedFile>, loader: &mut dyn Loader) -> FileId {
        if let Some(known) = self.loaded.iter().position(|known| Arc::ptr_eq(known, file)) {
            return FileId(known as u32);
        }
        let id = FileId(self.files.len() as u32);
        self.loaded.push(file.clone());
        let reread = || Arc::new(ParsedFile::in_language(self.language, file.source.clone(), None));
        let file = if file.is_read_as(self.language) { file.clone() } else { reread() };
        self.files.push(file.clone());
        for (index, statement) in file.statements.iter().enumerate() {
            self.order.push((id, index));
            self.diagnostics.extend(statement.error.iter().map(|error| error.to_diagnostic(id)));
            for (range, written) in self.language.frontend().includes(statement) {
                self.include(range.in_file(id), &written, loader);
            }
        }
        id
    }

    fn include(&mut self, span: Span, written: &str, loader: &mut dyn Loader) {
        let folder = self.file(span.file).source.path.parent().map(Path::to_owned).unwrap_or_default();
        let found = EXTENSIONS.iter().find_map(|extension| {
            let path = folder.join(format!("{written}{extension}"));
            self.included_paths.push(path.clone());
            loader.load(&path)
        });
        let message = match found {
            Some(Ok(_)) if self.files.len() >= MOST_FILES => {
                format!("a program may have {MOST_FILES} files, and this is one more")
            }
            Some(Ok(file)) => {
                let id = self.read(&file, loader);
                return self.includes.push((span, id));
            }
            Some(Err(reason)) => format!("cannot read `{written}`: {reason}"),
            None => format!("there is no file `{}`", folder.join(written).display()),
        };
        self.diagnostics.push(Diagnostic::new(Code::MissingInclude, span, message));
    }

    /// Puts the fact `NAME(VALUE)` in place of the clauses of `NAME/1`.
    fn replace_constants(&mut self, constants: &[(String, String)]) {
        if constants.is_empty() {
            return;
        }
        let terms = self.statements().flat_map(|(.., statement)| {
            statement
                .head()
                .into_iter()
                .chain(statement.body().into_iter().flat_map(crate::prolog::calls).map(|call| call.term))
        });
        let known: Vec<String> =
            terms.filter_map(Term::signature).filter(|&(_, arity)| arity == 1).map(|(name, _)| name.into()).collect();
        let is_kept = |&(file, index): &(FileId, usize)| {
            let head = self.files[file.0 as usize].statements[index].head().and_then(Term::signature);
            !constants.iter().any(|(name, _)| head == Some((name, 1)))
        };
        self.order.retain(is_kept);
        for (name, value) in constants {
            let option = format!("-c {name}={value}");
            let fact = ParsedFile::in_language(
                self.language,
                SourceFile::new(&option, format!("{}({value}).", crate::prolog::quoted(name))),
                None,
            );
            let is_fact = |only: &Statement| {
                only.error.is_none()
                    && only.body().is_none()
                    && only.head().and_then(Term::signature) == Some((name, 1))
            };
            let invalid = |reason: String| Diagnostic::unlocated(Code::InvalidOption, format!("`{option}`: {reason}"));
            if !matches!(&fact.statements[..], [only] if is_fact(only)) {
                self.diagnostics.push(invalid(format!("`{value}` is not a term")));
            } else if known.contains(name) {
                self.read(&Arc::new(fact), &mut ());
            } else {
                let mut diagnostic = invalid(format!("the files neither define nor call `{name}/1`"));
                diagnostic.help =
                    nearest(name, &known, |name| name).map(|nearest| format!("did you mean `{nearest}`?"));
                self.diagnostics.push(diagnostic);
            }
        }
    }
}

//! Several files and all that they include, read as one text.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::analysis::{Analysis, Budget, Cancelled};
use crate::diagnostic::{Code, Diagnostic};
use crate::ide::{Cursor, Expectation, Symbols, Template};
use crate::language::Language;
use crate::source::{FileId, SourceFile, Span, TextRange};
use crate::syntax::{ParsedFile, Statement, StatementKind, Term, TermKind};
use crate::theory::Theory;
use crate::wording::nearest;

/// Tried in turn after an included name.
const EXTENSIONS: &[&str] = &["", ".act", ".bmv", ".pl", ".txt"];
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
}

#[derive(Debug)]
pub struct Program {
    pub language: Language,
    pub files: Vec<Arc<ParsedFile>>,
    /// Each path that an include directive tried, whether or not a file was there.
    pub included_paths: Vec<PathBuf>,
    /// Each included file, with the name that includes it.
    pub includes: Vec<(Span, FileId)>,
    order: Vec<(FileId, usize)>,
    diagnostics: Vec<Diagnostic>,
}

impl Program {
    pub fn load(roots: &[Arc<ParsedFile>], options: &Options, loader: &mut dyn Loader) -> Self {
        let mut program = Self {
            language: Language::B,
            files: Vec::new(),
            included_paths: Vec::new(),
            includes: Vec::new(),
            order: Vec::new(),
            diagnostics: Vec::new(),
        };
        for root in roots {
            program.read(root, loader);
        }
        program.replace_constants(&options.constants);
        let declared = options.language.map(Ok).or_else(|| Language::declared(&program.files));
        let declared = declared.and_then(|language| language.map_err(|error| program.diagnostics.push(*error)).ok());
        program.language = declared.unwrap_or_else(|| crate::b::dialect_of(&program));
        program
    }

    /// A program of one file that includes nothing.
    pub fn from_text(path: impl Into<PathBuf>, text: &str) -> Self {
        Self::load(&[Arc::new(ParsedFile::new(SourceFile::new(path, text)))], &Options::default(), &mut ())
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

    /// The first run of statements in `file` that say what to plan for.
    pub fn goal(&self, file: FileId) -> Option<TextRange> {
        self.language.frontend().goal(self, file)
    }

    /// Whether the program only makes sense as a part of another.
    pub fn is_fragment(&self) -> bool {
        self.language.frontend().is_fragment(self)
    }

    /// A `theory` of this or an earlier text tells what is declared only by evaluation.
    pub fn symbols(&self, theory: Option<&Theory>) -> Symbols {
        self.language.frontend().symbols(self, theory)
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
        if let Some(known) = self.files.iter().position(|known| Arc::ptr_eq(known, file)) {
            return FileId(known as u32);
        }
        let id = FileId(self.files.len() as u32);
        self.files.push(file.clone());
        for (index, statement) in file.statements.iter().enumerate() {
            self.order.push((id, index));
            self.diagnostics.extend(statement.error.iter().map(|error| error.to_diagnostic(id)));
            if let StatementKind::Directive(directive) = &statement.kind {
                directive.chain(",").flat_map(included_names).for_each(|name| self.include(id, name, loader));
            }
        }
        id
    }

    fn include(&mut self, includer: FileId, name: &Term, loader: &mut dyn Loader) {
        let span = name.range.in_file(includer);
        let written = path_of(name).unwrap_or_default();
        let folder = self.file(includer).source.path.parent().map(Path::to_owned).unwrap_or_default();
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
            None => format!("there is no file `{}`", folder.join(&written).display()),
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
            let fact = ParsedFile::new(SourceFile::new(&option, format!("{}({value}).", crate::prolog::quoted(name))));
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

/// The file names in one goal of a directive; none if it is no include.
pub(crate) fn included_names(goal: &Term) -> impl Iterator<Item = &Term> {
    let names = match (&goal.kind, goal.as_apply()) {
        (TermKind::List { items, .. }, _) => &items[..],
        (_, Some(("include", name @ [_]))) => name,
        _ => &[],
    };
    names.iter().filter(|name| path_of(name).is_some())
}

/// A path is an atom, or atoms with `/` between them.
fn path_of(name: &Term) -> Option<String> {
    match name.as_apply()? {
        (name, []) => Some(name.to_owned()),
        ("/", [folder, name]) => Some(format!("{}/{}", path_of(folder)?, path_of(name)?)),
        _ => None,
    }
}

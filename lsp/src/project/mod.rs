//! The program that an open document belongs to, as of one moment.

mod closed_files;
pub mod includers;
pub mod overlay;
pub mod partners;
pub mod paths;
pub mod plan_file;
pub mod problems;
pub mod replay;
pub mod revision;
pub mod text;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use actlang_lang::diagnostic::Diagnostic;
use actlang_lang::ide::Symbols;
use actlang_lang::source::{FileId, SourceFile, Span, TextRange};
use actlang_lang::syntax::ParsedFile;
use actlang_lang::{Analysis, Loader, Meaning, Options, Program};
use tower_lsp::lsp_types::{Location, Url};

use crate::job::Sources;
use crate::protocol::convert;
use overlay::{Files, Reader, Reading};
use partners::Searched;
use plan_file::PlanFile;

pub struct Project {
    pub program: Program,
    pub sources: Sources,
    /// The document that the project was made for.
    pub file: FileId,
    /// Each name that was tried, whether or not a file was there.
    readings: Vec<Reading>,
    /// For the domain of a problem.
    searched: Option<Searched>,
    /// One for each file that was read, as are `uris`.
    identities: Vec<PathBuf>,
    uris: Vec<Url>,
}

impl Project {
    /// The program of the file named `root`. Gives nothing unless that is or includes the file with this `identity`.
    pub fn load(files: &Files, root: &Path, identity: &Path) -> Option<Self> {
        Self::read(Reader::new(files), files, root, identity)
    }

    /// The program of the file `name`, which is told if it has forgotten its domain. To find that out is slow.
    pub fn load_as_whole(files: &Files, name: &Path) -> Option<Self> {
        Self::read(Reader::seeking_domains(files), files, name, &files.identity(name))
    }

    fn read(mut reader: Reader, files: &Files, root: &Path, identity: &Path) -> Option<Self> {
        let (program, sources) = Sources::record(&[reader.load(root)?.ok()?], Options::default(), &mut reader);
        let read = (0..).map(FileId).zip(&program.files).take_while(|&(id, _)| !program.is_setting(id));
        let identities: Vec<_> = read.map(|(_, file)| files.identity(&file.source.path)).collect();
        let file = FileId(identities.iter().position(|known| known == identity)? as u32);
        let uris = identities.iter().map(|identity| files.uri(identity)).collect::<Option<_>>()?;
        Some(Self { program, sources, file, readings: reader.readings, searched: reader.searched, identities, uris })
    }

    pub fn parsed(&self) -> &ParsedFile {
        self.program.file(self.file)
    }

    pub fn source(&self) -> &SourceFile {
        &self.parsed().source
    }

    /// The name of the file that includes all others.
    pub fn root(&self) -> &Path {
        &self.program.files[0].source.path
    }

    /// The files that a plan for it names: its root or, if that is a plan itself, those that it names.
    pub fn problem_files(&self) -> Vec<&Path> {
        if !self.program.files[0].is_plan() {
            return vec![self.root()];
        }
        let named = self.program.includes.iter().filter(|(name, _)| name.file == FileId(0));
        named.map(|&(_, file)| &*self.program.file(file).source.path).collect()
    }

    pub fn files(&self) -> impl Iterator<Item = FileId> + use<> {
        (0..self.identities.len() as u32).map(FileId)
    }

    pub fn identity(&self, file: FileId) -> &Path {
        &self.identities[self.position(file)]
    }

    pub fn file_with(&self, identity: &Path) -> Option<FileId> {
        self.files().find(|&file| self.identity(file) == identity)
    }

    pub fn uri(&self, file: FileId) -> &Url {
        &self.uris[self.position(file)]
    }

    /// Among the files that were read. The fact that a `set` stands for counts as a part of the file with that.
    fn position(&self, file: FileId) -> usize {
        self.program.written_at(TextRange::default().in_file(file)).file.0 as usize
    }

    pub fn location(&self, span: Span) -> Location {
        let span = self.program.written_at(span);
        Location::new(self.uri(span.file).clone(), convert::range(&self.program.file(span.file).source, span.range))
    }

    /// As [`Program::symbols`], with the names in the steps of a plan file.
    pub fn symbols(&self, meaning: Option<&dyn Meaning>) -> Symbols {
        self.with_names_in_plan(self.program.symbols(meaning))
    }

    /// Likewise for [`Program::written_symbols`].
    pub fn written_symbols(&self) -> Symbols {
        self.with_names_in_plan(self.program.written_symbols())
    }

    fn with_names_in_plan(&self, mut symbols: Symbols) -> Symbols {
        if let Some(plan) = PlanFile::of(&self.program) {
            plan.add_names(&self.program, &mut symbols);
        }
        symbols
    }

    /// Whether the program may change when the file with this identity changes, comes or goes.
    pub fn depends_on(&self, identity: &Path) -> bool {
        self.readings.iter().any(|reading| reading.identity == identity)
    }

    /// Whether the file with this identity, which has just changed, may now be a part of it or no longer.
    pub fn may_pair_with(&self, files: &Files, identity: &Path) -> bool {
        self.searched.as_ref().is_some_and(|searched| searched.is_affected_by(files, identity))
    }

    /// The domain that the problem has on the command line, if it is read with another here.
    pub fn domain_passed_over(&self) -> Option<&Path> {
        self.searched.as_ref()?.passed_over.as_deref()
    }

    /// Whether the disk still has what was read from it.
    pub fn is_current(&self, files: &Files) -> bool {
        self.readings.iter().all(|reading| reading.is_current(files))
            && self.searched.as_ref().is_none_or(|searched| searched.is_current(files))
    }

    /// Whether `whole` has all the files of this one, with the same text.
    pub fn is_unchanged_in(&self, whole: &Self) -> bool {
        let text_in_whole = |file| Some(whole.program.file(whole.file_with(self.identity(file))?).text());
        // A file that was missing may be there now.
        let has_grown = self.root() == whole.root() && self.identities.len() != whole.identities.len();
        !has_grown && self.files().all(|file| text_in_whole(file) == Some(self.program.file(file).text()))
    }

    pub fn has_same_text(&self, other: &Self) -> bool {
        self.program.files.iter().map(|file| file.text()).eq(other.program.files.iter().map(|file| file.text()))
    }
}

pub struct Analysed {
    pub project: Arc<Project>,
    pub analysis: Analysis,
    /// What the checks that need no grounding find.
    pub quick: Vec<Diagnostic>,
    pub symbols: Symbols,
    pub took: Duration,
}

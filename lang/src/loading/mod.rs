//! Makes a program of some files, of what they include or name with `with`, and of what the options add.

mod constants;
mod forgotten_domain;
mod include;
mod partners;
mod plan_files;

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

pub use forgotten_domain::DomainSearch;
pub use include::with_spelling;
use include::{Naming, named_files, with_named_files};
use itertools::Itertools;
pub use partners::PartnerSearch;
use serde::{Deserialize, Serialize};

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::language::Language;
use crate::base::source::{FileId, SourceFile, TextEdit, TextRange};
use crate::languages::Frontend;
use crate::syntax::{GOAL_OPTION, OperatorTable, ParsedFile, Program};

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

    /// The files that fit a search for the domain of a problem, the best first.
    fn partners(&mut self, _search: &PartnerSearch) -> Vec<PathBuf> {
        Vec::new()
    }

    /// Whether it answers [`Self::domains`], so that a problem is worth examining.
    fn seeks_domains(&self) -> bool {
        false
    }

    /// What [`DomainSearch::among`] gives for the files near a problem that names no domain.
    fn domains(&mut self, _search: &DomainSearch) -> Vec<Vec<String>> {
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

impl Program {
    /// A program of one file that includes nothing.
    pub fn from_text(path: impl Into<PathBuf>, text: &str) -> Self {
        Self::load(&[Arc::new(ParsedFile::new(SourceFile::new(path, text)))], &Options::default(), &mut ())
    }

    pub fn load(roots: &[Arc<ParsedFile>], options: &Options, loader: &mut dyn Loader) -> Self {
        let named = with_named_files(roots, loader);
        let language = options.language.unwrap_or_else(|| language_of(&named));
        let mut reader = Reader::of_files(language, roots, options, loader);
        // What a file includes may be the first to show its language.
        if options.language.is_none()
            && reader.loaded.len() > named.len()
            && let shown = language_of(&reader.loaded)
            && shown != language
        {
            reader = Reader::of_files(shown, roots, options, loader);
        }
        let frontend = reader.frontend;
        if frontend.takes_constants_as_facts() {
            reader.replace_constants();
        }
        if let Some(query) = options.goal.as_deref().and_then(|goal| frontend.query_statement(goal)) {
            let file = ParsedFile::in_syntax(frontend.syntax(), SourceFile::new(GOAL_OPTION, query));
            reader.read(&Arc::new(file), &mut ());
        }
        let declared = options.language.or_else(|| reader.declared_language());
        let mut program = Self { language: frontend.dialect(&reader.program, declared), ..reader.program };
        program.look_for_domain(loader);
        program
    }
}

fn language_of(files: &[Arc<ParsedFile>]) -> Language {
    let files = files.iter().filter(|file| !file.is_plan()).collect_vec();
    let known = if let [only] = files[..] { only.language } else { None };
    known.unwrap_or_else(|| Language::of_text(&files.iter().map(|file| &file.source).collect_vec()))
}

/// A program that is being loaded.
struct Reader {
    program: Program,
    frontend: &'static dyn Frontend,
    /// The files as the loader gave them, which may have taken one for another language.
    loaded: Vec<Arc<ParsedFile>>,
    /// How many of the program's constants come from options. They are the first.
    options: usize,
}

impl Reader {
    fn new(language: Language, options: &Options, operators: OperatorTable) -> Self {
        let frontend = language.frontend();
        let program = Program {
            language,
            syntax: frontend.syntax(),
            files: Vec::new(),
            constants: options.constants.clone(),
            included_paths: Vec::new(),
            includes: Vec::new(),
            order: Vec::new(),
            loading_errors: Vec::new(),
            syntax_errors: OnceLock::new(),
            operators,
        };
        Self { program, frontend, loaded: Vec::new(), options: options.constants.len() }
    }

    /// One that has read `roots` and all that they include.
    fn of_files(language: Language, roots: &[Arc<ParsedFile>], options: &Options, loader: &mut dyn Loader) -> Self {
        let mut read_with = |operators| {
            let mut reader = Self::new(language, options, operators);
            for root in roots {
                reader.read(root, loader);
            }
            reader.read_partner(loader);
            reader
        };
        let mut reader = read_with(OperatorTable::default());
        let mut declared = OperatorTable::default();
        reader.program.files.iter().for_each(|file| declared.extend(&file.operator_table));
        // An operator that one file declares holds in the others too, so they are read again.
        if declared.has_declarations() && reader.program.files.len() > 1 {
            return read_with(declared);
        }
        reader.program.operators = declared;
        reader
    }

    /// The language that the first `% language:` comment names. An unknown one is reported.
    fn declared_language(&mut self) -> Option<Language> {
        let mut files = (0..).zip(&self.program.files);
        let span = files.find_map(|(id, file)| Some(Language::declaration(&file.source)?.in_file(FileId(id))))?;
        let language = self.program.text(span).parse::<Language>();
        language.map_err(|message| self.report(Diagnostic::new(Code::UnknownLanguage, span, message))).ok()
    }

    /// A file is read once, so includes may form a cycle.
    fn read(&mut self, file: &Arc<ParsedFile>, loader: &mut dyn Loader) -> FileId {
        if let Some(known) = self.loaded.iter().position(|known| Arc::ptr_eq(known, file)) {
            return FileId(known as u32);
        }
        let id = FileId(self.loaded.len() as u32);
        self.loaded.push(file.clone());
        self.check_marks(id, file);
        let file = self.as_part_of_program(file);
        self.program.files.push(file.clone());
        for (range, written) in named_files(&file) {
            self.include(Naming::With, range.in_file(id), written, loader);
        }
        for (index, statement) in file.statements.iter().enumerate() {
            self.program.order.push((id, index));
            for (range, written) in self.frontend.includes(statement) {
                self.include(Naming::Include, range.in_file(id), &written, loader);
            }
        }
        self.note_settings(&file);
        id
    }

    /// A file may name others in a language in which its own annotations are none.
    fn check_marks(&mut self, id: FileId, file: &ParsedFile) {
        let (written, needed) = (file.annotation_mark(), self.program.syntax.annotation_mark());
        let marks = file.annotations().iter().map(|annotation| annotation.range.start);
        let marks = marks.map(|start| TextRange::new(start, start + written.len())).collect_vec();
        if let Some(first) =
            marks.first().filter(|_| written != needed && file.statements.is_empty() && !file.is_plan())
        {
            let message = format!("in {}, an annotation starts with `{needed}`", self.program.language.title());
            let edits = marks.iter().map(|&mark| TextEdit::replace(mark, needed));
            let diagnostic = Diagnostic::new(Code::InvalidAnnotation, first.in_file(id), message);
            self.report(diagnostic.fix(format!("Change to `{needed}`"), edits));
        }
    }

    /// The file in the program's syntax and with its operators.
    fn as_part_of_program(&self, file: &Arc<ParsedFile>) -> Arc<ParsedFile> {
        let Program { syntax, operators, .. } = &self.program;
        if file.is_plan() {
            let has_its_mark = file.annotation_mark() == syntax.annotation_mark();
            return if has_its_mark { Arc::new(ParsedFile::plan_in(*syntax, &file.source)) } else { file.clone() };
        }
        if file.is_read_as(*syntax) && !operators.has_declarations() {
            return file.clone();
        }
        let mut reread = ParsedFile::with_operators(*syntax, file.source.clone(), operators.clone());
        reread.language = Some(self.program.language);
        Arc::new(reread)
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.program.loading_errors.push(diagnostic);
    }
}

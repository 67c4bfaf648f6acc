//! Several files and all that they include, read as one text.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::annotations::{Annotation, AnnotationKind, Modality, View};
use super::{OperatorTable, ParsedFile, Statement, Syntax, Term};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::language::Language;
use crate::base::source::{FileId, SourceFile, Span, StatementId};
use crate::base::wording::abridged;

/// The name of the file that holds the query of this option.
pub(crate) const GOAL_OPTION: &str = "--goal";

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
    /// That of its language, in which all its files are read.
    pub(crate) syntax: &'static dyn Syntax,
    /// Each statement's file and position in it, in the order of reading. A [`StatementId`] is a position here.
    pub(crate) order: Vec<(FileId, usize)>,
    /// What is wrong with its includes and its options.
    pub(crate) loading_errors: Vec<Diagnostic>,
    /// Their fixes take a while to work out, and completion and hover do not need them.
    pub(crate) syntax_errors: OnceLock<Vec<Diagnostic>>,
    /// With those that the files declare.
    pub(crate) operators: OperatorTable,
}

impl Program {
    /// Adds a file that has no statements, such as a plan, so that a diagnostic can point into it.
    pub fn attach(&mut self, source: SourceFile) -> FileId {
        let mut file = ParsedFile::in_syntax(self.syntax, SourceFile::new(&source.path, ""));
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

    /// Also for the id of an annotation.
    pub fn statement(&self, id: StatementId) -> (FileId, &Statement) {
        match self.order.get(id.0 as usize) {
            Some(&(file, index)) => (file, &self.file(file).statements[index]),
            None => {
                let (file, annotation) = self.annotation(id).expect("the id is one of this program");
                (file, &annotation.statement)
            }
        }
    }

    /// Those of all files. Their ids follow those of the statements.
    pub fn annotations(&self) -> impl Iterator<Item = (StatementId, FileId, &Annotation)> {
        let files = (0..).map(FileId).zip(&self.files);
        let all = files.flat_map(|(id, file)| file.annotations().iter().map(move |annotation| (id, annotation)));
        (self.order.len() as u32..).zip(all).map(|(id, (file, annotation))| (StatementId(id), file, annotation))
    }

    /// Nothing for the id of a statement.
    pub fn annotation(&self, id: StatementId) -> Option<(FileId, &Annotation)> {
        let mut index = (id.0 as usize).checked_sub(self.order.len())?;
        for (id, file) in (0..).map(FileId).zip(&self.files) {
            match file.annotations().get(index) {
                Some(annotation) => return Some((id, annotation)),
                None => index -= file.annotations().len(),
            }
        }
        None
    }

    /// That of the `always`, `never` or `possible` with this id.
    pub(crate) fn formula(&self, id: StatementId) -> Option<(FileId, Modality, &Term)> {
        let (file, Annotation { kind: AnnotationKind::Expect(claim), .. }) = self.annotation(id)? else { return None };
        claim.formula().map(|(modality, formula)| (file, modality, formula))
    }

    /// The well-formed views of all files.
    pub fn views(&self) -> Vec<&View> {
        let kinds = self.annotations().map(|(.., annotation)| &annotation.kind);
        kinds.filter_map(|kind| if let AnnotationKind::View(view) = kind { Some(view) } else { None }).collect()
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
        self.order.iter().position(|&listed| listed == place).map(|id| StatementId(id as u32))
    }

    /// Whether text that may define anything is missing.
    pub(crate) fn lacks_text(&self) -> bool {
        let is_in_comment = |file: &Arc<ParsedFile>| {
            file.statements.last().is_some_and(|last| last.range.of(file.text()).starts_with("/*"))
        };
        self.loading_errors.iter().any(|diagnostic| diagnostic.code == Code::MissingInclude)
            || self.files.iter().any(is_in_comment)
    }

    /// Whether a variable is known by its capital letter.
    pub fn case_tells_variables(&self) -> bool {
        self.language.case_tells_variables()
    }
}

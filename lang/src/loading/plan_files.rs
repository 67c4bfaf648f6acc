//! A plan file that names its problem. It has annotations and no statements, so its program is that of the problem.

use std::path::Path;

use crate::base::language::Language;
use crate::base::source::{SourceFile, TextRange};
use crate::syntax::annotations::Keyword;
use crate::syntax::{ParsedFile, Syntax};

impl ParsedFile {
    pub const PLAN_EXTENSION: &str = "plan";

    pub fn is_named_as_plan(path: &Path) -> bool {
        path.extension().is_some_and(|extension| extension == Self::PLAN_EXTENSION)
    }

    /// Reads only the annotations, with whichever mark names the problem.
    pub fn of_plan(source: SourceFile) -> Self {
        let mut readings = Language::ALL.iter().map(|language| Self::plan_in(language.frontend().syntax(), &source));
        let first = readings.next().expect("there are languages");
        if first.names_files() { first } else { readings.find(Self::names_files).unwrap_or(first) }
    }

    /// Nothing without `with`, since a domain may have any name.
    pub(crate) fn of_plan_with_problem(source: &SourceFile) -> Option<Self> {
        Self::is_named_as_plan(&source.path).then(|| Self::of_plan(source.clone())).filter(Self::names_files)
    }

    pub(super) fn plan_in(syntax: &'static dyn Syntax, source: &SourceFile) -> Self {
        let mut file = Self::in_syntax(syntax, SourceFile::new(&source.path, ""));
        let marks = source.text.match_indices(syntax.annotation_mark());
        file.comments = marks.map(|(start, _)| TextRange::new(start, source.line(source.line_of(start)).end)).collect();
        file.source = source.clone();
        file
    }

    pub fn is_plan(&self) -> bool {
        self.statements.is_empty() && Self::is_named_as_plan(&self.source.path)
    }

    /// Whether it has a `with`, be it unfinished.
    pub fn names_files(&self) -> bool {
        self.annotations().iter().any(|annotation| annotation.keyword == Keyword::With)
    }
}

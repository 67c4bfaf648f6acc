//! Comments that tell actlang something: those that start a line with `%!`, or with `;!` in PDDL.
//!
//! This reads their form. What their names mean is for the front ends to say.

mod claims;
mod formulas;
mod line;
mod views;

pub use claims::{Claim, Modality, StatedClaim};
use line::Line;
pub use views::{Pattern, Role, View, ViewKind};

use super::{ParsedFile, Statement, StatementKind, SyntaxError, Term};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::{FileId, TextRange};

#[derive(Clone, Debug, PartialEq)]
pub struct Annotation {
    /// From the mark to the end of the line.
    pub range: TextRange,
    pub kind: AnnotationKind,
    pub keyword: Keyword,
    /// From the keyword on, without a comment or a full stop after it.
    pub content: TextRange,
    /// Where the roles of a view stand.
    pub roles: Vec<(TextRange, Role)>,
    /// A directive of its formula or its view's pattern, so that the front ends can read that like any statement.
    /// It is broken if there is neither.
    pub(crate) statement: Statement,
}

#[derive(Clone, Debug, PartialEq)]
pub enum AnnotationKind {
    /// The paths, each with where it is written.
    With(Vec<(TextRange, String)>),
    Set {
        name: String,
        value: String,
    },
    Expect(Claim),
    View(View),
    Broken(SyntaxError),
}

/// The first word of an annotation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    With,
    Set,
    Expect,
    Always,
    Never,
    Possible,
    View,
}

impl Keyword {
    pub const ALL: [Self; 7] =
        [Self::With, Self::Set, Self::Expect, Self::Always, Self::Never, Self::Possible, Self::View];

    pub fn word(self) -> &'static str {
        match self {
            Self::With => "with",
            Self::Set => "set",
            Self::Expect => "expect",
            Self::Always => "always",
            Self::Never => "never",
            Self::Possible => "possible",
            Self::View => "view",
        }
    }

    /// Whether it starts an expectation.
    pub fn states_claim(self) -> bool {
        matches!(self, Self::Expect | Self::Always | Self::Never | Self::Possible)
    }
}

impl Annotation {
    /// Its formula as written, or its view's pattern with the variable `_` for each role.
    pub fn term(&self) -> Option<&Term> {
        if let StatementKind::Directive(term) = &self.statement.kind { Some(term) } else { None }
    }

    /// The files that it names.
    pub fn paths(&self) -> &[(TextRange, String)] {
        match &self.kind {
            AnnotationKind::With(paths) => paths,
            AnnotationKind::Expect(Claim::Valid(path) | Claim::Invalid(path)) => std::slice::from_ref(path),
            _ => &[],
        }
    }

    /// Why it is broken.
    pub fn diagnostic(&self, file: FileId) -> Option<Diagnostic> {
        let AnnotationKind::Broken(error) = &self.kind else { return None };
        let diagnostic = Diagnostic::new(Code::InvalidAnnotation, error.range.in_file(file), &error.message);
        Some(error.fix.iter().fold(diagnostic, |diagnostic, (title, edit)| diagnostic.fix(title, [edit.clone()])))
    }
}

pub(super) fn read(file: &ParsedFile) -> Vec<Annotation> {
    file.comments.iter().filter_map(|&comment| annotation(file, comment)).collect()
}

/// Where the text after the mark starts, if the comment has the mark and starts its line.
pub(crate) fn after_mark(file: &ParsedFile, comment: TextRange) -> Option<usize> {
    let text = file.text();
    let rest = comment.of(text).strip_prefix(file.annotation_mark())?;
    let before = text[..comment.start].trim_end_matches(|next| line::is_space(next) || next == '\u{feff}');
    (before.is_empty() || before.ends_with(['\r', '\n'])).then_some(comment.end - rest.len())
}

fn annotation(file: &ParsedFile, comment: TextRange) -> Option<Annotation> {
    let mut line = Line::new(file, TextRange::new(after_mark(file, comment)?, comment.end));
    let content = line.rest();
    let keyword = line.keyword()?;
    let mut term = None;
    let mut roles = Vec::new();
    let mut formula = |line: &mut Line| formulas::read(line, "a formula").map(|read| term.insert(read).clone());
    let kind = match keyword {
        Keyword::With => files(&mut line),
        Keyword::Set => setting(&mut line),
        Keyword::Expect => claims::read(&mut line).map(AnnotationKind::Expect),
        Keyword::Always => formula(&mut line).map(Claim::Always).map(AnnotationKind::Expect),
        Keyword::Never => formula(&mut line).map(Claim::Never).map(AnnotationKind::Expect),
        Keyword::Possible => formula(&mut line).map(Claim::Possible).map(AnnotationKind::Expect),
        Keyword::View => views::kind(&mut line).and_then(|kind| {
            let written = term.insert(formulas::read(&mut line, "the fluent to draw")?);
            roles = views::roles(file, kind, written)?;
            let view = views::read(file, kind, written, &roles)?;
            views::blank_roles(file, written, &roles);
            Ok(AnnotationKind::View(view))
        }),
    };
    let statement =
        Statement { range: comment, kind: term.map_or(StatementKind::Broken, StatementKind::Directive), error: None };
    Some(Annotation {
        range: comment,
        kind: kind.unwrap_or_else(AnnotationKind::Broken),
        keyword,
        content,
        roles,
        statement,
    })
}

fn files(line: &mut Line) -> Result<AnnotationKind, SyntaxError> {
    let mut paths = vec![line.path()?];
    while !line.is_at_end() {
        paths.push(line.path()?);
    }
    Ok(AnnotationKind::With(paths))
}

fn setting(line: &mut Line) -> Result<AnnotationKind, SyntaxError> {
    let is_name = |name: &str| !name.is_empty() && name.chars().all(|next| next.is_alphanumeric() || next == '_');
    match line.text(line.rest()).split_once('=').map(|(name, value)| (name.trim(), value.trim())) {
        Some((name, value)) if is_name(name) && !value.is_empty() => {
            Ok(AnnotationKind::Set { name: name.into(), value: value.into() })
        }
        _ => Err(line.expected("a name, `=` and a value, as in `set disks = 4`")),
    }
}

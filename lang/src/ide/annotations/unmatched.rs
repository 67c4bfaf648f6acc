//! The diagnostics for an annotation that is well formed, but does not fit the program.

use crate::base::diagnostic::{Code, Diagnostic, Severity};
use crate::base::source::{FileId, Span, StatementId};
use crate::base::wording::{abridged, count, nearest};
use crate::syntax::annotations::{AnnotationKind, Modality};
use crate::syntax::{Program, Term};

/// For `written`, whose name and arity are not among those of the `fluents`.
pub fn unknown_fluent<'a>(
    file: FileId,
    written: &Term,
    fluents: impl Iterator<Item = (&'a str, usize)> + Clone,
) -> Diagnostic {
    let (name, arity) = written.signature().unwrap_or_default();
    let span = written.name_range().in_file(file);
    if let Some((_, declared)) = fluents.clone().find(|&(fluent, _)| fluent == name) {
        let message = format!("`{name}` takes {}, not {arity}", count(declared, "argument"));
        return Diagnostic::new(Code::UnmatchedAnnotation, span, message);
    }
    let diagnostic = Diagnostic::new(Code::UnmatchedAnnotation, span, format!("`{}` is not a fluent", abridged(name)));
    match nearest(name, fluents.filter(|fluent| fluent.1 == arity), |fluent| fluent.0) {
        Some((meant, _)) => diagnostic.suggesting(meant, &crate::prolog::quoted(meant), [span.range]),
        None => diagnostic,
    }
}

/// For a formula that would get its verdict without a look at any state.
pub fn no_instances(span: Span, modality: Modality) -> Diagnostic {
    let message = match modality {
        Modality::Always => "no instance of this formula can be false, so it says nothing about the states",
        Modality::Never | Modality::Possible => {
            "no instance of this formula can be true, so it says nothing about the states"
        }
    };
    Diagnostic::new(Code::UnmatchedAnnotation, span, message).help("check its arguments, values and comparisons")
}

/// What a language finds wrong with a statement, as said of an annotation. That must not keep a plan from being found.
pub fn as_warning(diagnostic: Diagnostic) -> Diagnostic {
    let code = match diagnostic.code {
        Code::UndeclaredName
        | Code::ArityMismatch
        | Code::WrongType
        | Code::OutOfDomain
        | Code::UnmatchedAnnotation => Code::UnmatchedAnnotation,
        _ => Code::InvalidAnnotation,
    };
    Diagnostic { code, severity: Severity::Warning, ..diagnostic }
}

/// For a formula that cannot be read for a mistake elsewhere, or that the annotation does not have.
pub fn unreadable(program: &Program, source: StatementId) -> Box<Diagnostic> {
    let message = "this expectation cannot be read while the program has mistakes";
    Box::new(Diagnostic::new(Code::InvalidAnnotation, program.span(source), message))
}

/// For each view and each formula of a program in a language without states.
pub fn without_states(program: &Program) -> impl Iterator<Item = Diagnostic> {
    let about_states = program.annotations().filter(|(.., annotation)| {
        annotation.term().is_some() && !matches!(annotation.kind, AnnotationKind::Broken(_))
    });
    about_states.map(|(_, file, annotation)| {
        let message = format!(
            "`{}` is about the states of a transition system, which {} does not describe",
            annotation.keyword.word(),
            program.language.title()
        );
        Diagnostic::new(Code::InvalidAnnotation, annotation.content.in_file(file), message)
    })
}

//! Diagnostics as LSP has them.

use actlang_lang::diagnostic::{Code, Diagnostic, Severity};
use actlang_lang::source::FileId;
use tower_lsp::lsp_types::{
    self as lsp, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, NumberOrString,
};

use crate::report::full_message;
use crate::server::project::Project;

/// Editors slow down on more, and nobody reads them.
const MOST_PER_FILE: usize = 1_000;

pub fn of_file(project: &Project, file: FileId, diagnostics: &[Diagnostic]) -> Vec<lsp::Diagnostic> {
    let mut own: Vec<_> =
        diagnostics.iter().filter(|diagnostic| diagnostic.span.is_some_and(|span| span.file == file)).collect();
    if own.len() > MOST_PER_FILE {
        own.sort_by_key(|diagnostic| diagnostic.severity);
    }
    own.into_iter().take(MOST_PER_FILE).filter_map(|diagnostic| convert(project, diagnostic)).collect()
}

pub fn convert(project: &Project, diagnostic: &Diagnostic) -> Option<lsp::Diagnostic> {
    let related = diagnostic.related.iter().map(|related| DiagnosticRelatedInformation {
        location: project.location(related.span),
        message: related.message.clone(),
    });
    Some(lsp::Diagnostic {
        range: project.location(diagnostic.span?).range,
        severity: Some(match diagnostic.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Information => DiagnosticSeverity::INFORMATION,
        }),
        code: Some(NumberOrString::String(diagnostic.code.name().into())),
        source: Some("actlang".into()),
        message: full_message(diagnostic),
        related_information: (!diagnostic.related.is_empty()).then(|| related.collect()),
        tags: (diagnostic.code == Code::UnusedFluent).then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Default::default()
    })
}

//! Diagnostics as LSP has them.

use actlang_lang::diagnostic::{Code, Diagnostic, Severity};
use actlang_lang::source::{FileId, TextRange};
use tower_lsp::lsp_types::{
    self as lsp, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, Location, NumberOrString,
};

use crate::project::Project;
use crate::project::paths::path_of;
use crate::protocol::client::ClientFlags;
use crate::report::full_message;

/// Editors slow down on more, and nobody reads them.
const MOST_PER_FILE: usize = 1_000;

/// Each with its place in the file.
pub fn of_file(
    project: &Project,
    file: FileId,
    diagnostics: &[Diagnostic],
    client: &ClientFlags,
) -> Vec<(TextRange, lsp::Diagnostic)> {
    let place = |diagnostic: &Diagnostic| diagnostic.span.map(|span| project.program.written_at(span));
    let mut in_file: Vec<_> =
        diagnostics.iter().filter(|diagnostic| place(diagnostic).is_some_and(|span| span.file == file)).collect();
    if in_file.len() > MOST_PER_FILE {
        in_file.sort_by_key(|diagnostic| diagnostic.severity);
    }
    let placed = |diagnostic: &Diagnostic| Some((place(diagnostic)?.range, convert(project, diagnostic, client)?));
    in_file.into_iter().take(MOST_PER_FILE).filter_map(placed).collect()
}

pub fn convert(project: &Project, diagnostic: &Diagnostic, client: &ClientFlags) -> Option<lsp::Diagnostic> {
    let is_unnecessary = client.diagnostic_tags && diagnostic.code == Code::UnusedFluent;
    let converted = lsp::Diagnostic {
        range: project.location(diagnostic.span?).range,
        severity: Some(match diagnostic.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Information => DiagnosticSeverity::INFORMATION,
        }),
        code: Some(NumberOrString::String(diagnostic.code.name().into())),
        source: Some("actlang".into()),
        message: full_message(diagnostic),
        tags: is_unnecessary.then(|| vec![DiagnosticTag::UNNECESSARY]),
        ..Default::default()
    };
    let related = diagnostic.related.iter().map(|related| (project.location(related.span), related.message.clone()));
    Some(related.fold(converted, |converted, (location, message)| relate(converted, location, message, client)))
}

/// Says that only the programs that start at `roots` have the diagnostic.
pub fn in_programs(diagnostic: lsp::Diagnostic, roots: &[&Location], client: &ClientFlags) -> lsp::Diagnostic {
    let message = "found in the program that starts here";
    roots.iter().fold(diagnostic, |diagnostic, &root| relate(diagnostic, root.clone(), message.into(), client))
}

/// A client that shows no related places gets each as a line of the message.
fn relate(
    mut diagnostic: lsp::Diagnostic,
    location: Location,
    message: String,
    client: &ClientFlags,
) -> lsp::Diagnostic {
    if client.related_information {
        diagnostic.related_information.get_or_insert_default().push(DiagnosticRelatedInformation { location, message });
    } else {
        let path = path_of(&location.uri);
        let line = location.range.start.line + 1;
        diagnostic.message += &format!("\n{}:{line}: {message}", path.file_name().unwrap_or_default().display());
    }
    diagnostic
}

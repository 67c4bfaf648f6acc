//! The preview of a document's encoding.

use actlang_lang::encoding::{Scope, Selection, Target};
use tower_lsp::lsp_types::{Position, Range};

use crate::project::Analysed;
use crate::protocol::convert;
use crate::protocol::{EncodingResult, Mapping};

/// A longer preview would freeze the editor, so it shows only the start of each large law.
const MOST_LAWS: usize = 50_000;
const INSTANCES_WHEN_ABRIDGED: usize = 1_000;
const MOST_LINES: usize = 200_000;

pub fn of(analysed: &Analysed, target: Option<Target>, scope: &Scope) -> Result<EncodingResult, String> {
    let project = &analysed.project;
    let analysis = &analysed.analysis;
    let selection = Selection {
        statement: None,
        instances: (analysis.meaning.size() > MOST_LAWS).then_some(INSTANCES_WHEN_ABRIDGED),
        most_lines: Some(MOST_LINES),
    };
    let (target, encoding) = analysis.encode(&project.program, target, scope, selection).map_err(|refusal| {
        match refusal.source_statement {
            Some(statement) => format!("{}: {refusal}", project.program.place(project.program.span(statement))),
            None => refusal.reason,
        }
    })?;
    let warnings = [
        analysis
            .has_errors()
            .then_some("INCOMPLETE: the source has errors, and this is only what could be read of it."),
        selection
            .instances
            .map(|_| "ABRIDGED: this has only the first instances of large laws. `actlang translate` prints all."),
    ];
    let warning: String =
        warnings.iter().flatten().map(|warning| format!("{} {warning}\n", target.comment())).collect();
    let lines: Vec<_> = encoding.text.lines().collect();
    let at = |line: usize, character| Position::new((line + warning.lines().count()) as u32, character);
    let mappings = encoding.mappings.iter().filter_map(|(statement, numbers)| {
        let span = Some(project.program.span(*statement)).filter(|span| span.file == project.file)?;
        let generated = Range::new(at(numbers.start, 0), at(numbers.end - 1, convert::length(lines[numbers.end - 1])));
        Some(Mapping { source: convert::range(project.source(), span.range), generated })
    });
    Ok(EncodingResult {
        language: target,
        targets: project.program.targets(),
        mappings: mappings.collect(),
        text: format!("{warning}{}", encoding.text),
    })
}

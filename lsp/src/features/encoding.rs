//! The preview of a document's encoding.

use actlang_lang::asp::{self, Horizon};
use actlang_lang::encoding::Selection;
use tower_lsp::lsp_types::{Position, Range};

use crate::job::Target;
use crate::server::convert;
use crate::server::project::Analysed;
use crate::server::protocol::{EncodingResult, Mapping};

/// A longer preview would freeze the editor, so it shows only the start of each large law.
const MOST_LAWS: usize = 50_000;
const INSTANCES_WHEN_ABRIDGED: usize = 1_000;
const INCOMPLETE: &str = "% INCOMPLETE: the source has errors, and this is only what could be read of it.\n";

pub fn of(
    analysed: &Analysed,
    target: Target,
    length: Option<u32>,
    bound: Option<u32>,
) -> Result<EncodingResult, String> {
    let (project, theory) = (&analysed.project, &analysed.analysis.theory);
    let selection =
        Selection { statement: None, instances: (theory.law_count() > MOST_LAWS).then_some(INSTANCES_WHEN_ABRIDGED) };
    let encoding = match target {
        Target::Asp => asp::encode(&project.program, theory, Horizon::new(length, bound), selection),
    };
    let encoding = encoding.map_err(|refusal| match refusal.source_statement {
        Some(statement) => {
            format!("line {}: {refusal}", project.location(project.program.span(statement)).range.start.line + 1)
        }
        None => refusal.reason,
    })?;
    let warning = if analysed.analysis.has_errors() { INCOMPLETE } else { "" };
    let lines: Vec<_> = encoding.text.lines().collect();
    let at = |line: usize, character| Position::new((line + warning.lines().count()) as u32, character);
    let mappings = encoding.mappings.iter().filter_map(|(statement, own)| {
        let span = Some(project.program.span(*statement)).filter(|span| span.file == project.file)?;
        let generated = Range::new(at(own.start, 0), at(own.end - 1, convert::length(lines[own.end - 1])));
        Some(Mapping { source: convert::range(project.source(), span.range), generated })
    });
    Ok(EncodingResult { language: target, mappings: mappings.collect(), text: format!("{warning}{}", encoding.text) })
}

//! The checks that look at a whole description.

mod contributions;
mod cycles;
mod fragment;
mod uncaused;

use itertools::Itertools;

use super::CausalTheory;
use super::ground::Grounding;
use super::read::SchematicDescription;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::language::Language;
use crate::base::source::{FileId, TextRange};
use crate::syntax::Program;

/// What to report, and the errors that are held back because the program is a fragment.
pub fn of_names(program: &Program, description: &SchematicDescription) -> (Vec<Diagnostic>, Vec<Diagnostic>) {
    let found = description
        .diagnostics
        .iter()
        .unique_by(|diagnostic| (diagnostic.span, &diagnostic.message))
        .cloned()
        .collect();
    let (mut reported, lacking) = fragment::excuse(program, description, found);
    reported.extend(embedded_blocks(program));
    (reported, lacking)
}

/// `is_whole` tells that no law is missing for a mistake.
pub fn of_ground_laws(
    program: &Program,
    theory: &CausalTheory,
    grounding: &Grounding,
    is_whole: bool,
) -> Vec<Diagnostic> {
    let mut diagnostics = contributions::check(program, theory, &grounding.contributions);
    if program.language == Language::Aspmt {
        diagnostics.extend(cycles::not_tight(program, theory, grounding));
    } else if theory.derives_conditions {
        diagnostics.extend(cycles::through_numbers(program, theory, grounding));
        diagnostics.extend(cycles::through_implications(program, theory, grounding));
    } else {
        diagnostics.extend(cycles::self_support(program, theory));
    }
    // An includer may add the missing laws.
    if is_whole && (program.language == Language::Aspmt || !theory.queries.is_empty()) {
        diagnostics.extend(uncaused::check(theory));
    }
    diagnostics
}

fn embedded_blocks(program: &Program) -> impl Iterator<Item = Diagnostic> {
    (0..).zip(&program.files).flat_map(|(id, file)| {
        let blocks = file.comments.iter().filter(|comment| comment.of(file.text()).starts_with([':', '#']));
        blocks.map(move |block| {
            let first_line =
                TextRange::new(block.start, block.end.min(file.source.line(file.source.line_of(block.start)).end));
            Diagnostic::new(
                Code::SkippedDirective,
                first_line.in_file(FileId(id)),
                "embedded code is skipped, so answers ignore it",
            )
        })
    })
}

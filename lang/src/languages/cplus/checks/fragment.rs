//! A file that leaves declarations to its includer, or parameters to `-c`.

use itertools::Itertools;

use crate::base::diagnostic::{Code, Diagnostic, Severity};
use crate::base::language::Language;
use crate::base::wording::some_of;
use crate::languages::cplus::read::{Query, SchematicDescription};
use crate::syntax::Program;

/// In a fragment, one note takes the place of the errors for undeclared names, which are given second.
pub fn excuse(
    program: &Program,
    description: &SchematicDescription,
    found: Vec<Diagnostic>,
) -> (Vec<Diagnostic>, Vec<Diagnostic>) {
    let declares_constants = program.statements().any(|(.., statement)| {
        crate::languages::cplus::syntax::directive(statement).is_some_and(|(keyword, _)| keyword == "constants")
    });
    let is_fragment = !declares_constants || description.awaits_context && Query::labels(program).is_empty();
    let (lacking, mut reported): (Vec<_>, Vec<_>) = found
        .into_iter()
        .partition(|diagnostic| is_fragment && diagnostic.code == Code::UndeclaredName && diagnostic.is_error());
    // A name that is much like a declared one is more likely a slip.
    let is_slip = |diagnostic: &Diagnostic| diagnostic.fixes.iter().any(|fix| fix.title.starts_with("Change to"));
    let slips = lacking.iter().filter(|diagnostic| declares_constants && is_slip(diagnostic));
    reported.extend(slips.map(|slip| slip.clone().severity(Severity::Warning)));
    let spans = lacking.iter().filter_map(|diagnostic| diagnostic.span).sorted().collect_vec();
    if let Some(&first) = spans.first() {
        let names = some_of(spans.iter().map(|&span| program.text(span).to_owned()).unique().collect_vec().into_iter());
        let help = match program.language {
            Language::Aspmt => "give each parameter with `-c NAME=VALUE`, or define it under `:- macros`",
            _ => "to check it fully, check the file that includes it, or name all its files together",
        };
        reported.push(
            Diagnostic::new(
                Code::Fragment,
                first,
                format!("this is read as a part of a program, as it leaves {names} open"),
            )
            .help(help),
        );
    }
    (reported, lacking)
}

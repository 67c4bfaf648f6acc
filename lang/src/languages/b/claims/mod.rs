//! The formulas of `always`, `never` and `possible`, and the fluents of views.
//!
//! As in a keyword law, a variable ranges over whatever makes the fluents declared ones, and comparisons and helper
//! predicates filter the instances.

mod cases;
mod fluents;
mod instances;

use cases::Case;
use fluents::Fluents;
use instances::Wanted;

use crate::base::budget::{Budget, Cancelled};
use crate::base::diagnostic::Diagnostic;
use crate::base::language::Language;
use crate::base::source::StatementId;
use crate::ide::annotations::unmatched;
use crate::languages::clauses::Predicates;
use crate::syntax::Program;
use crate::syntax::annotations::{AnnotationKind, View};
use crate::theories::Sought;
use crate::theories::transitions::Theory;

impl Theory {
    /// For the expectation of `program` at `source`, which has a formula.
    pub fn sought_states(
        &self,
        program: &Program,
        source: StatementId,
        budget: &Budget,
    ) -> Result<Sought, Box<Diagnostic>> {
        let (predicates, fluents) = (super::predicates(program), Fluents::of(self));
        sought(&predicates, &fluents, source, Wanted::All, budget)
    }
}

fn sought(
    predicates: &Predicates,
    fluents: &Fluents,
    source: StatementId,
    wanted: Wanted,
    budget: &Budget,
) -> Result<Sought, Box<Diagnostic>> {
    let program = predicates.program;
    let (file, modality, formula) = program.formula(source).ok_or_else(|| unmatched::unreadable(program, source))?;
    let cases: Vec<Case> = cases::of(predicates, fluents, file, modality, formula)?;
    let span = formula.range.in_file(file);
    let found = instances::ground(program, fluents, (source, span), &cases, wanted, budget)?;
    found.ok_or_else(|| Box::new(unmatched::no_instances(span, modality)))
}

/// Looks for one instance of each formula, so that a plan does not pay for them all.
pub fn check(predicates: &Predicates, theory: &Theory, budget: &Budget) -> Result<Vec<Diagnostic>, Cancelled> {
    let program = predicates.program;
    if program.language == Language::Prioritized {
        return Ok(unmatched::without_states(program).collect());
    }
    let mut with_terms = program.annotations().filter(|(.., annotation)| annotation.term().is_some()).peekable();
    // Another file may yet give a domain its objects.
    let lacks_objects = || predicates.callers.keys().any(|&called| predicates.is_undefined(called));
    if with_terms.peek().is_none() || theory.fluents.is_empty() || program.lacks_text() || lacks_objects() {
        return Ok(Vec::new());
    }
    let fluents = Fluents::of(theory);
    let mut diagnostics = Vec::new();
    for (source, file, annotation) in with_terms {
        let mistake = match (&annotation.kind, annotation.term()) {
            (AnnotationKind::View(_), Some(written)) => fluents.check(file, View::parts(written).0).err(),
            (AnnotationKind::Expect(_), _) => sought(predicates, &fluents, source, Wanted::First, budget).err(),
            _ => None,
        };
        budget.check()?;
        diagnostics.extend(mistake.map(|mistake| *mistake));
    }
    Ok(diagnostics)
}

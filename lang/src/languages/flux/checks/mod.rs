//! The checks of FLUX, one kind of mistake to a file.

pub mod evaluation;
mod fluent_arity;
pub mod initial_state;
mod missing_state_update;

use super::names::Names;
use crate::base::diagnostic::Diagnostic;

pub fn of_names(names: &Names) -> Vec<Diagnostic> {
    let mut diagnostics = crate::languages::clauses::check(&names.predicates, super::recognition::is_accepted);
    fluent_arity::check(names, &mut diagnostics);
    missing_state_update::check(names, &mut diagnostics);
    diagnostics
}

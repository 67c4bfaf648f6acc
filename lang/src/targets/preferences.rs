//! No encoding of a transition theory has its preferences between plans, so each says so.

use super::encoding::Target;
use crate::theories::transitions::{Boolean, Dialect, Theory};

/// A comment line for the encoding of a theory that ranks its plans; else nothing.
pub fn note_on_preferences(theory: &Theory, target: Target) -> String {
    match &theory.dialect {
        Dialect::Boolean(Boolean { preferences, .. })
            if !(preferences.actions.is_empty() && preferences.finals.is_empty()) =>
        {
            let note = "The preferences between plans are not in it: for those the engine solves further theories.";
            format!("{} {note}\n", target.comment())
        }
        _ => String::new(),
    }
}

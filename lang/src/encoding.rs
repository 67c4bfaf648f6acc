//! A theory in another tool's language.

use std::ops::Range;

use crate::program::StatementId;

#[derive(Clone, Debug, Default)]
pub struct Encoding {
    pub text: String,
    /// The lines, from 0, that each statement gave. A statement may have several stretches.
    pub mappings: Vec<(StatementId, Range<usize>)>,
}

/// Why an encoder cannot take a theory.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{reason}")]
pub struct Refusal {
    pub reason: String,
    pub source_statement: Option<StatementId>,
}

/// Which laws to write.
#[derive(Clone, Copy, Debug, Default)]
pub struct Selection {
    /// Only this statement's, and none of the rules that every theory has.
    pub statement: Option<StatementId>,
    /// At most so many instances of each statement.
    pub instances: Option<usize>,
}

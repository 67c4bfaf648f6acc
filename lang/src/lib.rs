//! Action languages: text → statements → ground theory → diagnostics and encodings.
//!
//! This crate does no I/O, runs no solver and knows nothing of LSP.

mod base;
mod cycles;
pub mod ide;
mod language;
pub mod languages;
mod program;
pub mod prolog;
mod released;
pub mod syntax;
pub mod targets;
pub mod theories;

pub use base::{diagnostic, source, wording};
pub use ide::analysis::{Analysis, Budget, Cancelled, Instances, Meaning};
pub use language::Language;
pub use program::{Loader, Options, Program, StatementId};
#[doc(hidden)]
pub use released::*;
pub use targets::encoding;

/// The stack that a thread needs to use this crate on any input. Terms nest to a stated depth,
/// and the functions that walk them recurse.
pub const STACK_SIZE: usize = 64 << 20;

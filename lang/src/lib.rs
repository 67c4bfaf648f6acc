//! Action languages: text → statements → ground theory → diagnostics and encodings.
//!
//! This crate does no I/O, runs no solver and knows nothing of LSP.

mod base;
mod frontends;
pub mod ide;
pub mod languages;
mod loading;
pub mod prolog;
mod released;
pub mod syntax;
pub mod targets;
pub mod theories;

pub use base::budget::{Budget, Cancelled};
pub use base::language::Language;
pub use base::source::StatementId;
pub use base::{diagnostic, names, source, wording};
pub use ide::{Analysis, Instances, Meaning};
pub use loading::*;
#[doc(hidden)]
pub use released::*;
pub use syntax::Program;
pub use targets::encoding;

/// The stack that a thread needs to use this crate on any input. Terms nest to a stated depth,
/// and the functions that walk them recurse.
pub const STACK_SIZE: usize = 64 << 20;

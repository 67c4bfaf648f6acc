//! Action languages: text → statements → ground theory → diagnostics and encodings.
//!
//! This crate does no I/O, runs no solver and knows nothing of LSP.

mod advice;
mod analysis;
pub mod asp;
mod b;
mod clauses;
mod clpfd;
pub mod cplus;
mod cycles;
pub mod defaults;
pub mod diagnostic;
pub mod encoding;
pub mod flux;
pub mod functional;
mod graph;
pub mod ide;
mod language;
mod memo;
mod memory;
mod pddl;
mod program;
pub mod prolog;
pub mod smt;
pub mod source;
pub mod syntax;
pub mod theory;
pub mod wording;

pub use analysis::{Analysis, Budget, Cancelled, Instances, Meaning};
pub use language::Language;
pub use program::{Loader, Options, Program, StatementId};

/// The stack that a thread needs to use this crate on any input. Terms nest to a stated depth,
/// and the functions that walk them recurse.
pub const STACK_SIZE: usize = 64 << 20;

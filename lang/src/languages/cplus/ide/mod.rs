//! Names, completion and edits, for the editors.

mod open_start;
mod propagation;
mod symbols;
mod templates;

pub use symbols::{is_built_in, symbols};
pub use templates::{expectation, templates};

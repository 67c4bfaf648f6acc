//! Names and completion, for the editors.

mod symbols;
mod templates;

pub use symbols::{is_built_in, symbols};
pub use templates::{expectation, templates};

//! Names and completion, for the editors.

mod symbols;
mod templates;

pub use symbols::symbols;
pub use templates::{expectation, templates};

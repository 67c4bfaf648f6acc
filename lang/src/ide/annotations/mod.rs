//! What the front ends and the editors need for the annotations of any language.

mod completion;
mod forms;
pub(crate) mod settings;
pub(crate) mod unmatched;
mod words;

pub use completion::Wanted;
pub use words::{Word, WordKind};

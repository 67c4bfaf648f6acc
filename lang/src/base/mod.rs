//! What every layer uses: the table of languages, sources and places, diagnostics, wording, budgets and graphs.

pub mod arithmetic;
pub mod budget;
pub mod cycles;
pub mod diagnostic;
pub mod graph;
pub mod language;
pub mod memo;
pub mod memory;
pub mod names;
pub mod negation;
pub mod source;
pub mod wording;

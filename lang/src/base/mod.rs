//! Sources, places, diagnostics, wording and graphs.

pub mod diagnostic;
pub mod graph;
pub mod memo;
pub mod memory;
pub mod source;
pub mod wording;

//! A plan file as a document. Its names are symbols like any others; the rest needs a worker.

pub mod completion;
pub mod replay;

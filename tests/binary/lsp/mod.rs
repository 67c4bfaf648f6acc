//! The server, over standard input and output.

pub mod editor;
mod faults;
mod features;
mod includes;
mod session;

pub use editor::Editor;

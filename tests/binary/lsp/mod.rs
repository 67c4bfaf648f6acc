//! The server, over standard input and output.

mod capabilities;
mod closed_files;
mod completion;
pub mod editor;
mod faults;
mod features;
mod includes;
#[cfg(unix)]
mod links;
mod rename;
mod session;
mod settings;
mod shared_files;

pub use editor::Editor;

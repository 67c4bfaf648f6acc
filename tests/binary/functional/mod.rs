//! The functional language, through the command line and the server.

mod checks;
mod editing;
mod solving;
mod translation;

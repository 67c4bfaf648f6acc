//! The functional language, through the command line and the server.

mod checks;
mod debugger;
mod editing;
mod solving;
mod translation;

//! The functional language, through the command line and the server.

mod checks;
mod debugger;
mod editing;
mod integers;
mod solving;
mod translation;

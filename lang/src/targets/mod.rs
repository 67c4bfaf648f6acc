//! Theories in the languages of other tools.
//!
//! Each target has a folder, and in it a module for each theory that it can express, named like that theory's module.
//! The other modules are what several encoders share.

pub mod asp;
pub(crate) mod clpfd;
mod constraints;
pub(crate) mod costs;
pub(crate) mod defaults;
pub mod encoding;
pub(crate) mod pddl;
mod preferences;
pub mod smt;

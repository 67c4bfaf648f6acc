//! The checks that look at a whole task without errors.

pub mod unreachable;
pub mod unused;

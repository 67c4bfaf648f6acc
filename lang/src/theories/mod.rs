//! What programs mean, apart from how they were written.

pub mod causal;
pub mod defaults;
pub mod formulas;
pub mod functional;
pub mod operators;
mod sought;
pub mod transitions;

pub use sought::Sought;

//! Theories as states and steps.

pub mod causal;

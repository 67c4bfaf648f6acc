//! Theories as prioritized default theories.

pub(crate) mod transitions;

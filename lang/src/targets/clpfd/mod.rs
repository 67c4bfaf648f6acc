//! Theories as programs for CLP(FD).

pub(crate) mod transitions;

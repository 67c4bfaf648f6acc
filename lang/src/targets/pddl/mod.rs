//! Theories as PDDL domains and problems.

pub(crate) mod transitions;

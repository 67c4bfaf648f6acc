//! Theories as answer set programs. The planner solves the rules that the user is shown, under one [`Horizon`] or another.

pub(crate) mod causal;
pub(crate) mod defaults;
pub mod functional;
mod terms;
pub mod transitions;

pub use terms::{is_identifier, write_term};

use super::encoding::Scope;

/// The plans that a program's answer sets are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Horizon {
    Exactly(u32),
    /// The optimal answer sets are the shortest plans.
    AtMost(u32),
    /// For solving one length after another, in the parts `base`, `step(t)` and `check(t)`.
    Incremental,
}

impl Horizon {
    const DEFAULT_BOUND: u32 = 30;

    pub fn of(scope: &Scope) -> Self {
        match scope.length {
            Some(length) => Self::Exactly(length),
            None if scope.incremental => Self::Incremental,
            None => Self::AtMost(scope.max_length.unwrap_or(Self::DEFAULT_BOUND)),
        }
    }

    /// A comment on how a program with this horizon differs from what the planner solves.
    pub(crate) fn relation_to_engine(self) -> &'static str {
        match self {
            Self::Exactly(_) => "% This is the program that actlang's engine `asp` solves for this length.\n",
            Self::AtMost(_) => {
                "% actlang's engine `asp` solves these rules for one length after another, with no #minimize, and has no\n\
                 % bound unless you give one. `translate --incremental` or `--length N` prints its program.\n"
            }
            Self::Incremental => "% This is the program that actlang's engine `asp` solves for a shortest plan.\n",
        }
    }
}

//! Why there is no answer, not even "no plan".

use actlang_lang::diagnostic::{Code, Diagnostic};
use actlang_lang::encoding::Refusal;

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// The engine cannot take the theory, or the language has no such inquiry.
    #[error(transparent)]
    Refused(#[from] Refusal),
    /// A mistake in the program or in the request that shows only now.
    #[error("{}", .0.message)]
    Invalid(Box<Diagnostic>),
    /// A solver failed or gave up. It says nothing about whether there is an answer.
    #[error("{0}")]
    Solver(String),
    #[error("internal error: what was found does not follow the laws ({0}); please report this")]
    Unsound(String),
}

impl Failure {
    pub(crate) fn invalid_option(message: impl Into<String>) -> Self {
        Self::Invalid(Box::new(Diagnostic::unlocated(Code::InvalidOption, message)))
    }
}

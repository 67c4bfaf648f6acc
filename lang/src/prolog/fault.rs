//! Why an evaluation cannot go on.

use std::borrow::Cow;

use crate::base::wording::grouped;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Fault {
    #[error("a variable has no value yet where {0} is needed")]
    Unbound(Cow<'static, str>),
    #[error("expected {expected}, found `{found}`")]
    Type { expected: Cow<'static, str>, found: String },
    #[error("division by zero")]
    DivisionByZero,
    #[error("the result does not fit in 64 bits")]
    Overflow,
    #[error("the result is not a finite number")]
    NotFinite,
    #[error("`{0}` cannot be changed, as it is not declared `dynamic`")]
    NotDynamic(String),
    #[error("`{0}` needs `{1}`, which the program does not define")]
    Lacks(String, String),
    /// An argument of a library predicate is wrong in the way that this says.
    #[error("{0}")]
    Argument(String),
    /// A predicate of another Prolog system, as `name/arity`.
    #[error("`{0}` is not provided here, and the program does not define it")]
    Lacking(String),
    /// An arithmetic function of another Prolog system, as `name/arity`.
    #[error("the arithmetic function `{0}` is not provided")]
    LackingFunction(String),
    /// `throw/1`, with words for what was thrown.
    #[error("{0}")]
    Thrown(String),
    /// `halt/0` ends a run, which is no mistake.
    #[error("halted")]
    Halted,
    #[error("{0}")]
    Limit(Limit),
    #[error("cancelled")]
    Cancelled,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Limit {
    #[error("it takes more than {} steps", grouped(*.0 as usize))]
    Steps(u64),
    #[error("calls nest more than {} deep", grouped(Limit::CALL_DEPTH))]
    CallDepth,
    #[error("it needs more than {} MiB for its terms", Limit::MEMORY >> 20)]
    Memory,
    #[error("it needs more memory than the system gives")]
    SystemMemory,
    #[error("it builds a term that contains itself or nests more than {} deep", grouped(Limit::TERM_DEPTH))]
    TermDepth,
    #[error("it builds a term that contains itself or has more than {} parts", grouped(Limit::TERM_SIZE))]
    TermSize,
    #[error("the theory has more than {} ground laws", grouped(Limit::INSTANCES))]
    Instances,
    #[error(
        "its constraints narrow each other more than {} times, as `X #> Y, Y #> X` would",
        grouped(Limit::REVISIONS)
    )]
    Revisions,
}

impl Limit {
    pub const CALL_DEPTH: usize = 1_000_000;
    pub const MEMORY: usize = 512 << 20;
    pub const TERM_DEPTH: usize = 10_000;
    pub const TERM_SIZE: usize = 5_000_000;
    pub const REVISIONS: usize = 1_000_000;
    pub const INSTANCES: usize = 5_000_000;
}

/// Boxed, so that the results of the evaluator's inner loops stay small.
pub(crate) type Evaluation<T> = Result<T, Box<Fault>>;

impl From<Limit> for Box<Fault> {
    fn from(limit: Limit) -> Self {
        Box::new(Fault::Limit(limit))
    }
}

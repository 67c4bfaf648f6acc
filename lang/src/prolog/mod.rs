//! A Prolog evaluator. It keeps source positions, stops at a budget, and has no way to reach a file, a process or a
//! socket. It knows no action language.
//!
//! A pure program has no side effects, and no constraints but `dif/2`; a [`Machine`] lists all its solutions, which is
//! how statements become ground laws. An impure program runs to its first solution, with output, dynamic predicates,
//! finite domains, and what a language adds through the module `extension`.

mod arithmetic;
mod builtins;
mod collector;
mod compile;
mod constraints;
mod database;
mod effects;
mod exceptions;
pub(crate) mod extension;
mod fault;
mod functions;
mod goals;
mod heap;
mod index;
mod library;
mod machine;
mod memo;
mod naming;
mod run;
mod template;
mod terms;
mod text;
mod write;

pub use arithmetic::{constant_integer, is_function};
pub use database::Database;
pub use fault::{Fault, Limit};
pub use goals::{Call, calls, goal_arguments};
pub(crate) use goals::{calls_unless_defined, declared_dynamic, goal_argument, indicator, lambda_body};
pub(crate) use library::is_lacking;
pub use library::{is_provided, is_reserved, parameter_names, provided_predicates};
pub(crate) use machine::UndefinedCall;
pub use machine::{Machine, Stop};
pub use terms::{Symbol, Term, Terms};
pub use write::quoted;

#[doc(hidden)]
pub use crate::released::of_prolog::*;

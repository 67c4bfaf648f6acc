//! The Prolog evaluator that expands statements into ground laws and runs FLUX agents. It keeps source
//! positions, stops at a budget, and has no way to reach a file, a process or a socket.

mod arithmetic;
mod builtins;
mod collector;
mod compile;
mod constraints;
mod database;
mod effects;
mod exceptions;
mod fault;
mod functions;
mod goals;
mod heap;
mod index;
mod library;
mod machine;
mod memo;
mod run;
mod template;
mod terms;
mod text;
mod write;

pub use arithmetic::{constant_integer, is_function};
pub use constraints::Knowledge;
pub use database::Database;
pub use effects::Step;
pub use fault::{Fault, Limit};
pub use goals::{Call, calls, goal_arguments};
pub(crate) use goals::{calls_unless_defined, declared_dynamic, goal_argument, indicator, lambda_body};
pub(crate) use library::is_lacking;
pub use library::{agent_predicates, is_provided, is_reserved, parameter_names, provided_predicates};
pub(crate) use machine::UndefinedCall;
pub use machine::{Machine, Stop};
pub use run::{Agent, Answer, Binding, Run};
pub use terms::{Symbol, Term, Terms};
pub use write::quoted;

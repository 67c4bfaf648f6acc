//! The Prolog evaluator that expands statements into ground laws and runs FLUX agents. It keeps source
//! positions, stops at a budget, and has no way to reach a file, a process or a socket.

mod arithmetic;
mod builtins;
mod collector;
mod compile;
mod constraints;
mod database;
mod effects;
mod fault;
mod goals;
mod heap;
mod index;
mod library;
mod machine;
mod memo;
mod run;
mod terms;
mod write;

pub use arithmetic::{constant_integer, is_function};
pub use constraints::Knowledge;
pub use database::Database;
pub use effects::Step;
pub use fault::{Fault, Limit};
pub use goals::{Call, calls, goal_arguments};
pub use library::{agent_predicates, is_provided, is_reserved, parameter_names, provided_predicates};
pub use machine::{Machine, Stop};
pub use run::{Agent, Answer, Binding, Run};
pub use terms::{Symbol, Term, Terms};
pub use write::quoted;

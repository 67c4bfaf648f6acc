//! All that a language needs to add predicates and constraints to the evaluator.
//!
//! It writes its predicates in Prolog or as [`Builtin`]s, makes an [`ImpureLibrary`] of them, keeps its constraints in
//! a [`Solver`], and runs goals as an [`ImpureProgram`]. It reaches terms through the methods of [`Heap`].

pub use super::builtins::{Builtin, natural, proper_list};
pub use super::collector::{MapCell, map_address, map_keys};
pub use super::constraints::{Formula, Match, Solver};
pub(crate) use super::fault::Evaluation;
pub use super::heap::{Cell, Heap};
pub use super::library::ImpureLibrary;
pub use super::naming::Names;
pub use super::run::ImpureProgram;

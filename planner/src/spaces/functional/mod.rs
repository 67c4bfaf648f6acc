//! The states of a functional program. Its rules have variables, so clingo grounds each step: once for many states in
//! [`CompiledSpace`], and for one state at a time in [`FunctionalSpace`].
//!
//! A state here is what holds before its actions are chosen. These and their attributes belong to the next step,
//! or to the ending. That is exact unless the theory has an entanglement; then only whole trajectories mean anything.

mod annotated;
mod atoms;
mod compiled;
mod generator;
mod ground_step;
mod states;
mod symbols;
mod windows;

pub use annotated::{FunctionalSpace, Problem};
pub use compiled::CompiledSpace;
pub use states::{Moves, Origin, State, Step, Trajectory, interpretation};
pub use symbols::{Decoder, overflow, reject_overflow, value_of};
pub use windows::{Window, Windows};

/// The search gives up on so many initial states, or moves from one state. Actions that are done at once multiply them.
pub const WIDEST: usize = 20_000;
/// Why it does.
pub const TOO_WIDE: &str = "there are too many ways to start or to act for the search; use `--engine asp`";

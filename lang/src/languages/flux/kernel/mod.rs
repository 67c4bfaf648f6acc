//! The FLUX kernel: the constraint solver for incomplete states, and the predicates that agents act with.
//!
//! The solver is sound and incomplete: it fails only where there is no solution. Numbers of rules, figures and
//! propositions refer to Thielscher, "Reasoning about Actions with CHRs and Finite Domain Constraints".
//!
//! Its rules bind variables and post constraints as they go, so they are written as methods of the evaluator's heap.

mod builtins;
mod cancellation;
mod disjunction;
mod knowledge;
mod state;
mod steps;
mod store;

use std::collections::BTreeSet;
use std::sync::LazyLock;

use crate::prolog::extension::ImpureLibrary;
pub use knowledge::Knowledge;
pub use steps::Step;
pub use store::Store;

pub static LIBRARY: LazyLock<ImpureLibrary> =
    LazyLock::new(|| ImpureLibrary::with(include_str!("kernel.pl"), builtins::BUILTINS));

/// The predicates that an agent has and a pure Prolog program lacks, or that do more for an agent.
pub fn agent_predicates() -> &'static BTreeSet<(&'static str, usize)> {
    LIBRARY.predicates()
}

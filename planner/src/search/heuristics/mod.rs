//! Lower bounds on the cost from a node to a goal.
//!
//! A space that can describe itself as a [`StripsTask`] gets them from a [`HeuristicFactory`]. One that has a small abstraction
//! of itself, which is a space again, can look its distances up in a [`DistanceTable`].

mod bits;
mod definitions;
mod distance_table;
mod distances;
mod factory;
mod groups;
mod h_max;
mod landmark_cut;
mod merged_patterns;
mod mutexes;
mod operators;
mod pattern_databases;
mod patterns;
mod projection;
mod regression;
pub(super) mod relaxed;
mod strips;

pub use bits::Bits;
pub(super) use bits::ones;
pub use definitions::Definition;
pub use distance_table::DistanceTable;
pub(super) use factory::{HeuristicFactory, Invariants};
pub use strips::{Action, Derivations, Effect, Literal, Rule, StripsTask};

use super::Cost;
use groups::Groups;
pub(super) use mutexes::Mutexes;

pub trait Heuristic {
    /// Never more than the cost from `node` to a goal; nothing only if none can be reached.
    fn estimate(&mut self, node: &[u64]) -> Option<Cost>;
}

/// Counts down the work that building a heuristic may take. Unlike a clock, it gives the same result on any machine.
pub struct Work(pub usize);

impl Work {
    /// Gives nothing, and spends nothing, if less than `amount` is left.
    pub fn spend(&mut self, amount: usize) -> Option<()> {
        self.0 = self.0.checked_sub(amount)?;
        Some(())
    }
}

/// Compares two estimates. A dead end is above all.
pub(super) fn is_above(estimate: Option<Cost>, other: Option<Cost>) -> bool {
    estimate.unwrap_or(Cost::MAX) > other.unwrap_or(Cost::MAX)
}

//! Lower bounds on the steps to the goal, worked out from the theory alone.
//!
//! For B, the theory is relaxed to STRIPS operators that allow at least every transition on a way
//! to the goal. Pattern databases under saturated cost partitioning (Seipp, Keller and Helmert)
//! and landmark cuts (Helmert and Domshlak) are built on those. B^MV gets pattern databases of its own.

mod bits;
mod groups;
mod landmark_cut;
mod mutexes;
mod operators;
mod partitioning;
mod projection;
mod relaxation;
mod subtheories;

use actlang_lang::theory::{Boolean, Theory};

use landmark_cut::LandmarkCut;
use partitioning::PatternDatabases;
pub use subtheories::Subtheories;

const LANDMARK_SAMPLES: usize = 12;

pub trait Heuristic {
    /// Never more than the steps from `node` to a goal; nothing only if none can be reached.
    fn estimate(&mut self, node: &[u64]) -> Option<u32>;
}

/// Counts down the work that building a heuristic may take. Gives nothing when it is used up.
struct Work(usize);

impl Work {
    fn spend(&mut self, amount: usize) -> Option<()> {
        self.0 = self.0.checked_sub(amount)?;
        Some(())
    }
}

impl<A: Heuristic, B: Heuristic> Heuristic for (A, B) {
    fn estimate(&mut self, node: &[u64]) -> Option<u32> {
        Some(self.0.estimate(node)?.max(self.1.estimate(node)?))
    }
}

pub fn for_boolean(
    theory: &Theory,
    boolean: &Boolean,
    initial: &[&[u64]],
    samples: &[&[u64]],
) -> Option<Box<dyn Heuristic>> {
    let work = &mut Work(40_000_000);
    let relaxation = relaxation::Relaxation::new(theory, boolean, work)?;
    let mutexes = mutexes::Mutexes::new(&relaxation, initial, work)?;
    let operators = operators::operators(&relaxation, &mutexes, work)?;
    let mut databases = PatternDatabases::new(&relaxation, &mutexes, &operators, initial, samples);
    let mut cuts = LandmarkCut::new(&relaxation, &operators);
    // A landmark cut takes a thousand times as long as a look-up, so it must be clearly better.
    let some = samples.iter().step_by(samples.len().div_ceil(LANDMARK_SAMPLES).max(1));
    let pairs = some.filter_map(|sample| {
        databases.estimate(sample).map(|looked_up| (looked_up, cuts.estimate(sample).unwrap_or(2 * looked_up + 2)))
    });
    let (looked_up, cut) = pairs.fold((0, 0), |sums, pair| (sums.0 + pair.0, sums.1 + pair.1));
    Some(if 4 * cut > 5 * looked_up { Box::new((databases, cuts)) } else { Box::new(databases) })
}

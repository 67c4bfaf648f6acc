//! Lower bounds on the cost from a node to a goal.
//!
//! A space that can describe itself as a [`StripsTask`] gets pattern databases under saturated cost partitioning
//! (Seipp, Keller and Helmert) and landmark cuts (Helmert and Domshlak) from [`for_strips`]. One that has a small
//! abstraction of itself, which is a space again, can look its distances up in a [`DistanceTable`].

mod bits;
mod distance_table;
mod distances;
mod groups;
mod landmark_cut;
mod mutexes;
mod operators;
mod pattern_databases;
mod patterns;
mod projection;
mod strips;

pub use bits::Bits;
pub use distance_table::DistanceTable;
pub use strips::{Action, Effect, Literal, StripsTask};

use super::Cost;
use landmark_cut::LandmarkCut;
use mutexes::Mutexes;
use pattern_databases::PatternDatabases;

/// On how many samples the landmark cuts are compared with the pattern databases.
const LANDMARK_SAMPLES: usize = 12;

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

/// The greater of two estimates.
struct Maximum<A, B>(A, B);

impl<A: Heuristic, B: Heuristic> Heuristic for Maximum<A, B> {
    fn estimate(&mut self, node: &[u64]) -> Option<Cost> {
        Some(self.0.estimate(node)?.max(self.1.estimate(node)?))
    }
}

/// The heuristics that a task allows, before it is known which of them pay.
pub(super) struct Candidates {
    pub databases: PatternDatabases,
    pub cuts: LandmarkCut,
}

impl Candidates {
    pub fn new(task: &StripsTask, initial: &[&[u64]], samples: &[&[u64]], work: &mut Work) -> Option<Self> {
        let mutexes = Mutexes::new(task, initial, work)?;
        let operators = operators::operators(task, &mutexes, work)?;
        Some(Self {
            databases: PatternDatabases::new(task, &mutexes, &operators, initial, samples),
            cuts: LandmarkCut::new(task, &operators),
        })
    }

    /// A landmark cut takes a thousand times as long as a look-up, so it must be better by a quarter.
    fn are_cuts_worthwhile(&mut self, samples: &[&[u64]]) -> bool {
        let mut by_databases = 0;
        let mut by_cuts = 0;
        for sample in samples.iter().step_by(samples.len().div_ceil(LANDMARK_SAMPLES).max(1)) {
            let Some(looked_up) = self.databases.estimate(sample) else { continue };
            by_databases += looked_up;
            // A dead end that only the cuts see counts as a much better estimate.
            by_cuts += self.cuts.estimate(sample).unwrap_or(2 * looked_up + 2);
        }
        4 * by_cuts > 5 * by_databases
    }
}

/// For the nodes that can be reached from the `initial` ones, and tuned on the `samples` of those.
/// Gives nothing if the task is too large for `work`.
pub fn for_strips(
    task: &StripsTask,
    initial: &[&[u64]],
    samples: &[&[u64]],
    work: &mut Work,
) -> Option<Box<dyn Heuristic>> {
    let mut candidates = Candidates::new(task, initial, samples, work)?;
    Some(if candidates.are_cuts_worthwhile(samples) {
        Box::new(Maximum(candidates.databases, candidates.cuts))
    } else {
        Box::new(candidates.databases)
    })
}

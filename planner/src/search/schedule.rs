//! When each search for a cheapest path has its turn, and for how long.

use std::time::{Duration, Instant};

use super::Strategy;

/// The first turn lasts about as long as the blind search, at this time for a unit of its effort. Turns then grow.
const TIME_PER_EFFORT: Duration = Duration::from_nanos(100);
const SHORTEST_TURN: Duration = Duration::from_micros(50);
pub const LONGEST_TURN: Duration = Duration::from_millis(8);
/// The greedy search has so many turns before any heuristic for A* is built.
pub const GREEDY_HEAD_START: usize = 3;
/// A turn of A* is so many times as long as one of the search for a first path, and for a better one.
const RATIO_FOR_FIRST: u32 = 2;
const RATIO_FOR_BETTER: u32 = 12;
/// The symbolic search starts after so many rounds.
const ROUNDS_BEFORE_SYMBOLIC: usize = 2;
/// For so long it runs at full speed, however far behind A* it is.
const GRACE: Duration = Duration::from_millis(900);
/// After that its rests last one part in so many of the time so far.
const ELAPSED_PER_REST: u32 = 150;
const LONGEST_REST: Duration = Duration::from_millis(25);
/// A merged pattern may have an entry for so many bytes of the memory limit, as there are several.
const BYTES_PER_ENTRY: u64 = 80;

/// The building of merged patterns, which are unlike those built before.
struct Merge {
    round: usize,
    most_entries: usize,
}

const MERGES: [Merge; 7] = [
    Merge { round: 12, most_entries: 100_000 },
    Merge { round: 20, most_entries: 100_000 },
    Merge { round: 50, most_entries: 2_000_000 },
    Merge { round: 70, most_entries: 2_000_000 },
    Merge { round: 100, most_entries: 2_000_000 },
    Merge { round: 250, most_entries: 2_000_000 },
    Merge { round: 1_500, most_entries: 25_000_000 },
];

/// In each round A* has a turn, and then a search that may find a path sooner has a shorter one.
pub struct Schedule {
    strategy: Strategy,
    began: Instant,
    /// Counts from 1.
    round: usize,
    /// How long A* runs in this round.
    pub turn: Duration,
    /// The merges that are still to come.
    merges: &'static [Merge],
}

impl Schedule {
    pub fn new(strategy: Strategy) -> Self {
        let warm_up = TIME_PER_EFFORT * u32::try_from(strategy.warm_up).unwrap_or(u32::MAX);
        Self {
            strategy,
            began: Instant::now(),
            round: 1,
            turn: warm_up.clamp(SHORTEST_TURN, LONGEST_TURN),
            merges: &MERGES,
        }
    }

    pub fn next_round(&mut self) {
        self.round += 1;
        self.turn = (self.turn + self.turn / 2).min(LONGEST_TURN);
    }

    /// How long the greedy search or weighted A* runs in this round.
    pub fn satisficing_turn(&self, has_path: bool) -> Duration {
        match (has_path, self.strategy.is_any) {
            (true, _) => self.turn / RATIO_FOR_BETTER,
            (false, false) => self.turn / RATIO_FOR_FIRST,
            (false, true) => self.turn * RATIO_FOR_FIRST,
        }
    }

    pub fn starts_symbolic_search(&self) -> bool {
        self.round == ROUNDS_BEFORE_SYMBOLIC
    }

    /// If it is far behind A*. The later that is so, the less likely it is to catch up.
    pub fn rest_of_symbolic_search(&self) -> Duration {
        let elapsed = self.began.elapsed();
        if elapsed < GRACE { Duration::ZERO } else { (elapsed / ELAPSED_PER_REST).min(LONGEST_REST) }
    }

    /// The size of the merged patterns that are to be built in this round, if any.
    pub fn take_due_merge(&mut self) -> Option<usize> {
        let (merge, later) = self.merges.split_first().filter(|(merge, _)| merge.round == self.round)?;
        self.merges = later;
        Some(merge.most_entries.min((self.strategy.memory / BYTES_PER_ENTRY) as usize))
    }

    pub fn cancel_merges(&mut self) {
        self.merges = &[];
    }
}

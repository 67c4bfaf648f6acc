//! Gives a graph its heuristics, each when a search first wants it.

use std::rc::Rc;
use std::sync::Arc;
use std::time::Instant;

use super::heuristics::{Heuristic, StripsTask, Workshop, is_above};
use super::{Graph, Space};

/// On how many samples the landmark cuts are compared with the other heuristics.
const LANDMARK_SAMPLES: usize = 12;
const PATTERNS: &str = "pattern databases";

/// `None` is for what has not been asked for yet.
#[derive(Default)]
pub struct Guidance {
    relaxation: Option<Option<Arc<StripsTask>>>,
    workshop: Option<Option<Rc<Workshop>>>,
    merged_patterns: Vec<Vec<usize>>,
}

impl<S: Space> Graph<S> {
    pub(super) fn relaxation(&mut self) -> Option<Arc<StripsTask>> {
        if self.guidance.relaxation.is_none() {
            let start = Instant::now();
            let task = self.space().relaxation();
            if let Some(task) = &task {
                let counts = [("atoms", task.atoms as u64), ("actions", task.actions.len() as u64)];
                self.logbook.record("relaxation", start, &counts);
            }
            self.guidance.relaxation = Some(task.map(Arc::new));
        }
        self.guidance.relaxation.clone()?
    }

    /// The first call gives the graph the heuristic that is quickest to look up.
    pub(super) fn workshop(&mut self) -> Option<Rc<Workshop>> {
        if self.guidance.workshop.is_none() {
            let workshop = self.relaxation().map(|task| Rc::new(self.equip(task)));
            if workshop.is_none() {
                self.take_own_heuristic();
            }
            self.guidance.workshop = Some(workshop);
        }
        self.guidance.workshop.clone()?
    }

    fn equip(&mut self, task: Arc<StripsTask>) -> Workshop {
        let start = Instant::now();
        let workshop = Workshop::new(task, self.initial_nodes().map(|node| self.atoms(node).to_vec()).collect());
        match &workshop.invariants {
            Ok(invariants) => {
                self.logbook.record("mutexes", start, &[("groups", invariants.groups.atoms.len() as u64)])
            }
            Err(limit) => self.logbook.switch_off("mutexes", limit.clone()),
        }
        let start = Instant::now();
        match workshop.small_patterns(&self.samples()) {
            Ok(databases) => {
                self.logbook.record(PATTERNS, start, &[("entries", databases.entries() as u64)]);
                self.add_heuristic(Box::new(databases));
            }
            Err(limit) => self.logbook.switch_off(PATTERNS, limit),
        }
        workshop
    }

    fn take_own_heuristic(&mut self) {
        let start = Instant::now();
        let initial: Vec<_> = self.initial_nodes().map(|node| self.words(node)).collect();
        match self.space().heuristic(&initial) {
            Some(heuristic) => {
                self.logbook.record(PATTERNS, start, &[]);
                self.add_heuristic(heuristic);
            }
            None => self.logbook.switch_off("heuristics", "none fits this theory".to_owned()),
        }
    }

    /// Adds databases of up to `largest` entries, if they improve the estimates. Tells whether they do.
    pub(super) fn merge_patterns(&mut self, largest: usize) -> bool {
        let start = Instant::now();
        let samples = self.samples();
        let merged = self
            .workshop()
            .and_then(|workshop| workshop.merged_patterns(&samples, largest, &mut self.guidance.merged_patterns));
        let entries = merged.as_ref().map_or(0, |databases| databases.entries() as u64);
        self.logbook.record(
            "merged pattern databases",
            start,
            &[("patterns", self.guidance.merged_patterns.len() as u64), ("entries of the last", entries)],
        );
        let Some(mut merged) = merged else { return false };
        let is_better = samples.iter().any(|sample| is_above(merged.estimate(sample), self.lower_bound(sample)));
        if is_better {
            self.add_heuristic(Box::new(merged));
            self.drop_idle_heuristics(&samples);
        }
        is_better
    }

    /// The heuristic that is slow to work out, and its name.
    pub(super) fn dear_heuristic(&mut self) -> Option<(Box<dyn Heuristic>, &'static str)> {
        let workshop = self.workshop()?;
        Some(match workshop.task.is_concurrent {
            true => (Box::new(workshop.h_max()), "h-max"),
            false => (Box::new(workshop.landmark_cut()), "landmark cuts"),
        })
    }

    /// For a search that has no lower bound by which to compare heuristics as it runs. The dear one takes a thousand
    /// times as long as a look-up, so it must be better by a quarter.
    pub(super) fn choose_heuristics_by_samples(&mut self) {
        let start = Instant::now();
        let Some((mut dear, name)) = self.dear_heuristic() else { return };
        let samples = self.samples();
        let (mut by_cheap, mut by_dear) = (0, 0);
        for sample in samples.iter().step_by(samples.len().div_ceil(LANDMARK_SAMPLES).max(1)) {
            let Some(looked_up) = self.lower_bound(sample) else { continue };
            by_cheap += looked_up;
            // A dead end that only the dear one sees counts as a much better estimate.
            by_dear += dear.estimate(sample).unwrap_or(2 * looked_up + 2);
        }
        if 4 * by_dear > 5 * by_cheap {
            self.logbook.record(name, start, &[]);
            self.add_heuristic(dear);
        }
    }
}

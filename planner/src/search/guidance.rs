//! Gives a graph its heuristics, each when a search first wants it.

use std::rc::Rc;
use std::sync::Arc;
use std::time::Instant;

use super::heuristics::{Heuristic, HeuristicFactory, StripsTask, is_above};
use super::{Graph, Space};

/// On how many samples the landmark cuts are compared with the other heuristics.
const LANDMARK_SAMPLES: usize = 12;
const PATTERNS: &str = "pattern databases";

/// `None` is for what has not been asked for yet.
#[derive(Default)]
pub struct Guidance {
    relaxation: Option<Option<Arc<StripsTask>>>,
    factory: Option<Option<Rc<HeuristicFactory>>>,
    merged_patterns: Vec<Vec<usize>>,
}

impl<S: Space> Graph<S> {
    pub(super) fn relaxation(&mut self) -> Option<Arc<StripsTask>> {
        if self.guidance.relaxation.is_none() {
            let start = Instant::now();
            let task = self.space().relaxation();
            if let Some(task) = &task {
                let counts = [("atoms", task.atoms as u64), ("actions", task.actions.len() as u64)];
                self.statistics.record("relaxation", start, &counts);
            }
            self.guidance.relaxation = Some(task.map(Arc::new));
        }
        self.guidance.relaxation.clone()?
    }

    /// The first call gives the graph the heuristic that is quickest to look up.
    pub(super) fn factory(&mut self) -> Option<Rc<HeuristicFactory>> {
        if self.guidance.factory.is_none() {
            let factory = self.relaxation().map(|task| Rc::new(self.build_factory(task)));
            if factory.is_none() {
                self.take_own_heuristic();
            }
            self.guidance.factory = Some(factory);
        }
        self.guidance.factory.clone()?
    }

    fn build_factory(&mut self, task: Arc<StripsTask>) -> HeuristicFactory {
        let start = Instant::now();
        let factory = HeuristicFactory::new(task, self.initial_nodes().map(|node| self.atoms(node).to_vec()).collect());
        match &factory.invariants {
            Ok(invariants) => {
                self.statistics.record("mutexes", start, &[("groups", invariants.groups.atoms.len() as u64)])
            }
            Err(limit) => self.statistics.switch_off("mutexes", limit.clone()),
        }
        let start = Instant::now();
        match factory.small_patterns(&self.samples()) {
            Ok(databases) => {
                self.statistics.record(PATTERNS, start, &[("entries", databases.entries() as u64)]);
                self.add_heuristic(Box::new(databases));
            }
            Err(limit) => self.statistics.switch_off(PATTERNS, limit),
        }
        factory
    }

    fn take_own_heuristic(&mut self) {
        let start = Instant::now();
        let initial: Vec<_> = self.initial_nodes().map(|node| self.words(node)).collect();
        match self.space().heuristic(&initial) {
            Some(heuristic) => {
                self.statistics.record(PATTERNS, start, &[]);
                self.add_heuristic(heuristic);
            }
            None => self.statistics.switch_off("heuristics", "none fits this theory".to_owned()),
        }
    }

    /// Adds databases of up to `largest` entries, if they improve the estimates. Tells whether they do.
    pub(super) fn merge_patterns(&mut self, largest: usize) -> bool {
        let start = Instant::now();
        let samples = self.samples();
        let merged = self
            .factory()
            .and_then(|factory| factory.merged_patterns(&samples, largest, &mut self.guidance.merged_patterns));
        let entries = merged.as_ref().map_or(0, |databases| databases.entries() as u64);
        self.statistics.record(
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
    pub(super) fn expensive_heuristic(&mut self) -> Option<(Box<dyn Heuristic>, &'static str)> {
        let factory = self.factory()?;
        Some(match factory.task.is_concurrent {
            true => (Box::new(factory.h_max()), "h-max"),
            false => (Box::new(factory.landmark_cut()), "landmark cuts"),
        })
    }

    /// For a search that has no lower bound by which to compare heuristics as it runs. The expensive one takes a thousand
    /// times as long as a look-up, so it must be better by a quarter.
    pub(super) fn choose_heuristics_by_samples(&mut self) {
        let start = Instant::now();
        let Some((mut expensive, name)) = self.expensive_heuristic() else { return };
        let samples = self.samples();
        let (mut by_cheap, mut by_expensive) = (0, 0);
        for sample in samples.iter().step_by(samples.len().div_ceil(LANDMARK_SAMPLES).max(1)) {
            let Some(looked_up) = self.lower_bound(sample) else { continue };
            by_cheap += looked_up;
            // A dead end that only the expensive one sees counts as a much better estimate.
            by_expensive += expensive.estimate(sample).unwrap_or(2 * looked_up + 2);
        }
        if 4 * by_expensive > 5 * by_cheap {
            self.statistics.record(name, start, &[]);
            self.add_heuristic(expensive);
        }
    }
}

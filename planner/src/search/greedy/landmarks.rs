//! Landmarks: literals that hold at some time in every plan. They are found by passing sets of them along the
//! achievers of the delete relaxation (Zhu and Givan). The estimate counts those that a path has still to meet, or to
//! meet again.

use std::collections::VecDeque;

use itertools::Itertools;

use crate::search::heuristics::relaxed::{Fact, GOAL, RelaxedTask};
use crate::search::heuristics::{Bits, Literal, Work};

/// Past it, only the goals are landmarks.
const WORK: usize = 30_000_000;

#[derive(Default)]
pub struct Landmarks(Vec<Landmark>);

struct Landmark {
    literal: Literal,
    is_goal: bool,
    /// The landmarks that cannot first be met unless this one holds just before.
    needed_for: Vec<usize>,
}

impl Landmarks {
    pub fn new(task: &RelaxedTask, initial: &[u64]) -> Self {
        let goals = task.needs.of(task.given_by.of(GOAL)[0]);
        let labels = labels(task, initial, &mut Work(WORK));
        let facts = labels.as_ref().and_then(|labels| labels[GOAL as usize].as_deref()).unwrap_or(goals);
        let stored = facts.iter().filter_map(|&fact| Some((fact, task.literals[fact as usize]?))).collect_vec();
        let landmark = |&(fact, literal): &(Fact, Literal)| Landmark {
            literal,
            is_goal: goals.contains(&fact),
            needed_for: Vec::new(),
        };
        let mut landmarks = stored.iter().map(landmark).collect_vec();
        for (position, &(fact, _)) in stored.iter().enumerate().filter(|(_, (_, literal))| !literal.holds_in(initial)) {
            let is_without = |need: &Fact| {
                labels.as_ref().is_some_and(|labels| {
                    labels[*need as usize].as_ref().is_some_and(|label| label.binary_search(&fact).is_err())
                })
            };
            let first_needs = task
                .given_by
                .of(fact)
                .iter()
                .map(|&achiever| task.needs.of(achiever))
                .filter(|needs| needs.iter().all(is_without));
            for need in first_needs
                .map(<[Fact]>::to_vec)
                .reduce(|shared, needs| intersection(&shared, &needs))
                .into_iter()
                .flatten()
            {
                if let Ok(earlier) = stored.binary_search_by_key(&need, |&(fact, _)| fact) {
                    landmarks[earlier].needed_for.push(position);
                }
            }
        }
        Self(landmarks)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// And those that are met once the path, which has `met` some, has come to the node with these atoms.
    pub fn estimate(&self, atoms: &[u64], met: Option<&Bits>) -> (u32, Bits) {
        let mut met = met.cloned().unwrap_or_else(|| Bits::empty(self.len()));
        self.0.iter().positions(|landmark| landmark.literal.holds_in(atoms)).for_each(|position| met.insert(position));
        let is_open = |&(position, landmark): &(usize, &Landmark)| {
            !landmark.literal.holds_in(atoms)
                && (landmark.is_goal || !met.has(position) || landmark.needed_for.iter().any(|&later| !met.has(later)))
        };
        (self.0.iter().enumerate().filter(is_open).count() as u32, met)
    }
}

/// By fact, if it can be reached, the facts without which it cannot, in ascending order.
fn labels(task: &RelaxedTask, initial: &[u64], work: &mut Work) -> Option<Vec<Option<Vec<Fact>>>> {
    let mut labels: Vec<Option<Vec<Fact>>> = vec![None; task.facts()];
    let mut changed: VecDeque<_> = task.facts_in(initial).collect();
    changed.iter().for_each(|&fact| labels[fact as usize] = Some(vec![fact]));
    let mut is_waiting = labels.iter().map(Option::is_some).collect_vec();
    let mut union = Vec::new();
    while let Some(fact) = changed.pop_front() {
        is_waiting[fact as usize] = false;
        for &achiever in task.needed_by.of(fact) {
            let needs = task.needs.of(achiever);
            // It is looked at again when the last of them has its turn.
            if needs.iter().any(|&need| labels[need as usize].is_none() || is_waiting[need as usize]) {
                continue;
            }
            union.clear();
            needs.iter().for_each(|&need| union.extend(labels[need as usize].iter().flatten()));
            union.sort_unstable();
            union.dedup();
            work.spend(union.len() * (needs.len() + task.gives.of(achiever).len()))?;
            for &given in task.gives.of(achiever) {
                let has_changed = match &mut labels[given as usize] {
                    Some(label) => {
                        label.extract_if(.., |fact| *fact != given && union.binary_search(fact).is_err()).count() > 0
                    }
                    none => none.replace(union.iter().copied().merge([given]).dedup().collect()).is_none(),
                };
                if has_changed && !std::mem::replace(&mut is_waiting[given as usize], true) {
                    changed.push_back(given);
                }
            }
        }
    }
    Some(labels)
}

fn intersection(one: &[Fact], other: &[Fact]) -> Vec<Fact> {
    one.iter().copied().filter(|fact| other.contains(fact)).collect()
}

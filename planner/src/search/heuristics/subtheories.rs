//! Pattern databases for B^MV. A pattern is a set of fluents whose changes depend on no others;
//! the laws about those alone make a smaller theory, which is searched to its end.

use std::collections::{BTreeSet, VecDeque};

use actlang_lang::theory::{Constraint, Executability, FluentId, History, MultiValued, State, Stated, Theory};
use itertools::Itertools;

use super::{Heuristic, Work};
use crate::search::Space;
use crate::search::layout::Layout;
use crate::search::multivalued::MultiValuedSpace;
use crate::search::registry::Registry;

const LARGEST_DATABASE: usize = 45_000;
/// In successors.
const WORK_FOR_PATTERNS: usize = 1_500_000;

type Pattern = BTreeSet<FluentId>;

struct Database {
    /// The bits of a node that belong to the pattern.
    mask: Vec<u64>,
    registry: Registry,
    distances: Vec<Option<u32>>,
}

pub struct Subtheories {
    databases: Vec<Database>,
    masked: Vec<u64>,
}

fn fluents_of<'a>(constraints: impl IntoIterator<Item = &'a Constraint>) -> Pattern {
    let mut fluents = Pattern::new();
    constraints
        .into_iter()
        .for_each(|constraint| constraint.for_each_fluent(&mut |fluent, _| _ = fluents.insert(fluent)));
    fluents
}

impl Subtheories {
    pub fn new(theory: &Theory, multivalued: &MultiValued, layout: &Layout, initial: &[State]) -> Option<Self> {
        // With nothing but the state in a node, a subtheory's nodes are those of the theory with some bits cleared.
        if layout.depth > 0 {
            return None;
        }
        let laws = &multivalued.laws;
        let mut influences = vec![Pattern::new(); theory.fluents.len()];
        for (consequence, conditions) in laws
            .dynamic
            .iter()
            .map(|law| (&law.effect, &law.conditions))
            .chain(laws.statics.iter().map(|law| (&law.head, &law.conditions)))
        {
            let read = fluents_of(conditions.iter().chain([consequence]));
            consequence.released().into_iter().for_each(|fluent| influences[fluent.index()].extend(&read));
        }
        let closure = |goal: &Constraint| {
            let (mut pattern, mut pending) = (Pattern::new(), Vec::from_iter(fluents_of([goal])));
            while let Some(fluent) = pending.pop() {
                pending.extend(influences[fluent.index()].iter().filter(|_| !pattern.contains(&fluent)));
                pattern.insert(fluent);
            }
            pattern
        };
        let goals = multivalued.goals.iter().flat_map(|goal| goal.what.nested_conjuncts());
        let closures = goals.map(closure).unique().sorted_by_key(Pattern::len);

        let (mut databases, mut too_large, mut work) = (Vec::new(), Vec::<Pattern>::new(), Work(WORK_FOR_PATTERNS));
        let changes = |fluent: &FluentId| !influences[fluent.index()].is_empty();
        let changing = theory.fluent_ids().filter(changes).count();
        let mut growing: Option<(Pattern, Database)> = None;
        for own in closures {
            let joined = growing.iter().map(|(pattern, _)| pattern | &own).collect_vec();
            for (is_joined, pattern) in joined.into_iter().map(|pattern| (true, pattern)).chain([(false, own)]) {
                // A pattern with nearly all that changes is as hard as the theory itself.
                if 4 * pattern.iter().filter(|&fluent| changes(fluent)).count() > 3 * changing
                    || too_large.iter().any(|other| other.is_subset(&pattern))
                {
                    continue;
                }
                match Database::new(theory, multivalued, layout, &pattern, initial, &mut work) {
                    Some(database) => {
                        databases.extend(
                            growing.replace((pattern, database)).filter(|_| !is_joined).map(|(_, finished)| finished),
                        );
                        break;
                    }
                    None => too_large.push(pattern),
                }
            }
        }
        databases.extend(growing.map(|(_, database)| database));
        (!databases.is_empty()).then_some(Self { databases, masked: Vec::new() })
    }
}

impl Database {
    fn new(
        theory: &Theory,
        whole: &MultiValued,
        layout: &Layout,
        pattern: &Pattern,
        initial: &[State],
        work: &mut Work,
    ) -> Option<Self> {
        let is_inside = |constraint: &&Constraint| fluents_of([*constraint]).is_subset(pattern);
        let changes = |consequence: &Constraint| consequence.released().iter().any(|fluent| pattern.contains(fluent));
        let inside = |all: &[Stated<Constraint>]| {
            all.iter()
                .flat_map(|one| {
                    one.what
                        .nested_conjuncts()
                        .into_iter()
                        .filter(is_inside)
                        .map(|what| Stated { what: what.clone(), source: one.source })
                })
                .collect()
        };
        let mut part = MultiValued { goals: inside(&whole.goals), ..MultiValued::default() };
        part.laws.dynamic = whole.laws.dynamic.iter().filter(|law| changes(&law.effect)).cloned().collect();
        part.laws.statics = whole.laws.statics.iter().filter(|law| changes(&law.head)).cloned().collect();
        let acts = |action| part.laws.dynamic.iter().any(|law| law.action == action) || !part.laws.statics.is_empty();
        let relaxed = |law: &Executability<Constraint>| Executability {
            conditions: law.conditions.iter().filter(is_inside).cloned().collect(),
            ..*law
        };
        part.laws.executability = whole.laws.executability.iter().filter(|law| acts(law.action)).map(relaxed).collect();

        let mut space = MultiValuedSpace::new(theory, &part);
        let mut mask = vec![0; space.words()];
        layout
            .slots
            .iter()
            .filter(|slot| pattern.contains(&FluentId(slot.fluent as u32)))
            .for_each(|slot| slot.field.cover(&mut mask));
        let (mut registry, mut arrivals, mut node) = (Registry::new(mask.len()), Vec::new(), Vec::new());
        for state in initial {
            let packed = space
                .layout
                .pack(&mut node, state, History::NONE, 0, 0)
                .iter()
                .zip(&mask)
                .map(|(word, mask)| word & mask)
                .collect_vec();
            registry.insert(&packed);
        }
        let mut queue = VecDeque::new();
        for expanded in 0.. {
            if expanded as usize == registry.len() {
                break;
            }
            registry.get(expanded).clone_into(&mut node);
            queue.extend(space.is_goal(&node).then_some((expanded, 0)));
            let known = arrivals.len();
            space.successors(&node, &mut |_, successor| arrivals.push((registry.insert(successor), expanded)));
            work.spend(1 + arrivals.len() - known).filter(|()| registry.len() <= LARGEST_DATABASE)?;
        }
        arrivals.sort_unstable();
        let mut distances = vec![None; registry.len()];
        while let Some((state, distance)) = queue.pop_front() {
            if distances[state as usize].is_none() {
                distances[state as usize] = Some(distance);
                let own = arrivals[arrivals.partition_point(|&(to, _)| to < state)..]
                    .iter()
                    .take_while(|&&(to, _)| to == state);
                queue.extend(own.map(|&(_, from)| (from, distance + 1)));
            }
        }
        Some(Self { mask, registry, distances })
    }
}

impl Heuristic for Subtheories {
    fn estimate(&mut self, node: &[u64]) -> Option<u32> {
        self.databases.iter().try_fold(0, |best, database| {
            self.masked.clear();
            self.masked.extend(node.iter().zip(&database.mask).map(|(word, mask)| word & mask));
            Some(
                database
                    .registry
                    .find(&self.masked)
                    .map_or(Some(0), |state| database.distances[state as usize])?
                    .max(best),
            )
        })
    }
}

//! Pattern databases for B^MV. A pattern is a set of fluents whose changes depend on no others;
//! the laws about those alone make a smaller theory, which is searched to its end.

use std::collections::BTreeSet;

use actlang_lang::theories::transitions::{Constraint, Executability, FluentId, History, MultiValued, State, Stated};
use itertools::Itertools;

use super::MultiValuedSpace;
use crate::search::heuristics::{DistanceTable, Heuristic, Work};
use crate::search::{Cost, Space};

/// In nodes.
const LARGEST_DATABASE: usize = 45_000;
/// In successors.
const WORK_FOR_PATTERNS: usize = 1_500_000;

type Pattern = BTreeSet<FluentId>;

/// The estimate is the greatest distance in any of its databases.
pub struct Subtheories {
    databases: Vec<Database>,
    /// The node that is being estimated, as one database sees it.
    masked: Vec<u64>,
}

struct Database {
    pattern: Pattern,
    /// The bits of a node that belong to the pattern.
    mask: Vec<u64>,
    distances: DistanceTable,
}

impl Subtheories {
    /// Gives nothing if no pattern is small enough.
    pub fn new(space: &MultiValuedSpace, initial: &[State]) -> Option<Self> {
        // With nothing but the state in a node, a subtheory's nodes are those of the theory with some bits cleared.
        if space.layout.depth > 0 {
            return None;
        }
        let mut builder = Builder::new(space, initial);
        let goals = space.multivalued.goals.iter().flat_map(|goal| goal.what.nested_conjuncts());
        let patterns = goals.map(|goal| builder.pattern_for(goal)).unique().sorted_by_key(Pattern::len);
        // The last database takes in one pattern after another while it can, and then a new one begins.
        let mut databases: Vec<Database> = Vec::new();
        for pattern in patterns {
            if let Some(last) = databases.last_mut()
                && let Some(joined) = builder.database(&last.pattern | &pattern)
            {
                *last = joined;
            } else {
                databases.extend(builder.database(pattern));
            }
        }
        (!databases.is_empty()).then_some(Self { databases, masked: Vec::new() })
    }
}

impl Heuristic for Subtheories {
    fn estimate(&mut self, node: &[u64]) -> Option<Cost> {
        self.databases.iter_mut().try_fold(0, |best, database| {
            self.masked.clear();
            self.masked.extend(masked(node, &database.mask));
            Some(database.distances.estimate(&self.masked)?.max(best))
        })
    }
}

struct Builder<'a> {
    whole: &'a MultiValuedSpace<'a>,
    initial: &'a [State],
    /// By fluent, those that the laws which change it read. It is empty if there is no such law.
    influences: Vec<Pattern>,
    /// Patterns that have been tried in vain.
    too_large: Vec<Pattern>,
    work: Work,
}

impl<'a> Builder<'a> {
    fn new(whole: &'a MultiValuedSpace<'a>, initial: &'a [State]) -> Self {
        let laws = &whole.multivalued.laws;
        let dynamic = laws.dynamic.iter().map(|law| (&law.effect, &law.conditions));
        let statics = laws.statics.iter().map(|law| (&law.head, &law.conditions));
        let mut influences = vec![Pattern::new(); whole.theory.fluents.len()];
        for (consequence, conditions) in dynamic.chain(statics) {
            let read = fluents_of(conditions.iter().chain([consequence]));
            consequence.released().into_iter().for_each(|fluent| influences[fluent.index()].extend(&read));
        }
        Self { whole, initial, influences, too_large: Vec::new(), work: Work(WORK_FOR_PATTERNS) }
    }

    /// The fluents of `goal`, and all that influence them, directly or not.
    fn pattern_for(&self, goal: &Constraint) -> Pattern {
        let mut pattern = Pattern::new();
        let mut pending = Vec::from_iter(fluents_of([goal]));
        while let Some(fluent) = pending.pop() {
            if pattern.insert(fluent) {
                pending.extend(&self.influences[fluent.index()]);
            }
        }
        pattern
    }

    /// Whether it has over three quarters of the fluents that change, and so is about as hard as the theory itself.
    fn is_nearly_all(&self, pattern: &Pattern) -> bool {
        let changing = self.influences.iter().filter(|influences| !influences.is_empty()).count();
        let inside = pattern.iter().filter(|fluent| !self.influences[fluent.index()].is_empty()).count();
        4 * inside > 3 * changing
    }

    /// Gives nothing if the pattern is too large.
    fn database(&mut self, pattern: Pattern) -> Option<Database> {
        if self.is_nearly_all(&pattern) || self.too_large.iter().any(|tried| tried.is_subset(&pattern)) {
            return None;
        }
        let laws = subtheory(self.whole.multivalued, &pattern);
        let mut space = MultiValuedSpace::new(self.whole.theory, &laws, self.whole.costs);
        let mut mask = vec![0; space.words()];
        let slots = self.whole.layout.slots.iter().filter(|slot| pattern.contains(&FluentId(slot.fluent as u32)));
        slots.for_each(|slot| slot.field.cover(&mut mask));
        let start =
            |state: &State| masked(space.layout.pack(&mut Vec::new(), state, History::NONE, 0, 0), &mask).collect();
        let starts: Vec<Vec<u64>> = self.initial.iter().map(start).collect();
        let Some(distances) = DistanceTable::new(&mut space, &starts, LARGEST_DATABASE, &mut self.work) else {
            self.too_large.push(pattern);
            return None;
        };
        Some(Database { pattern, mask, distances })
    }
}

/// The laws that change `pattern`. Goals and conditions of executability that read other fluents are left out.
fn subtheory(whole: &MultiValued, pattern: &Pattern) -> MultiValued {
    let is_inside = |constraint: &&Constraint| fluents_of([*constraint]).is_subset(pattern);
    let changes = |consequence: &Constraint| consequence.released().iter().any(|fluent| pattern.contains(fluent));
    let mut part = MultiValued::default();
    for goal in &whole.goals {
        let conjuncts = goal.what.nested_conjuncts().into_iter().filter(is_inside);
        part.goals.extend(conjuncts.map(|conjunct| Stated { what: conjunct.clone(), source: goal.source }));
    }
    part.laws.dynamic = whole.laws.dynamic.iter().filter(|law| changes(&law.effect)).cloned().collect();
    part.laws.statics = whole.laws.statics.iter().filter(|law| changes(&law.head)).cloned().collect();
    let matters = |action| part.laws.dynamic.iter().any(|law| law.action == action) || !part.laws.statics.is_empty();
    let relaxed = |law: &Executability<Constraint>| Executability {
        conditions: law.conditions.iter().filter(is_inside).cloned().collect(),
        ..*law
    };
    part.laws.executability = whole.laws.executability.iter().filter(|law| matters(law.action)).map(relaxed).collect();
    part
}

fn fluents_of<'a>(constraints: impl IntoIterator<Item = &'a Constraint>) -> Pattern {
    let mut fluents = Pattern::new();
    for constraint in constraints {
        constraint.for_each_fluent(&mut |fluent, _| _ = fluents.insert(fluent));
    }
    fluents
}

fn masked(node: &[u64], mask: &[u64]) -> impl Iterator<Item = u64> {
    node.iter().zip(mask).map(|(word, mask)| word & mask)
}

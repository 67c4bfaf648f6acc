//! The sets and relations that a symbolic search works on, each as few diagrams of a moderate size.

use itertools::Itertools;

use super::diagrams::{Bdd, Diagrams, Relation};
use super::encoding::{Encoder, Layout, unchanged};
use crate::search::StepCost;
use crate::search::heuristics::{Invariants, StripsTask};

const WORK_FOR_ENCODING: u64 = 50_000_000;
const WORK_FOR_ONE_MERGE: u64 = 200_000;
/// In nodes. A larger one saves fewer images than it costs.
const LARGEST_MERGED: usize = 20_000;

pub struct SymbolicSystem {
    pub initial: Bdd,
    pub goal: Bdd,
    pub relations: Vec<(StepCost, Relation)>,
    /// All states that can be reached are in each of these.
    pub invariants: Vec<Bdd>,
}

impl SymbolicSystem {
    pub fn new(
        task: &StripsTask,
        invariants: &Invariants,
        initial: &[Vec<u64>],
        layout: &Layout,
        diagrams: &mut Diagrams,
    ) -> Result<Self, String> {
        let encode = |diagrams: &mut Diagrams| {
            let encoder = Encoder::new(task, invariants, layout, diagrams);
            let states = initial.iter().map(|atoms| encoder.state(atoms, diagrams)).collect_vec();
            let relations = task.actions.iter().map(|action| Some((action.cost, encoder.relation(action, diagrams)?)));
            let relations = relations.collect::<Option<_>>()?;
            let mut sets =
                (0..encoder.variables()).rev().map(|variable| encoder.mutexes_of(variable, diagrams)).collect_vec();
            let groups = &invariants.groups;
            let exhaustive = (0..groups.atoms.len())
                .filter(|&group| !groups.covers[0].contains(&group) && groups.is_exhaustive(group, task, initial));
            sets.extend(exhaustive.map(|group| encoder.one_of(&groups.atoms[group], diagrams)));
            Some(Self {
                initial: states.into_iter().fold(Bdd::FALSE, |any, state| diagrams.or(any, state)),
                goal: encoder.at_least(&task.goal, diagrams),
                relations,
                invariants: sets,
            })
        };
        let encoded = diagrams.attempt(WORK_FOR_ENCODING, encode).ok_or("the diagrams of the actions are too large")?;
        let mut system = encoded.ok_or("effects depend on ramifications")?;
        system.merge(diagrams);
        Ok(system)
    }

    fn merge(&mut self, diagrams: &mut Diagrams) {
        let useful = std::mem::take(&mut self.relations)
            .into_iter()
            .filter(|(_, relation)| relation.pairs != Bdd::FALSE && !relation.changes.is_empty());
        // Those that change the same bits unite without growing.
        let alike = useful.sorted_by(|one, other| (one.0, &one.1.changes).cmp(&(other.0, &other.1.changes)));
        for (cost, relations) in &alike.chunk_by(|&(cost, _)| cost) {
            let united =
                merged(relations.map(|(_, relation)| relation).collect(), diagrams, |relation| relation.pairs, union);
            self.relations.extend(united.into_iter().map(|relation| (cost, relation)));
        }
        self.relations.iter_mut().zip(0..).for_each(|((_, relation), number)| relation.number = number);
        self.invariants.retain(|&set| set != Bdd::TRUE);
        self.invariants = merged(
            std::mem::take(&mut self.invariants),
            diagrams,
            |&set| set,
            |&one, &other, diagrams| diagrams.and(one, other),
        );
    }

    pub fn constrained(&self, states: Bdd, diagrams: &mut Diagrams) -> Bdd {
        self.invariants.iter().fold(states, |states, &invariant| diagrams.and(states, invariant))
    }

    pub fn for_each_root(&mut self, visit: &mut dyn FnMut(&mut Bdd)) {
        let pairs = self.relations.iter_mut().map(|(_, relation)| &mut relation.pairs);
        [&mut self.initial, &mut self.goal].into_iter().chain(pairs).chain(&mut self.invariants).for_each(visit);
    }
}

/// Joins neighbours, round after round, while the results stay small.
fn merged<T>(
    mut parts: Vec<T>,
    diagrams: &mut Diagrams,
    diagram: fn(&T) -> Bdd,
    join: fn(&T, &T, &mut Diagrams) -> T,
) -> Vec<T> {
    let mut finished = Vec::new();
    while parts.len() > 1 {
        let mut round = std::mem::take(&mut parts).into_iter();
        while let Some(one) = round.next() {
            let Some(other) = round.next() else {
                parts.push(one);
                break;
            };
            let before = diagrams.work;
            let joined = diagrams.attempt(WORK_FOR_ONE_MERGE, |diagrams| join(&one, &other, diagrams));
            let is_small = |joined: &T| {
                diagrams.work - before < 1000 || diagrams.size(diagram(joined), LARGEST_MERGED) < LARGEST_MERGED
            };
            match joined.filter(is_small) {
                Some(joined) => parts.push(joined),
                None => finished.extend([one, other]),
            }
        }
    }
    finished.extend(parts);
    finished
}

fn union(one: &Relation, other: &Relation, diagrams: &mut Diagrams) -> Relation {
    let changes = |relation: &Relation, bit: usize| relation.changes.get(bit) == Some(&true);
    let bits = 0..one.changes.len().max(other.changes.len());
    let [left, right] = [(one, other), (other, one)].map(|(relation, other)| {
        let frame = unchanged(bits.clone().filter(|&bit| changes(other, bit) && !changes(relation, bit)), diagrams);
        diagrams.and(relation.pairs, frame)
    });
    Relation {
        pairs: diagrams.or(left, right),
        changes: bits.map(|bit| changes(one, bit) || changes(other, bit)).collect(),
        number: 0,
    }
}

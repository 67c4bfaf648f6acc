//! Pattern databases under saturated cost partitioning. Each database in turn takes what it needs of the operators'
//! costs and leaves the rest, so their distances may be added up. The estimate is the best sum among several orders.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::rc::Rc;
use std::sync::Arc;

use itertools::Itertools;

use super::distances::Distance;
use super::groups::Groups;
use super::operators::Operator;
use super::patterns::{PatternGenerator, Projections};
use super::projection::{Numbering, Projection};
use super::{Heuristic, Work};
use crate::search::Cost;

/// How many of the larger patterns get a turn at being first.
const MOST_ROTATIONS: usize = 8;
/// When partitionings are compared, seeing a dead end is as good as an estimate of so many of the dearest operator.
const WORTH_OF_A_DEAD_END: Cost = 255;

pub struct PatternDatabases {
    reader: SharedReader,
    partitionings: Vec<Partitioning>,
}

/// Several sets of databases estimate each node in turn, and only the first need read it.
pub type SharedReader = Rc<RefCell<GroupReader>>;

/// The values of the groups in the latest node.
pub struct GroupReader {
    groups: Arc<Groups>,
    node: Vec<u64>,
    values: Vec<u16>,
}

impl GroupReader {
    pub fn shared(groups: Arc<Groups>) -> SharedReader {
        Rc::new(RefCell::new(Self { groups, node: Vec::new(), values: Vec::new() }))
    }

    fn values_in(&mut self, node: &[u64]) -> &[u16] {
        if !self.node.iter().eq(node) {
            node.clone_into(&mut self.node);
            self.groups.read(node, &mut self.values);
        }
        &self.values
    }
}

impl PatternDatabases {
    pub(super) fn of(reader: SharedReader, partitionings: Vec<Partitioning>) -> Self {
        Self { reader, partitionings }
    }

    /// With small patterns. `samples` have the values of all groups.
    pub(super) fn new(
        reader: SharedReader,
        generator: &PatternGenerator,
        samples: &[Vec<u16>],
        work: &mut Work,
    ) -> Self {
        let operators = generator.operators;
        let mut candidates = Vec::new();
        for cover in &generator.groups.covers {
            let Projections { atomic, larger } = generator.projections(cover, work);
            candidates.push(Partitioning::new(atomic.iter().chain(&larger), operators));
            for first in 0..larger.len().min(MOST_ROTATIONS) {
                let order = larger[first..].iter().chain(&larger[..first]).chain(&atomic);
                candidates.push(Partitioning::new(order, operators));
            }
        }
        let dearest = operators.iter().map(|operator| operator.cost).fold(1, u32::max);
        Self::of(reader, diversify(candidates, samples, WORTH_OF_A_DEAD_END * Cost::from(dearest)))
    }

    /// In all its databases.
    pub fn entries(&self) -> usize {
        self.partitionings
            .iter()
            .flat_map(|partitioning| &partitioning.0)
            .map(|database| database.numbering.states)
            .sum()
    }
}

impl Heuristic for PatternDatabases {
    fn estimate(&mut self, node: &[u64]) -> Option<Cost> {
        let mut reader = self.reader.borrow_mut();
        let values = reader.values_in(node);
        self.partitionings.iter().try_fold(0, |best, partitioning| Some(partitioning.sum(values)?.max(best)))
    }
}

/// The databases of one order of the patterns.
pub struct Partitioning(pub Vec<Database>);

pub struct Database {
    numbering: Numbering,
    distances: Table,
}

enum Table {
    /// More of it stays in the processor's cache. The greatest byte is for a dead end.
    Narrow(Vec<u8>),
    Wide(Vec<Distance>),
}

impl Database {
    pub fn new(numbering: Numbering, distances: Vec<Distance>) -> Self {
        let byte = |distance: &Distance| {
            distance.finite().map_or(Some(u8::MAX), |cost| u8::try_from(cost).ok().filter(|&byte| byte < u8::MAX))
        };
        let bytes = distances.iter().map(byte).collect::<Option<_>>();
        Self { numbering, distances: bytes.map_or(Table::Wide(distances), Table::Narrow) }
    }

    #[inline]
    fn distance(&self, values: &[u16]) -> Option<Cost> {
        let state = self.numbering.state(values);
        match &self.distances {
            Table::Narrow(bytes) => (bytes[state] != u8::MAX).then_some(bytes[state].into()),
            Table::Wide(distances) => distances[state].finite(),
        }
    }
}

impl Partitioning {
    fn new<'a>(order: impl Iterator<Item = &'a Projection>, operators: &[Operator]) -> Self {
        let mut remaining = operators.iter().map(|operator| operator.cost).collect_vec();
        let saturated = order.map(|projection| (projection, projection.saturate(&mut remaining)));
        let useful = saturated.filter(|(_, distances)| distances.iter().any(|&distance| distance > Distance::ZERO));
        Self(useful.map(|(projection, distances)| Database::new(projection.numbering.clone(), distances)).collect())
    }

    /// `values` are those of all groups. Gives nothing for a dead end.
    #[inline]
    fn sum(&self, values: &[u16]) -> Option<Cost> {
        self.0.iter().map(|database| database.distance(values)).sum()
    }
}

/// Goes through the candidates from the best on average, and keeps those that are the best so far for some sample.
fn diversify(candidates: Vec<Partitioning>, samples: &[Vec<u16>], dead_end_score: Cost) -> Vec<Partitioning> {
    // Scores start at 1, so that the first candidate is kept even if it estimates 0 for all samples.
    let scored = candidates.into_iter().map(|candidate| {
        let score = |values: &Vec<u16>| candidate.sum(values).map_or(dead_end_score, |sum| sum + 1);
        (samples.iter().map(score).collect_vec(), candidate)
    });
    let mut best_scores = vec![0; samples.len()];
    let mut kept = Vec::new();
    for (scores, candidate) in scored.sorted_by_key(|(scores, _)| Reverse(scores.iter().sum::<Cost>())) {
        if scores.iter().zip(&best_scores).any(|(score, best)| score > best) {
            best_scores.iter_mut().zip(scores).for_each(|(best, score)| *best = score.max(*best));
            kept.push(candidate);
        }
    }
    kept
}

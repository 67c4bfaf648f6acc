//! Numbers for the values of points, so that a state is a short list.

use std::cell::Cell;

use actlang_lang::theories::functional::evaluate::{Evaluator, Interpretation, Point};
use actlang_lang::theories::functional::{FunctionId, LARGEST, Set, Theory, Value};
use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// For listing a range, or for testing values against it.
const RANGE_STEPS: u64 = 100_000;
const FEWEST_NEIGHBOURS: usize = 8;

pub type AtomId = u32;

/// An atom is a point of state 0 with a value.
#[derive(Default)]
pub struct Atoms(IndexSet<(Point, Value), FxBuildHasher>);

impl std::ops::Index<AtomId> for Atoms {
    type Output = (Point, Value);

    fn index(&self, atom: AtomId) -> &(Point, Value) {
        &self.0[atom as usize]
    }
}

impl Atoms {
    pub fn add(&mut self, point: Point, value: Value) -> AtomId {
        self.0.insert_full((point, value)).0 as AtomId
    }

    pub fn find(&self, point: Point, value: Value) -> Option<AtomId> {
        Some(self.0.get_index_of(&(point, value))? as AtomId)
    }

    /// In ascending order.
    pub fn add_all<'v>(&mut self, values: impl IntoIterator<Item = (&'v Point, &'v Value)>) -> Vec<AtomId> {
        values.into_iter().map(|(point, value)| self.add(point.clone(), value.clone())).sorted().collect()
    }

    pub fn iter(&self) -> impl Iterator<Item = &(Point, Value)> {
        self.0.iter()
    }

    pub fn interpretation(&self, atoms: &[AtomId]) -> Interpretation {
        atoms.iter().map(|&atom| self[atom].clone()).collect()
    }

    /// For each function, the most values that one of its points has here.
    pub fn most_values(&self) -> FxHashMap<FunctionId, usize> {
        let mut most = FxHashMap::default();
        for (point, count) in self.iter().map(|(point, _)| point).counts() {
            most.entry(point.function).and_modify(|most| *most = count.max(*most)).or_insert(count);
        }
        most
    }

    /// Adds the values of the range that are nearest to that of `atom`, on each side as many as its point has already.
    /// A point that counts its way through a range thus needs few new groundings.
    pub fn add_neighbours(&mut self, theory: &Theory, atom: AtomId) {
        let (point, value) = self[atom].clone();
        let count = self.iter().filter(|(other, _)| *other == point).count().max(FEWEST_NEIGHBOURS);
        let range = Set::Range(point.function);
        let steps = Cell::new(RANGE_STEPS);
        let mut evaluator = Evaluator::rigid(theory, &steps);
        let neighbours = if let Value::Integer(number) = value {
            let near = (number - count as i64).max(-LARGEST)..=(number + count as i64).min(LARGEST);
            near.map(Value::Integer).filter(|near| evaluator.contains(&range, near).unwrap_or(false)).collect_vec()
        } else {
            let members = evaluator.members(&range).unwrap_or_default();
            members.range(..&value).rev().take(count).chain(members.range(&value..).take(count)).cloned().collect()
        };
        self.0.extend(neighbours.into_iter().map(|neighbour| (point.clone(), neighbour)));
    }
}

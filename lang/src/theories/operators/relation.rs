//! A growing set of tuples of objects, with the indices that joins need.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Object;

#[derive(Default)]
pub struct Relation {
    pub tuples: IndexSet<Box<[Object]>, FxBuildHasher>,
    /// So many of the first tuples can be joined. The rest wait for their turn.
    pub admitted: usize,
    indices: Vec<Index>,
}

/// The admitted rows, by their objects at some positions.
struct Index {
    positions: Vec<usize>,
    rows: FxHashMap<Box<[Object]>, Vec<u32>>,
}

impl Relation {
    /// The number of the index on these positions. All must be asked for before a tuple is admitted.
    pub fn index_on(&mut self, positions: Vec<usize>) -> usize {
        self.indices.iter().position(|index| index.positions == positions).unwrap_or_else(|| {
            self.indices.push(Index { positions, rows: FxHashMap::default() });
            self.indices.len() - 1
        })
    }

    /// Whether it is new.
    pub fn insert(&mut self, tuple: &[Object]) -> bool {
        !self.tuples.contains(tuple) && self.tuples.insert(tuple.into())
    }

    /// Gives the row of the tuple that has waited longest.
    pub fn admit_next(&mut self) -> Option<usize> {
        let row = self.admitted;
        let tuple = self.tuples.get_index(row)?;
        for Index { positions, rows } in &mut self.indices {
            rows.entry(positions.iter().map(|&position| tuple[position]).collect()).or_default().push(row as u32);
        }
        self.admitted += 1;
        Some(row)
    }

    pub fn positions(&self, index: usize) -> &[usize] {
        &self.indices[index].positions
    }

    pub fn rows(&self, index: usize, key: &[Object]) -> &[u32] {
        self.indices[index].rows.get(key).map_or(&[], Vec::as_slice)
    }

    pub fn has_admitted(&self, tuple: &[Object]) -> bool {
        self.tuples.get_index_of(tuple).is_some_and(|row| row < self.admitted)
    }
}

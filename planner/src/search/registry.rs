//! Every node seen so far, numbered in the order of arrival.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

pub struct Registry {
    words: usize,
    nodes: Vec<u64>,
    table: HashTable<u32>,
}

impl Registry {
    pub fn new(words: usize) -> Self {
        Self { words, nodes: Vec::new(), table: HashTable::new() }
    }

    pub fn len(&self) -> usize {
        self.table.len()
    }

    pub fn get(&self, id: u32) -> &[u64] {
        &self.nodes[id as usize * self.words..][..self.words]
    }

    pub fn find(&self, node: &[u64]) -> Option<u32> {
        self.table.find(FxBuildHasher.hash_one(node), |&id| self.get(id) == node).copied()
    }

    /// Gives the node's number.
    pub fn insert(&mut self, node: &[u64]) -> u32 {
        let id = u32::try_from(self.len()).expect("memory ends before the numbers do");
        let stored = |&id: &u32| &self.nodes[id as usize * self.words..][..self.words];
        match self.table.entry(
            FxBuildHasher.hash_one(node),
            |id| stored(id) == node,
            |id| FxBuildHasher.hash_one(stored(id)),
        ) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(free) => {
                free.insert(id);
                self.nodes.extend_from_slice(node);
                id
            }
        }
    }
}

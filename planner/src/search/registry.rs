//! Every node seen so far, numbered in the order of arrival.

use std::hash::BuildHasher;
use std::num::NonZeroU32;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// It counts from 1, so that an `Option` of it takes no more room.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(NonZeroU32);

impl NodeId {
    #[inline]
    pub(super) fn at(index: usize) -> Self {
        Self(u32::try_from(index + 1).ok().and_then(NonZeroU32::new).expect("memory ends before the numbers do"))
    }

    /// Counts from 0.
    #[inline]
    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

pub struct Registry {
    words_per_node: usize,
    words: Vec<u64>,
    table: HashTable<NodeId>,
}

impl Registry {
    pub fn new(words_per_node: usize) -> Self {
        Self { words_per_node, words: Vec::new(), table: HashTable::new() }
    }

    pub fn len(&self) -> usize {
        self.table.len()
    }

    pub fn get(&self, id: NodeId) -> &[u64] {
        &self.words[id.index() * self.words_per_node..][..self.words_per_node]
    }

    pub fn find(&self, node: &[u64]) -> Option<NodeId> {
        self.table.find(FxBuildHasher.hash_one(node), |&id| self.get(id) == node).copied()
    }

    /// A node that is known keeps its number.
    pub fn insert(&mut self, node: &[u64]) -> NodeId {
        let hash = FxBuildHasher.hash_one(node);
        let stored = |id: &NodeId| &self.words[id.index() * self.words_per_node..][..self.words_per_node];
        // Nodes are a few words long, so a loop is quicker than the call that `==` makes.
        let is_same = |id: &NodeId| stored(id).iter().zip(node).all(|(known, word)| known == word);
        if let Some(&known) = self.table.find(hash, is_same) {
            return known;
        }
        let id = NodeId::at(self.table.len());
        self.table.insert_unique(hash, id, |id| FxBuildHasher.hash_one(stored(id)));
        self.words.extend_from_slice(node);
        id
    }
}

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
    /// With a part of each hash, so that growing need not read the nodes.
    table: HashTable<(NodeId, u32)>,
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
        self.find_by(hash(node), node)
    }

    #[inline]
    fn find_by(&self, hash: u32, node: &[u64]) -> Option<NodeId> {
        // Nodes are a few words long, so a loop is quicker than the call that `==` makes.
        let is_same = |&(id, known): &(NodeId, u32)| {
            known == hash && self.get(id).iter().zip(node).all(|(known, word)| known == word)
        };
        self.table.find(spread(hash), is_same).map(|&(id, _)| id)
    }

    /// A node that is known keeps its number.
    pub fn insert(&mut self, node: &[u64]) -> NodeId {
        let hash = hash(node);
        self.find_by(hash, node).unwrap_or_else(|| {
            let id = NodeId::at(self.table.len());
            self.table.insert_unique(spread(hash), (id, hash), |&(_, hash)| spread(hash));
            self.words.extend_from_slice(node);
            id
        })
    }
}

#[inline]
fn hash(node: &[u64]) -> u32 {
    FxBuildHasher.hash_one(node) as u32
}

/// The table reads both ends of a hash.
#[inline]
fn spread(hash: u32) -> u64 {
    u64::from(hash).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

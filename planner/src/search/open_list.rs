//! The nodes that wait to be expanded. Costs can be large and far apart, so its buckets are in a map, not an array.

use std::collections::{BTreeMap, VecDeque};

use super::Cost;
use super::registry::NodeId;

/// Which of the nodes with the same priority is expanded first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TieBreaking {
    /// It dives, and so gets to a goal sooner.
    LastInFirstOut,
    /// With steps of one cost and no heuristic, this makes A* a breadth-first search.
    FirstInFirstOut,
}

/// The smaller comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Priority {
    /// The cost so far plus the weighted estimate: *f* in the literature.
    pub total: Cost,
    /// *h* in the literature.
    pub estimate: Cost,
}

pub struct OpenList {
    pub tie_breaking: TieBreaking,
    /// None is empty.
    buckets: BTreeMap<Priority, VecDeque<NodeId>>,
}

impl OpenList {
    pub fn new(tie_breaking: TieBreaking) -> Self {
        Self { tie_breaking, buckets: BTreeMap::new() }
    }

    #[inline]
    pub fn push(&mut self, priority: Priority, node: NodeId) {
        self.buckets.entry(priority).or_default().push_back(node);
    }

    #[inline]
    pub fn pop(&mut self) -> Option<(Priority, NodeId)> {
        let mut bucket = self.buckets.first_entry()?;
        let priority = *bucket.key();
        let node = match self.tie_breaking {
            TieBreaking::LastInFirstOut => bucket.get_mut().pop_back(),
            TieBreaking::FirstInFirstOut => bucket.get_mut().pop_front(),
        };
        if bucket.get().is_empty() {
            bucket.remove();
        }
        Some((priority, node?))
    }

    pub fn lowest(&self) -> Option<Priority> {
        self.buckets.first_key_value().map(|(&priority, _)| priority)
    }
}

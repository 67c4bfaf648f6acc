//! The times that a formula speaks of.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Node, NodeId, Nodes, Slot};

impl Node {
    fn slot(&self) -> Option<Slot> {
        if let &(Self::Is(slot, _) | Self::Of(slot) | Self::Founded(slot, _)) = self { Some(slot) } else { None }
    }

    fn parts_mut(&mut self) -> Vec<&mut NodeId> {
        match self {
            Self::Is(..) | Self::Of(_) | Self::Founded(..) | Self::Since(_) | Self::Number(_) => Vec::new(),
            Self::IsInteger(only) | Self::Not(only) | Self::Abs(only) | Self::Reified(only) => vec![only],
            Self::Compare(_, left, right) | Self::Iff(left, right) | Self::Binary(_, left, right) => vec![left, right],
            Self::All(parts)
            | Self::Any(parts)
            | Self::ExactlyOne(parts)
            | Self::Sum(parts)
            | Self::AtLeast(_, parts) => parts.iter_mut().collect(),
        }
    }
}

impl Nodes {
    /// `formula` and all its parts, each once.
    fn descendants(&self, formula: NodeId) -> impl Iterator<Item = &Node> {
        let mut pending = vec![formula];
        let mut seen = FxHashSet::default();
        std::iter::from_fn(move || {
            let node = &self[pending.pop()?];
            pending.extend(node.clone().parts_mut().into_iter().map(|part| *part).filter(|&part| seen.insert(part)));
            Some(node)
        })
    }

    /// Like [`Self::slots`], with those in arithmetic too.
    pub fn all_slots(&self, formula: NodeId) -> impl Iterator<Item = Slot> {
        self.descendants(formula).filter_map(Node::slot)
    }

    /// How many states before the one at which it is read bear on `formula`.
    pub fn look_back(&self, formula: NodeId) -> u32 {
        let back = |node: &Node| match node {
            &Node::Since(states) => states,
            _ => node.slot().map_or(0, |slot| slot.time.min(0).unsigned_abs()),
        };
        self.descendants(formula).map(back).max().unwrap_or(0)
    }

    /// What `formula` says when it is read at `state`, as a formula that is read at state 0.
    pub fn at_state(&mut self, formula: NodeId, state: u32) -> NodeId {
        self.moved(formula, state, &mut FxHashMap::default())
    }

    fn moved(&mut self, formula: NodeId, state: u32, known: &mut FxHashMap<NodeId, NodeId>) -> NodeId {
        if let Some(&moved) = known.get(&formula) {
            return moved;
        }
        let mut node = self[formula].clone();
        match &mut node {
            &mut Node::Since(states) => return NodeId::of(state >= states),
            Node::Is(slot, _) | Node::Of(slot) | Node::Founded(slot, _) => slot.time = slot.at(state) as i32,
            node => node.parts_mut().into_iter().for_each(|part| *part = self.moved(*part, state, known)),
        }
        let moved = self.add(node);
        known.insert(formula, moved);
        moved
    }
}

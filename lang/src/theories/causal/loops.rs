//! The cycles of the positive dependency graph, which has an edge from the head of each law to each atom that the law
//! needs derived. Laws without such a cycle are tight.

use rustc_hash::FxHashMap;

use super::{Description, Head, Law};
use crate::base::graph::Graph;
use crate::theories::formulas::{NodeId, Nodes};

/// A constant, and the position of a value in its domain.
pub type ValueAtom = (usize, usize);

/// For each atom on a cycle, the number of its strongly connected component.
pub struct Loops(FxHashMap<ValueAtom, usize>);

impl Loops {
    pub(crate) fn of_edges(edges: impl Iterator<Item = (ValueAtom, ValueAtom)>) -> Self {
        let mut graph = Graph::new();
        edges.for_each(|(from, to)| graph.add_edge(from, to, ()));
        Self(graph.cyclic_parts())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn has(&self, atom: ValueAtom) -> bool {
        self.0.contains_key(&atom)
    }

    /// Whether each of the two depends on the other.
    pub(crate) fn join(&self, one: ValueAtom, other: ValueAtom) -> bool {
        self.0.get(&one).is_some_and(|component| self.0.get(&other) == Some(component))
    }
}

impl Law {
    pub(crate) fn head_atom(&self) -> Option<ValueAtom> {
        if let Head::Is(constant, value) = self.head { Some((constant, value)) } else { None }
    }

    /// From its head to each atom that stands under no negation in `part`.
    pub(crate) fn edges(&self, nodes: &Nodes, part: NodeId) -> Vec<(ValueAtom, ValueAtom)> {
        let Some(head) = self.head_atom() else { return Vec::new() };
        nodes.positive_atoms(part).into_iter().map(|(slot, value)| (head, (slot.variable, value))).collect()
    }
}

impl Description<'_> {
    pub fn loops(&self) -> Loops {
        Loops::of_edges(self.laws.iter().flat_map(|law| law.edges(&self.nodes, law.derived)))
    }
}

//! Which values of state 0 the laws decide, so that a planner has no choice in them.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::CausalTheory;
use crate::base::graph::Graph;
use crate::theories::causal::{Constant, Head, Kind, Law, LawKind};
use crate::theories::formulas::{Node, NodeId, Nodes};

impl CausalTheory {
    /// For each constant, whether the laws plainly give its value in state 0, once the simple fluents have theirs.
    pub fn determined_initially(&self) -> Vec<bool> {
        let laws = self.laws.iter().filter(|law| matches!(law.kind, LawKind::Rigid | LawKind::Static)).collect_vec();
        let needs_cause =
            |constant: &Constant| matches!(constant.kind, Kind::SdFluent | Kind::Rigid) && !constant.is_numeric();
        let mut is_determined = self.constants.iter().map(needs_cause).collect_vec();
        let defaults = laws.iter().filter(|law| own_head(&self.nodes, law).is_some()).filter_map(|law| law.head_atom());
        let with_several_defaults = defaults.unique().map(|(constant, _)| constant).duplicates();
        let on_cycles = if self.derives_conditions { unstratified(&self.nodes, &laws) } else { Vec::new() };
        with_several_defaults.chain(on_cycles).for_each(|constant| is_determined[constant] = false);
        let facts = laws.iter().filter(|law| law.body() == [NodeId::TRUE; 3]).filter_map(|law| law.constant());
        facts.for_each(|constant| is_determined[constant] = true);
        is_determined
    }
}

/// The conjunct by which it assumes its own head.
fn own_head(nodes: &Nodes, law: &Law) -> Option<NodeId> {
    let (constant, value) = law.head_atom()?;
    let is_head = |&part: &NodeId| matches!(nodes[part], Node::Is(slot, position) if (slot.variable, position) == (constant, value));
    nodes.conjuncts(&law.condition).iter().copied().find(is_head)
}

/// The constants on a cycle through something that is only assumed, other than the head of a default.
fn unstratified(nodes: &Nodes, laws: &[&Law]) -> Vec<usize> {
    let mut graph = Graph::new();
    let mut assumptions = Vec::new();
    for law in laws {
        let Head::Is(head, _) = law.head else { continue };
        let default = own_head(nodes, law);
        let conditions = nodes.conjuncts(&law.condition).iter().filter(|&&part| Some(part) != default);
        let assumed =
            conditions.flat_map(|&part| nodes.assumed_atoms(part, false)).chain(nodes.assumed_atoms(law.derived, true));
        // The falsity of a constant is mostly derived by a default, so it counts as an assumption too.
        let derived = nodes.positive_atoms(law.derived).into_iter().map(|(slot, value)| (slot, value == 0));
        for (slot, is_assumed) in derived.chain(assumed.map(|(slot, ..)| (slot, true))) {
            graph.add_edge(head, slot.variable, ());
            assumptions.extend(is_assumed.then_some((head, slot.variable)));
        }
    }
    let components = graph.cyclic_parts();
    let within = assumptions
        .iter()
        .filter_map(|(head, read)| components.get(head).filter(|&part| components.get(read) == Some(part)));
    let open: FxHashSet<_> = within.collect();
    components.iter().filter(|(_, part)| open.contains(part)).map(|(&constant, _)| constant).collect()
}

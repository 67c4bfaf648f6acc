//! Which laws are on a cycle of positive dependencies, and whether that cycle can support itself.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::CausalTheory;
use crate::base::cycles::Cycle;
use crate::base::graph::Graph;
use crate::base::source::StatementId;
use crate::ide::Paragraph;
use crate::theories::causal::{Law, ValueAtom};
use crate::theories::formulas::{Node, NodeId};

/// One cycle through a statement, which stands for all of its kind.
#[derive(Debug)]
pub struct LawCycle {
    /// From a head to what its law reads, and so on.
    text: String,
    /// Whether some law on it only assumes the next atom.
    can_support_itself: bool,
}

#[derive(Clone, Copy)]
struct Edge {
    head: ValueAtom,
    read: ValueAtom,
    source: StatementId,
    is_assumed: bool,
}

fn edges(theory: &CausalTheory, law: &Law) -> Vec<Edge> {
    let Some(head) = law.head_atom() else { return Vec::new() };
    let nodes = &theory.nodes;
    let edge = |read, is_assumed| Edge { head, read, source: law.source, is_assumed };
    let derived = law.edges(nodes, law.derived).into_iter().map(|(_, read)| edge(read, false));
    // To assume that a constant lacks one value is to assume that it has another.
    let assumed = [nodes.assumed_atoms(law.condition, false), nodes.assumed_atoms(law.derived, true)].concat();
    let assumed = assumed.into_iter().flat_map(|(slot, position, truth)| {
        let values =
            if truth { position..position + 1 } else { 0..theory.constants[slot.variable].domain.iter().count() };
        values.filter(move |&value| truth || value != position).map(move |value| (slot.variable, value))
    });
    let must_be_derived = |read: ValueAtom| {
        let is_it = |&part: &NodeId| matches!(nodes[part], Node::Is(slot, value) if (slot.variable, value) == read);
        nodes.conjuncts(&law.derived).iter().any(is_it)
    };
    // A default is meant to support itself, and says so.
    let assumed = assumed.filter(|&read| read != head && !must_be_derived(read));
    derived.chain(assumed.map(|read| edge(read, true))).collect()
}

/// For each statement, at most one cycle that can support itself and one that cannot.
pub fn cycles_of_statements(theory: &CausalTheory) -> FxHashMap<StatementId, Vec<LawCycle>> {
    let all = theory.laws.iter().flat_map(|law| edges(theory, law)).collect_vec();
    let derived = all.iter().copied().filter(|edge| !edge.is_assumed).collect_vec();
    let mut found = cycles_through(theory, &derived);
    let assumed = if derived.len() < all.len() { cycles_through(theory, &all) } else { Vec::new() };
    found.splice(0..0, assumed.into_iter().filter(|(_, cycle)| cycle.can_support_itself));
    found.into_iter().unique_by(|(source, cycle)| (*source, cycle.text.clone())).into_group_map().into_iter().collect()
}

/// A shortest cycle through the first edge of each statement that is on one.
fn cycles_through(theory: &CausalTheory, edges: &[Edge]) -> Vec<(StatementId, LawCycle)> {
    let mut graph = Graph::new();
    // An edge keeps its first label, and one law that only assumes is enough. A cycle of one atom shows least.
    let edges = edges.iter().sorted_by_key(|edge| (!edge.is_assumed, edge.head == edge.read)).collect_vec();
    edges.iter().for_each(|&&edge| graph.add_edge(edge.head, edge.read, edge));
    let components = graph.cyclic_parts();
    let is_on_cycle =
        |edge: &&Edge| components.get(&edge.head).is_some_and(|part| components.get(&edge.read) == Some(part));
    let cycle = |first: &Edge| {
        let back = graph.shortest_path(first.read, |atom| atom == first.head).into_iter().flatten().tuple_windows();
        let path = std::iter::once(*first).chain(back.filter_map(|(from, to)| graph.label(from, to))).collect_vec();
        let cycle = Cycle(path.iter().map(|edge| (edge.head, edge.source)).collect());
        let text = cycle.written("←", |&(constant, value)| theory.atom_text(constant, value));
        (first.source, LawCycle { text, can_support_itself: path.iter().any(|edge| edge.is_assumed) })
    };
    edges.into_iter().filter(is_on_cycle).unique_by(|edge| edge.source).map(cycle).collect()
}

impl LawCycle {
    pub fn paragraph(&self, theory: &CausalTheory) -> Paragraph {
        let verdict = match (self.can_support_itself, theory.derives_conditions) {
            (false, _) => "cannot support itself: what follows `if` must be derived first",
            (true, true) => "can support itself: a law on it only assumes an atom, by `ifcons` or a negation",
            (true, false) => {
                "can support itself: in C+ what follows `if` need only hold. In BC and BC+ it must be derived"
            }
        };
        Paragraph::Text(format!("This law is on the cycle {}, which {verdict}.", self.text))
    }
}

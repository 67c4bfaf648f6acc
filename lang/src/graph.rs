//! Cycles, to name them in messages.

use std::collections::{BTreeSet, VecDeque};
use std::hash::Hash;

use itertools::Itertools;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use petgraph::visit::EdgeRef;
use rustc_hash::FxHashMap;

use crate::program::StatementId;

const LONGEST_SHOWN: usize = 8;

/// Each node, with the statement of the edge that leaves it.
pub struct Cycle<N>(pub Vec<(N, StatementId)>);

impl<N> Cycle<N> {
    /// As in "`a` → `b` → `a`".
    pub fn written(&self, arrow: &str, name: impl Fn(&N) -> String) -> String {
        let names = self.0.iter().chain(&self.0[..1]).map(|(node, _)| format!("`{}`", name(node)));
        names
            .take(LONGEST_SHOWN)
            .chain((self.0.len() >= LONGEST_SHOWN).then(|| "…".to_owned()))
            .join(&format!(" {arrow} "))
    }

    /// Without repeats, that of the first edge first.
    pub fn statements(&self) -> Vec<StatementId> {
        self.0.iter().map(|&(_, source)| source).unique().collect()
    }
}

/// A shortest cycle through the first edge of each strongly connected part, but none that starts
/// in a statement that an earlier cycle has.
pub fn cycles<N: Copy + Eq + Hash>(edges: impl Iterator<Item = (N, N, StatementId)>) -> Vec<Cycle<N>> {
    let (mut graph, mut nodes) = (DiGraph::<N, StatementId>::new(), FxHashMap::default());
    for (from, to, source) in edges {
        let [from, to] = [from, to].map(|node| *nodes.entry(node).or_insert_with(|| graph.add_node(node)));
        graph.add_edge(from, to, source);
    }
    let mut component = vec![0; graph.node_count()];
    for (number, members) in kosaraju_scc(&graph).iter().enumerate() {
        members.iter().for_each(|node| component[node.index()] = number);
    }
    let (mut found, mut named, mut seen) = (Vec::new(), BTreeSet::new(), BTreeSet::new());
    for first in graph.edge_references() {
        let own = component[first.source().index()];
        if own != component[first.target().index()] || named.contains(first.weight()) || !seen.insert(own) {
            continue;
        }
        let (mut reached_by, mut queue) =
            (FxHashMap::from_iter([(first.target(), first)]), VecDeque::from([first.target()]));
        while let Some(node) = queue.pop_front().filter(|&node| node != first.source()) {
            for edge in graph.edges(node) {
                reached_by.entry(edge.target()).or_insert_with(|| {
                    queue.push_back(edge.target());
                    edge
                });
            }
        }
        let backwards = std::iter::successors(Some(reached_by[&first.source()]), |edge| {
            (*edge != first).then(|| reached_by[&edge.source()])
        });
        let mut cycle = Cycle(backwards.map(|edge| (graph[edge.source()], *edge.weight())).collect());
        cycle.0.reverse();
        named.extend(cycle.statements());
        found.push(cycle);
    }
    found
}

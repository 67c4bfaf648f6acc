//! Cycles, to name them in messages.

use std::collections::BTreeSet;
use std::hash::Hash;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::base::graph::Graph;
use crate::base::source::StatementId;

const LONGEST_SHOWN: usize = 8;

/// Each node, with the statement of the edge that leaves it.
pub struct Cycle<N>(pub Vec<(N, StatementId)>);

impl<N> Cycle<N> {
    /// A shortest one that starts with this edge of `graph`.
    pub fn through(graph: &Graph<N, StatementId>, (from, to, source): (N, N, StatementId)) -> Option<Self>
    where
        N: Copy + Eq + Hash,
    {
        let back = graph.shortest_path(to, |node| node == from)?.into_iter().tuple_windows();
        let back = back.filter_map(|(node, next)| Some((node, graph.label(node, next)?)));
        Some(Self(std::iter::once((from, source)).chain(back).collect()))
    }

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
    let mut graph = Graph::new();
    let edges = edges.collect_vec();
    edges.iter().for_each(|&(from, to, source)| graph.add_edge(from, to, source));
    let parts: FxHashMap<_, _> = graph.cyclic_parts();
    let mut found = Vec::new();
    let mut named = BTreeSet::new();
    let mut seen = BTreeSet::new();
    for (from, to, source) in edges {
        let part = parts.get(&from).filter(|&part| parts.get(&to) == Some(part));
        if named.contains(&source) || !part.is_some_and(|part| seen.insert(part)) {
            continue;
        }
        let Some(cycle) = Cycle::through(&graph, (from, to, source)) else { continue };
        named.extend(cycle.statements());
        found.push(cycle);
    }
    found
}

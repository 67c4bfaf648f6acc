//! `not-tight`

use std::collections::{BTreeSet, VecDeque};

use itertools::Itertools;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;
use rustc_hash::FxHashMap;

use super::Context;
use crate::diagnostic::{Code, Diagnostic};
use crate::program::StatementId;
use crate::theory::{Dialect, Literal};

const LONGEST_SHOWN: usize = 8;

pub fn check(context: &mut Context) {
    let Dialect::Boolean(theory) = &context.theory.dialect else { return };
    let mut graph = DiGraph::<Literal, StatementId>::new();
    let mut nodes = FxHashMap::default();
    for law in &theory.laws.statics {
        for &condition in &law.conditions {
            let [from, to] =
                [condition, law.head].map(|literal| *nodes.entry(literal).or_insert_with(|| graph.add_node(literal)));
            graph.add_edge(from, to, law.source);
        }
    }
    let mut component = vec![0; graph.node_count()];
    for (number, members) in kosaraju_scc(&graph).iter().enumerate() {
        members.iter().for_each(|node| component[node.index()] = number);
    }
    let mut named = BTreeSet::new();
    let mut seen_components = BTreeSet::new();
    for edge in graph.edge_references() {
        let own = component[edge.source().index()];
        if own != component[edge.target().index()] || named.contains(edge.weight()) || !seen_components.insert(own) {
            continue;
        }
        let path = shortest_path(&graph, edge.target(), edge.source());
        let sources: BTreeSet<_> =
            path.iter().map(|&(_, source)| source).filter(|source| source != edge.weight()).collect();
        let literals = [edge.source(), edge.target()].into_iter().chain(path.iter().map(|&(node, _)| node));
        let mut cycle = literals
            .take(LONGEST_SHOWN)
            .map(|node| format!("`{}`", context.theory.literal_name(graph[node])))
            .join(" → ");
        if path.len() + 2 > LONGEST_SHOWN {
            cycle += " → …";
        }
        let diagnostic = Diagnostic::new(
            Code::NotTight,
            context.program.head_span(*edge.weight()),
            format!("the static laws form a cycle: {cycle}"),
        )
        .help("a cycle never supports itself, so its literals hold only when something outside it causes one");
        let related = |diagnostic: Diagnostic, &source| {
            diagnostic.related(context.program.head_span(source), "part of the cycle")
        };
        context.report(sources.iter().fold(diagnostic, related));
        named.extend(sources.into_iter().chain([*edge.weight()]));
    }
}

/// The nodes after `from` on the way to `to`, each with the statement that leads to it.
fn shortest_path(
    graph: &DiGraph<Literal, StatementId>,
    from: NodeIndex,
    to: NodeIndex,
) -> Vec<(NodeIndex, StatementId)> {
    let (mut reached_by, mut queue) = (FxHashMap::default(), VecDeque::from([from]));
    while let Some(node) = queue.pop_front().filter(|&node| node != to) {
        for edge in graph.edges(node).filter(|edge| edge.target() != from) {
            reached_by.entry(edge.target()).or_insert_with(|| {
                queue.push_back(edge.target());
                edge
            });
        }
    }
    let backwards = std::iter::successors(reached_by.get(&to), |edge| reached_by.get(&edge.source()));
    let mut path: Vec<_> = backwards.map(|edge| (edge.target(), *edge.weight())).collect();
    path.reverse();
    path
}

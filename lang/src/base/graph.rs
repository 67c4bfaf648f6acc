//! A directed graph whose vertices are found by their values.

use std::hash::Hash;

use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

pub struct Graph<V, E> {
    graph: DiGraph<V, ()>,
    indices: FxHashMap<V, NodeIndex>,
    labels: FxHashMap<(V, V), E>,
}

impl<V: Copy + Eq + Hash, E: Copy> Graph<V, E> {
    pub fn new() -> Self {
        Self { graph: DiGraph::new(), indices: FxHashMap::default(), labels: FxHashMap::default() }
    }

    pub fn add_vertex(&mut self, vertex: V) -> NodeIndex {
        *self.indices.entry(vertex).or_insert_with(|| self.graph.add_node(vertex))
    }

    /// An edge keeps its first label.
    pub fn add_edge(&mut self, from: V, to: V, label: E) {
        if self.label(from, to).is_none() {
            self.labels.insert((from, to), label);
            let from = self.add_vertex(from);
            let to = self.add_vertex(to);
            self.graph.add_edge(from, to, ());
        }
    }

    pub fn label(&self, from: V, to: V) -> Option<E> {
        self.labels.get(&(from, to)).copied()
    }

    /// The strongly connected components, each after those that lead to it.
    pub fn components(&self) -> impl Iterator<Item = Vec<V>> {
        let components = petgraph::algo::kosaraju_scc(&self.graph).into_iter().rev();
        components.map(|indices| indices.into_iter().map(|index| self.graph[index]).collect())
    }

    pub fn cyclic_components(&self) -> impl Iterator<Item = Vec<V>> {
        self.components().filter(|part| part.len() > 1 || self.label(part[0], part[0]).is_some())
    }

    /// For each vertex on a cycle, the number of its component.
    pub fn cyclic_parts(&self) -> FxHashMap<V, usize> {
        let numbered = self.cyclic_components().enumerate();
        numbered.flat_map(|(number, part)| part.into_iter().map(move |vertex| (vertex, number))).collect()
    }

    /// With both its ends.
    pub fn shortest_path(&self, start: V, is_end: impl Fn(V) -> bool) -> Option<Vec<V>> {
        let (_, path) =
            petgraph::algo::astar(&self.graph, self.indices[&start], |index| is_end(self.graph[index]), |_| 1, |_| 0)?;
        Some(path.into_iter().map(|index| self.graph[index]).collect())
    }

    /// It starts and ends with `start`.
    pub fn shortest_cycle(&self, start: V) -> Option<Vec<V>> {
        Some([self.shortest_path(start, |last| self.label(last, start).is_some())?, vec![start]].concat())
    }

    pub fn reachable(&self, starts: impl Iterator<Item = V>) -> Vec<V> {
        let mut search = petgraph::visit::Dfs::empty(&self.graph);
        search.stack.extend(starts.map(|start| self.indices[&start]));
        std::iter::from_fn(|| search.next(&self.graph)).map(|index| self.graph[index]).collect()
    }
}

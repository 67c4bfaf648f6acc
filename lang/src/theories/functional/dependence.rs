//! What depends on what: the graph of section 2.

use super::walk::Node;
use super::{FunctionId, Set, SortId, Theory};
use crate::base::source::StatementId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Vertex {
    Sort(SortId),
    /// The sort that has a function's name.
    Extension(FunctionId),
    Definition(FunctionId),
    Function(FunctionId),
}

/// An edge leads to what depends on its start, and has a statement that makes it so.
pub type Graph = crate::base::graph::Graph<Vertex, StatementId>;

impl Theory {
    pub(crate) fn dependence_graph(&self) -> Graph {
        let mut graph = Graph::new();
        let depend = |graph: &mut Graph, dependent, node: Node, statement| {
            graph.add_vertex(dependent);
            for node in node.descendants() {
                let used = match node {
                    Node::Set(&Set::Sort(sort)) => Vertex::Sort(sort),
                    Node::Set(&Set::Extension(function)) => Vertex::Extension(function),
                    Node::Reference(reference) if dependent != Vertex::Function(reference.function) => {
                        Vertex::Function(reference.function)
                    }
                    _ => continue,
                };
                graph.add_edge(used, dependent, statement);
            }
        };
        for (id, sort) in self.sorts.iter().enumerate() {
            for (statement, part) in &sort.parts {
                depend(&mut graph, Vertex::Sort(SortId(id)), Node::Set(part), *statement);
            }
        }
        for (id, function) in self.function_ids().zip(&self.functions) {
            depend(&mut graph, Vertex::Definition(id), Node::Definition(function), function.statement);
            graph.add_edge(Vertex::Definition(id), Vertex::Function(id), function.statement);
            graph.add_edge(Vertex::Function(id), Vertex::Extension(id), function.statement);
        }
        for rule in &self.rules {
            if let Some(head) = rule.head.reference() {
                depend(&mut graph, Vertex::Function(head.function), Node::Rule(rule), rule.statement);
            }
        }
        graph
    }
}

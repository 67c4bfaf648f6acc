//! What depends on what: the graph of section 2, and the classes of functions and rules that solvers need.

use rustc_hash::{FxHashMap, FxHashSet};

use super::theory::{FunctionId, Head, Kind, Rule, Set, SortId, Theory, When};
use super::walk::Node;
use crate::program::StatementId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Vertex {
    Sort(SortId),
    /// The sort that has a function's name.
    Extension(FunctionId),
    Definition(FunctionId),
    Function(FunctionId),
}

/// An edge leads to what depends on its start, and has a statement that makes it so.
pub type Graph = super::graph::Graph<Vertex, StatementId>;

impl Theory {
    pub(super) fn dependence_graph(&self) -> Graph {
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

    /// The function that a rule gives values to.
    pub fn defined_by(&self, rule: &Rule) -> Option<FunctionId> {
        let function = rule.head.reference()?.function;
        let narrows = matches!(rule.head, Head::Choice(..)) && self.function(function).kind == Kind::Action;
        (!narrows).then_some(function)
    }

    /// A rule by which a later state decides an earlier one, or a static function. Without any, a
    /// trajectory can be built one state after another.
    pub fn backward_rule(&self) -> Option<&Rule> {
        self.rules.iter().find(|rule| {
            self.defined_by(rule).is_some_and(|function| match rule.when {
                When::Transition => rule.head.reference().is_some_and(|head| !head.is_primed),
                When::Always => self.function(function).kind == Kind::Static,
                _ => false,
            })
        })
    }

    /// The actions, and the functions that the actions of the same state decide.
    pub fn attributes(&self) -> FxHashSet<FunctionId> {
        let mut dependents = FxHashMap::<_, Vec<_>>::default();
        let rules = self.rules.iter().filter(|rule| rule.when != When::Transition);
        let by_rules = rules.filter_map(|rule| Some((self.defined_by(rule)?, Node::Rule(rule))));
        for (dependent, node) in by_rules.chain(self.function_ids().zip(self.functions.iter().map(Node::Definition))) {
            node.functions().for_each(|(used, _)| dependents.entry(used).or_default().push(dependent));
        }
        let mut pending: Vec<_> = self.function_ids().filter(|&id| self.function(id).kind == Kind::Action).collect();
        let mut found = FxHashSet::default();
        while let Some(function) = pending.pop() {
            found.insert(function);
            pending.extend(dependents.remove(&function).unwrap_or_default());
        }
        found
    }

    /// The functions whose first values a rule with `in` chooses, and the static ones that depend on a choice.
    pub fn chosen_functions(&self) -> FxHashSet<FunctionId> {
        let choices = self.rules.iter().filter(|rule| matches!(rule.head, Head::Choice(..)));
        let at_first = choices.filter(|rule| rule.when != When::Transition);
        let mut chosen: FxHashSet<_> = at_first.filter_map(|rule| self.defined_by(rule)).collect();
        for vertex in self.dependence_graph().reachable(chosen.iter().copied().map(Vertex::Function)) {
            if let Vertex::Function(function) = vertex
                && self.function(function).kind == Kind::Static
            {
                chosen.insert(function);
            }
        }
        chosen
    }
}

//! `not-tight`: a function's value depends positively on itself, within one state.

use itertools::Itertools;

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::graph::Graph;
use crate::base::wording::some_of;
use crate::theories::functional::walk::Node;
use crate::theories::functional::{FunctionId, Head, Literal, Relation, Rule, Set, Theory, Value};

/// Values are told apart where they are written out, so that `p :- not q` and `q :- not p` are no cycle.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Vertex<'a> {
    Rule(usize),
    Value(FunctionId, &'a Value),
    /// A head gives it a value that is not written out.
    Given(FunctionId),
    /// Any of its values is read.
    Read(FunctionId),
}

pub fn check(theory: &Theory) -> Vec<Diagnostic> {
    let mut graph = Graph::<Vertex, ()>::new();
    for (index, rule) in theory.rules.iter().enumerate() {
        let reads = reads(rule);
        let Some(function) = theory.defined_by(rule).filter(|_| !reads.is_empty()) else { continue };
        let value = if let Head::Value(_, term) = &rule.head { term.as_value() } else { None };
        let given = value.map_or(Vertex::Given(function), |value| Vertex::Value(function, value));
        graph.add_edge(Vertex::Rule(index), given, ());
        graph.add_edge(given, Vertex::Read(function), ());
        for read in reads {
            graph.add_edge(read, Vertex::Rule(index), ());
            if let Vertex::Value(function, _) = read {
                graph.add_edge(Vertex::Given(function), read, ());
            }
        }
    }
    let report = |part: Vec<Vertex>| {
        let indices =
            part.iter().filter_map(|vertex| if let Vertex::Rule(index) = vertex { Some(*index) } else { None });
        let heads = indices.sorted().filter_map(|index| theory.rules[index].head.reference()).collect_vec();
        let names = heads.iter().map(|head| theory.function(head.function).name.to_string()).unique().collect_vec();
        let verb = if names.len() == 1 { "depends positively on itself" } else { "depend positively on one another" };
        let message = format!("{} {verb}, so the program may not be tight", some_of(names.into_iter()));
        let diagnostic = Diagnostic::new(Code::NotTight, heads.first()?.span, message)
            .help("this is allowed: a value never supports itself, so something outside the cycle must start it");
        Some(heads[1..].iter().fold(diagnostic, |diagnostic, head| diagnostic.related(head.span, "also on the cycle")))
    };
    graph.cyclic_components().filter_map(report).collect()
}

/// The values that a rule needs in the state of its head.
fn reads(rule: &Rule) -> Vec<Vertex<'_>> {
    let Some(head) = rule.head.reference() else { return Vec::new() };
    // The references that are accounted for by the node around them.
    let mut reads = Vec::new();
    let mut settled = vec![head.span];
    for node in Node::Rule(rule).descendants() {
        match node {
            Node::Literal(Literal::Unknown(reference)) => settled.push(reference.span),
            Node::Set(Set::Difference(_, right)) => settled.extend(
                Node::Set(right)
                    .descendants()
                    .filter_map(|node| if let Node::Reference(reference) = node { Some(reference.span) } else { None }),
            ),
            Node::Literal(Literal::Compare(Relation::Equal, left, right)) => {
                if let Some((reference, value)) = left.as_reference().zip(right.as_value()) {
                    settled.push(reference.span);
                    reads.extend(
                        (reference.is_primed == head.is_primed).then_some(Vertex::Value(reference.function, value)),
                    );
                }
            }
            Node::Reference(reference)
                if reference.is_primed == head.is_primed && !settled.contains(&reference.span) =>
            {
                reads.push(Vertex::Read(reference.function));
            }
            _ => {}
        }
    }
    reads
}

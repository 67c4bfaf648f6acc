//! Orders the axioms so that a derived predicate is complete before its negation is read.

use itertools::Itertools;

use super::Reader;
use crate::base::cycles::Cycle;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::graph::Graph;
use crate::theories::operators::{Form, Role};

impl Reader<'_> {
    pub(super) fn stratify(&mut self) {
        let task = &mut self.task;
        let heads = task.axioms.iter().map(|axiom| axiom.effects[0].atom.predicate).collect_vec();
        let mut graph = Graph::new();
        let mut negations = Vec::new();
        for (axiom, &head) in task.axioms.iter().zip(&heads) {
            graph.add_vertex(head);
            for conjunct in &axiom.preconditions {
                conjunct.for_each_leaf(true, &mut |leaf, sign| {
                    if let Form::Atom(atom) = &leaf.form
                        && heads.contains(&atom.predicate)
                    {
                        graph.add_edge(atom.predicate, head, axiom.source);
                        negations.extend((!sign).then_some((atom.predicate, head, leaf.span)));
                    }
                });
            }
        }
        for (stratum, predicates) in graph.components().enumerate() {
            predicates.into_iter().for_each(|predicate| task.predicates[predicate].role = Role::Derived { stratum });
        }
        let stratum = |predicate: usize| match task.predicates[predicate].role {
            Role::Derived { stratum } => stratum,
            _ => 0,
        };
        let recursive = negations.into_iter().filter(|&(read, head, _)| stratum(read) == stratum(head));
        for (read, head, span) in recursive.unique_by(|&(_, head, _)| stratum(head)) {
            let path = graph.shortest_path(head, |predicate| predicate == read).unwrap_or_default();
            let cycle = Cycle(path.into_iter().map(|predicate| (predicate, self.statement)).collect());
            let path = cycle.written("→", |&predicate| task.predicates[predicate].name.to_string());
            let message = format!("`{}` depends on itself through this negation: {path}", task.predicates[head].name);
            self.diagnostics.push(Diagnostic::new(Code::NotStratified, span, message));
        }
        task.axioms.sort_by_key(|axiom| stratum(axiom.effects[0].atom.predicate));
    }
}

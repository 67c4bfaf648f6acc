//! `not-well-founded`

use rustc_hash::FxHashSet;

use super::Context;
use crate::base::cycles::Cycle;
use crate::base::diagnostic::Code;
use crate::base::graph::Graph;
use crate::base::source::StatementId;
use crate::theories::transitions::{Dialect, Literal};

/// Only the laws for defined fluents matter: a state gives the inertial ones their values, whatever derives them too.
pub fn check(context: &mut Context) {
    let theory = context.theory;
    let Dialect::Boolean(boolean) = &theory.dialect else { return };
    let definitions = boolean.laws.statics.iter().filter(|law| theory.is_defined(law.head));
    let dependencies = definitions.flat_map(|law| {
        let defined = law.conditions.iter().filter(|&&condition| theory.is_defined(condition));
        defined.map(move |&condition| (law.head, condition, law.source))
    });
    let negative: Vec<_> = dependencies.clone().filter(|(_, condition, _)| !condition.value()).collect();
    if negative.is_empty() {
        return;
    }
    // From a fluent to its conditions, and from a negated fluent to that fluent.
    let mut graph = Graph::<Literal, StatementId>::new();
    dependencies.for_each(|(head, condition, source)| graph.add_edge(head, condition, source));
    negative.iter().for_each(|&(_, negated, source)| graph.add_edge(negated, negated.complement(), source));
    let parts = graph.cyclic_parts();

    let mut named = FxHashSet::default();
    let mut seen = FxHashSet::default();
    for edge @ (head, negated, source) in negative {
        let part = parts.get(&head).filter(|&part| parts.get(&negated) == Some(part));
        if named.contains(&source) || !part.is_some_and(|part| seen.insert(part)) {
            continue;
        }
        let Some(mut cycle) = Cycle::through(&graph, edge) else { continue };
        let written = cycle.written("→", |&literal| theory.literal_name(literal));
        // The step from a negation to its fluent is no law.
        cycle.0.retain(|(literal, _)| literal.value());
        named.extend(cycle.statements());
        let message = format!(
            "the defined fluent `{}` depends on itself through a negation: {written}",
            theory.literal_name(head)
        );
        let diagnostic = context.on_cycle(Code::NotWellFounded, &cycle, message);
        context.report(diagnostic.help(
            "the inertial fluents may then leave it both values, of which a plan takes whichever suits it, or neither",
        ));
    }
}

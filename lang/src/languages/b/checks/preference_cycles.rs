//! `preference-cycle`

use std::hash::Hash;

use itertools::Itertools;

use super::Context;
use crate::base::cycles::cycles;
use crate::base::diagnostic::Code;
use crate::base::source::StatementId;
use crate::theories::transitions::{Dialect, Preference};

pub fn check(context: &mut Context) {
    let theory = context.theory;
    if let Dialect::Boolean(boolean) = &theory.dialect {
        conditional(context, &boolean.preferences.actions, |&action| theory.action_name(action));
        conditional(context, &boolean.preferences.finals, |formula| theory.formula_text(formula));
    }
    let facts = context.grounding.default_theory.facts.iter().filter(|fact| fact.what.value);
    let edges = facts.filter_map(|fact| match theory.terms.view(fact.what.atom)? {
        ("prefer", &[better, worse]) => Some((better, worse, fact.source)),
        _ => None,
    });
    report(context, edges, |&name| theory.terms.brief(name));
}

/// Preferences are surely in force together only where the conditions of one imply those of the others.
fn conditional<T: Eq + Hash>(context: &mut Context, all: &[Preference<T>], name: impl Fn(&T) -> String) {
    for conditions in all.iter().map(|preference| &preference.conditions).unique() {
        let in_force = all
            .iter()
            .filter(|preference| preference.conditions.iter().all(|condition| conditions.contains(condition)));
        report(
            context,
            in_force.map(|preference| (&preference.better, &preference.worse, preference.source)),
            |node| name(node),
        );
    }
}

fn report<N: Copy + Eq + Hash>(
    context: &mut Context,
    edges: impl DoubleEndedIterator<Item = (N, N, StatementId)>,
    name: impl Fn(&N) -> String,
) {
    // Backwards, so that the diagnostic stands at the statement that closes the cycle.
    for cycle in cycles(edges.rev()) {
        let diagnostic = context.on_cycle(
            Code::PreferenceCycle,
            &cycle,
            format!("the preferences form a cycle: {}", cycle.written("over", &name)),
        );
        context.report(diagnostic);
    }
}

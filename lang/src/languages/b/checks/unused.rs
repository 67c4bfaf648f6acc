//! `unused-fluent`

use super::Context;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::languages::b::vocabulary::LAW_PREDICATES;
use crate::theories::transitions::{Dialect, FluentId, Theory};

pub fn check(context: &mut Context) {
    let theory = context.theory;
    // A law that was dropped may have been the one that used a fluent.
    let has_dropped = context.grounding.instances.values().any(|instances| instances.total == instances.dropped);
    if has_dropped || LAW_PREDICATES.iter().any(|predicate| context.doubt.may_lack_any(predicate.law)) {
        return;
    }
    let fluents = theory.fluents.iter().zip(used_fluents(theory));
    for (span, declared) in context.by_declaration(fluents, |(fluent, _)| (fluent.source, fluent.term)) {
        let name = theory.terms.signature(declared[0].0.term).unwrap_or_default().0;
        // Giving it an initial value would not make it used.
        let is_about_it =
            |reported: &Diagnostic| reported.span == Some(span) && reported.code != Code::InitialIncomplete;
        let is_explained = context.doubt.was_intended(name) || context.diagnostics.iter().any(is_about_it);
        if !is_explained && declared.iter().all(|&(_, is_used)| !is_used) {
            let message = format!("no law or goal mentions `{}`", context.program.text(span));
            context.report(Diagnostic::new(Code::UnusedFluent, span, message));
        }
    }
}

/// For each fluent, whether a law, a goal, a query or a preference mentions it.
fn used_fluents(theory: &Theory) -> Vec<bool> {
    let mut is_used = vec![false; theory.fluents.len()];
    let mut mark = |fluent: FluentId| is_used[fluent.index()] = true;
    match &theory.dialect {
        Dialect::Boolean(boolean) => {
            for (_, literal) in boolean.laws.parts() {
                mark(literal.fluent());
            }
            let preferences = &boolean.preferences;
            let of_actions = preferences.actions.iter().flat_map(|preference| &preference.conditions);
            let of_finals = preferences.finals.iter().flat_map(|preference| &preference.conditions);
            for condition in of_actions.chain(of_finals) {
                mark(condition.fluent());
            }
            let goals = boolean.goals.iter().map(|goal| &goal.what);
            let queries = boolean.queries.iter().map(|query| &query.what.formula);
            let ranked = preferences.finals.iter().flat_map(|preference| [&preference.better, &preference.worse]);
            for formula in goals.chain(queries).chain(ranked) {
                formula.for_each_atom(&mut |literal| mark(literal.fluent()));
            }
        }
        Dialect::MultiValued(multivalued) => {
            for (_, constraint) in multivalued.constraints() {
                constraint.for_each_fluent(&mut |fluent, _| mark(fluent));
            }
        }
    }
    is_used
}

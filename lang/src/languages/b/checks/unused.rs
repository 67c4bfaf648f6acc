//! `unused-fluent`

use super::Context;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::languages::b::vocabulary::LAW_PREDICATES;
use crate::theories::transitions::Dialect;

pub fn check(context: &mut Context) {
    let theory = context.theory;
    let mut is_used = vec![false; theory.fluents.len()];
    match &theory.dialect {
        Dialect::Boolean(boolean) => {
            boolean.laws.parts().for_each(|(_, literal)| is_used[literal.fluent().index()] = true);
            let preferences = &boolean.preferences;
            let conditions = preferences
                .actions
                .iter()
                .flat_map(|preference| &preference.conditions)
                .chain(preferences.finals.iter().flat_map(|preference| &preference.conditions));
            conditions.for_each(|literal| is_used[literal.fluent().index()] = true);
            let formulas = boolean
                .goals
                .iter()
                .map(|goal| &goal.what)
                .chain(boolean.queries.iter().map(|query| &query.what.formula));
            formulas
                .chain(preferences.finals.iter().flat_map(|preference| [&preference.better, &preference.worse]))
                .for_each(|formula| formula.for_each_atom(&mut |literal| is_used[literal.fluent().index()] = true));
        }
        Dialect::MultiValued(multivalued) => {
            multivalued.constraints().for_each(|(_, constraint)| {
                constraint.for_each_fluent(&mut |fluent, _| is_used[fluent.index()] = true)
            });
        }
    }
    // A law that was dropped may have been the one that used a fluent.
    let has_dropped = context.grounding.instances.values().any(|instances| instances.total == instances.dropped);
    if has_dropped || LAW_PREDICATES.iter().any(|predicate| context.doubt.may_lack_any(predicate.law)) {
        return;
    }
    let fluents = theory.fluents.iter().zip(is_used);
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

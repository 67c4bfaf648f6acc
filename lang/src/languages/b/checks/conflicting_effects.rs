//! `conflicting-effects`

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Context;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::theories::transitions::{Dialect, Expression, FluentId, Laws};

pub fn check(context: &mut Context) {
    match &context.theory.dialect {
        Dialect::Boolean(theory) => {
            compare(context, &theory.laws, |effect| Some((effect.fluent(), effect.value().into())))
        }
        Dialect::MultiValued(theory) => compare(context, &theory.laws, |effect| match effect.as_assignment()? {
            (fluent, &Expression::Constant(value)) => Some((fluent, value)),
            _ => None,
        }),
    }
}

/// Only laws with the same conditions are compared: other conditions may never hold together.
fn compare<C: Eq + Hash>(context: &mut Context, laws: &Laws<C>, assignment: impl Fn(&C) -> Option<(FluentId, i64)>) {
    let mut assigned = FxHashMap::default();
    let mut reported = FxHashSet::default();
    for law in laws.dynamic.iter().filter(|law| context.grounding.has_executability[law.action.index()]) {
        let Some((fluent, value)) = assignment(&law.effect) else { continue };
        let &mut (first_value, first) =
            assigned.entry((law.action, fluent, &law.conditions)).or_insert((value, law.source));
        if first_value != value && reported.insert(law.source) {
            let action = context.theory.action_name(law.action);
            let fluent = context.theory.fluent_name(fluent);
            let message = format!("`{action}` gives `{fluent}` two values at once");
            let diagnostic = Diagnostic::new(Code::ConflictingEffects, context.program.head_span(law.source), message)
                .label("so the action cannot be done when this law applies");
            context.report(match first == law.source {
                true => diagnostic,
                false => diagnostic.related(context.program.head_span(first), "the other value comes from here"),
            });
        }
    }
}

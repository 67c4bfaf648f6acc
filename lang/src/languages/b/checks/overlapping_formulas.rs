//! `overlapping-formulas`

use std::ops::ControlFlow;

use itertools::Itertools;

use super::Context;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::theories::transitions::{Closure, Dialect, Formula, Literal};

/// Each assignment to the fluents of the two formulas is tried.
const MOST_FLUENTS: usize = 12;
const ALLOWANCE: u64 = 2_000_000;

pub fn check(context: &mut Context) {
    let theory = context.theory;
    let Dialect::Boolean(boolean) = &theory.dialect else { return };
    if boolean.preferences.finals.is_empty() {
        return;
    }
    let mut closure = Closure::new(&theory.fluents, boolean.laws.statics.iter());
    closure.allowance = ALLOWANCE;
    for preference in boolean.preferences.finals.iter().filter(|preference| preference.better != preference.worse) {
        let both = Formula::All(vec![preference.better.clone(), preference.worse.clone()]);
        let mut fluents = std::collections::BTreeSet::new();
        both.for_each_atom(&mut |literal| _ = fluents.insert(literal.fluent()));
        if fluents.len() > MOST_FLUENTS {
            continue;
        }
        let assignments = fluents
            .iter()
            .map(|&fluent| [true, false].map(|value| Literal::new(fluent, value)))
            .multi_cartesian_product();
        let mut is_in_state = |literals: &Vec<Literal>| {
            let mut is_found = false;
            let _ = closure.initial_states(literals.iter().chain(&preference.conditions).copied(), &mut |_| {
                is_found = true;
                ControlFlow::Break(())
            });
            is_found
        };
        if let Some(literals) =
            assignments.filter(|literals| both.satisfied(&|literal| literals.contains(literal))).find(&mut is_in_state)
        {
            let example = literals.iter().map(|&literal| format!("`{}`", theory.literal_name(literal))).join(", ");
            let diagnostic = Diagnostic::new(
                Code::OverlappingFormulas,
                context.program.head_span(preference.source),
                "both formulas can hold in one state",
            );
            context.report(
                diagnostic
                    .label(format!("as with {example}"))
                    .help("add the negation of the better formula to the worse one"),
            );
        }
    }
}

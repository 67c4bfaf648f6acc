//! The costs of the actions, for bounds on their sum and for minimising it.

use super::writer::{Part, Writer};
use crate::targets::costs::costs_to_minimise;
use crate::targets::encoding::Refusal;
use crate::theories::transitions::{Dialect, Theory};

/// Defines `cost(A,C)`.
pub fn declare(out: &mut Writer, theory: &Theory) {
    for (action, name) in theory.actions.iter().zip(&out.names.actions) {
        if let Some(cost) = action.stated_cost.filter(|cost| out.begin(cost.source)) {
            out.fact(format!("action_cost({name},{})", cost.what));
        }
    }
    out.section(
        Part::Initial,
        "An action costs 1 unless stated.",
        &["cost(A,C) :- action_cost(A,C).", "cost(A,1) :- action(A), not action_cost(A,_)."],
    );
}

/// Makes the cheapest plans the optimal answer sets.
pub fn minimise(out: &mut Writer, theory: &Theory) -> Result<(), Refusal> {
    costs_to_minimise(theory)?;
    out.minimises_cost = true;
    let is_declared = matches!(&theory.dialect, Dialect::MultiValued(laws) if !laws.cost_bounds.is_empty());
    if !is_declared {
        declare(out, theory);
    }
    Ok(())
}

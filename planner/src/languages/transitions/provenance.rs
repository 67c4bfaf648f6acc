//! Which statements a step of a plan rests on.

use actlang_lang::StatementId;
use actlang_lang::theories::transitions::{Dialect, FluentId, Laws, Literal, Theory, Trajectory};
use itertools::Itertools;

/// The laws that allow the action of `step` (from 0), those of its effects, and the static laws
/// and defaults that bear on what it changes.
pub fn laws_of_step(theory: &Theory, plan: &Trajectory, step: usize) -> Vec<StatementId> {
    let changed = |fluent: FluentId| plan.states[step][fluent.index()] != plan.states[step + 1][fluent.index()];
    match &theory.dialect {
        Dialect::Boolean(boolean) => {
            let holds = |state, literal: &_| plan.literal_holds(state, *literal);
            let restored = theory.fluent_ids().zip(&theory.fluents).filter_map(|(id, fluent)| {
                let default = fluent.default.filter(|_| changed(id))?;
                plan.literal_holds(step + 1, Literal::new(id, default.what)).then_some(default.source)
            });
            let laws = applied(theory, &boolean.laws, plan, step, holds, |head| changed(head.fluent()));
            laws.into_iter().chain(restored.unique()).collect()
        }
        Dialect::MultiValued(multivalued) => {
            let holds = |state, constraint: &_| plan.constraint_holds(state, constraint);
            applied(theory, &multivalued.laws, plan, step, holds, |head| head.released().into_iter().any(changed))
        }
    }
}

fn applied<C>(
    theory: &Theory,
    laws: &Laws<C>,
    plan: &Trajectory,
    step: usize,
    holds: impl Fn(usize, &C) -> bool,
    changes: impl Fn(&C) -> bool,
) -> Vec<StatementId> {
    let action = plan.actions[step];
    let all_hold = |state, conditions: &[C]| conditions.iter().all(|condition| holds(state, condition));
    let allowing = laws.executability.iter().filter(|law| law.action == action && all_hold(step, &law.conditions));
    let dynamic = laws.dynamic.iter().filter(|law| law.action == action && all_hold(step, &law.conditions));
    let statics = laws.statics.iter().filter(|law| all_hold(step + 1, &law.conditions) && changes(&law.head));
    allowing
        .filter(|law| !theory.is_implicit(action, law.source))
        .map(|law| law.source)
        .chain(dynamic.map(|law| law.source))
        .chain(statics.map(|law| law.source))
        .dedup()
        .collect()
}

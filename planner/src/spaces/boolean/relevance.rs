//! Leaves out the fluents that neither the goal nor any transition depends on.

use actlang_lang::theories::transitions::{Boolean, Literal, Stated, Theory, Trajectory};
use rustc_hash::FxHashSet;

pub struct Reduction<'a> {
    theory: &'a Theory,
    original: &'a Boolean,
    /// In it the irrelevant fluents start with a fixed value, and no law changes them.
    pub reduced: Boolean,
    /// By fluent.
    is_relevant: Vec<bool>,
}

impl<'a> Reduction<'a> {
    /// Gives nothing if every fluent matters.
    pub fn of(theory: &'a Theory, original: &'a Boolean) -> Option<Self> {
        let laws = &original.laws;
        let is_relevant = relevant_fluents(theory, original);
        if is_relevant.iter().all(|&is_relevant| is_relevant) {
            return None;
        }
        let mut reduced = original.clone();
        reduced.laws.dynamic.retain(|law| is_relevant[law.effect.fluent().index()]);
        let stated: FxHashSet<_> = laws.initially.iter().map(|fact| fact.what.fluent()).collect();
        for fluent in theory.fluent_ids().filter(|fluent| !is_relevant[fluent.index()] && !stated.contains(fluent)) {
            let declared = &theory.fluents[fluent.index()];
            reduced.laws.initially.push(Stated {
                what: Literal::new(fluent, declared.default.is_some_and(|default| default.what)),
                source: declared.source,
            });
        }
        Some(Self { theory, original, reduced, is_relevant })
    }

    /// Gives the irrelevant fluents the values that they have along a plan of the reduced theory.
    pub fn restore(&self, mut plan: Trajectory) -> Trajectory {
        for step in 0..plan.actions.len() {
            for (fluent, declared) in
                self.theory.fluents.iter().enumerate().filter(|&(fluent, _)| !self.is_relevant[fluent])
            {
                plan.states[step + 1][fluent] =
                    declared.default.map_or(plan.states[step][fluent], |default| default.what.into());
            }
            let action = plan.actions[step];
            for law in self.original.laws.dynamic.iter().filter(|law| law.action == action) {
                if law.conditions.iter().all(|&condition| plan.literal_holds(step, condition)) {
                    plan.states[step + 1][law.effect.fluent().index()] = law.effect.value().into();
                }
            }
        }
        plan
    }
}

/// By fluent, whether it bears on the goal or on which steps are possible, directly or through conditions of effects.
fn relevant_fluents(theory: &Theory, boolean: &Boolean) -> Vec<bool> {
    let laws = &boolean.laws;
    let mut pending = Vec::new();
    boolean.goals.iter().for_each(|goal| goal.what.for_each_atom(&mut |&literal| pending.push(literal)));
    pending.extend(laws.executability.iter().chain(&laws.impossibility).flat_map(|law| &law.conditions));
    pending.extend(laws.statics.iter().flat_map(|law| law.conditions.iter().chain([&law.head])));
    // Effects that clash block their action.
    let effects: FxHashSet<_> = laws.dynamic.iter().map(|law| (law.action, law.effect)).collect();
    let clashing = effects.iter().filter(|&&(action, effect)| effects.contains(&(action, effect.complement())));
    pending.extend(clashing.map(|&(_, effect)| effect));

    let mut conditions_of_changes = vec![Vec::new(); theory.fluents.len()];
    for law in &laws.dynamic {
        conditions_of_changes[law.effect.fluent().index()].push(&law.conditions);
    }
    let mut is_relevant = vec![false; theory.fluents.len()];
    while let Some(literal) = pending.pop() {
        let fluent = literal.fluent().index();
        if !std::mem::replace(&mut is_relevant[fluent], true) {
            pending.extend(conditions_of_changes[fluent].iter().copied().flatten());
        }
    }
    is_relevant
}

//! Leaves out the fluents that the goal does not depend on, and the actions that change only those.

use actlang_lang::theories::transitions::{Boolean, Literal, Stated, Theory, Trajectory};
use rustc_hash::FxHashSet;

use crate::base::Length;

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
    pub fn of(theory: &'a Theory, original: &'a Boolean, length: Length) -> Option<Self> {
        let laws = &original.laws;
        // A step that changes nothing may still be needed: to fill a length, or to let a default apply.
        let may_idle =
            matches!(length, Length::Exactly(_)) || theory.fluents.iter().any(|fluent| fluent.default.is_some());
        let (is_relevant, is_useful) = relevance(theory, original, may_idle);
        if is_relevant.iter().all(|&is_relevant| is_relevant) {
            return None;
        }
        let mut reduced = original.clone();
        reduced.laws.dynamic.retain(|law| is_relevant[law.effect.fluent().index()]);
        reduced.laws.executability.retain(|law| is_useful[law.action.index()]);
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

/// By fluent, whether it bears on the goal or on which useful steps are possible, directly or through conditions of
/// effects. By action, whether it is useful: whether it changes such a fluent, or a plan `may_idle`.
fn relevance(theory: &Theory, boolean: &Boolean, may_idle: bool) -> (Vec<bool>, Vec<bool>) {
    let laws = &boolean.laws;
    let mut conditions_of_actions = vec![Vec::new(); theory.actions.len()];
    for law in laws.executability.iter().chain(&laws.impossibility) {
        conditions_of_actions[law.action.index()].extend(&law.conditions);
    }
    // Effects that clash block their action.
    let effects: FxHashSet<_> = laws.dynamic.iter().map(|law| (law.action, law.effect)).collect();
    for &(action, effect) in
        effects.iter().filter(|&&(action, effect)| effects.contains(&(action, effect.complement())))
    {
        conditions_of_actions[action.index()].push(effect);
    }
    let mut changes = vec![Vec::new(); theory.fluents.len()];
    laws.dynamic.iter().for_each(|law| changes[law.effect.fluent().index()].push(law));

    let mut pending = Vec::new();
    boolean.goals.iter().for_each(|goal| goal.what.for_each_atom(&mut |&literal| pending.push(literal)));
    pending.extend(laws.statics.iter().flat_map(|law| law.conditions.iter().chain([&law.head])));
    pending.extend(conditions_of_actions.iter().flatten().filter(|_| may_idle));
    let mut is_relevant = vec![false; theory.fluents.len()];
    let mut is_useful = vec![may_idle; theory.actions.len()];
    while let Some(literal) = pending.pop() {
        let fluent = literal.fluent().index();
        if std::mem::replace(&mut is_relevant[fluent], true) {
            continue;
        }
        for law in &changes[fluent] {
            pending.extend(&law.conditions);
            if !std::mem::replace(&mut is_useful[law.action.index()], true) {
                pending.extend(&conditions_of_actions[law.action.index()]);
            }
        }
    }
    (is_relevant, is_useful)
}

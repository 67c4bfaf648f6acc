//! The actions that can help no plan, which is what a forgotten effect often leaves.

use rustc_hash::FxHashSet;

use super::{Formula, LiftedTask, Schema};

impl LiftedTask {
    /// Those of which no effect gives an atom a value that a condition or the goal asks for.
    pub fn idle_actions(&self) -> impl Iterator<Item = &Schema> {
        let mut wanted = FxHashSet::default();
        for schema in self.actions.iter().chain(&self.goal) {
            schema.preconditions.iter().for_each(|condition| self.add_wanted(condition, true, &mut wanted));
            // It may help that an effect applies, or that it does not.
            for condition in schema.effects.iter().flat_map(|effect| &effect.conditions) {
                self.add_wanted(condition, true, &mut wanted);
                self.add_wanted(condition, false, &mut wanted);
            }
        }
        self.actions.iter().filter(move |action| {
            !action.effects.iter().any(|effect| wanted.contains(&(effect.atom.predicate, effect.value)))
        })
    }

    /// Adds the predicates, each with a value, that bring `formula` nearer to having this `truth`.
    fn add_wanted(&self, formula: &Formula, truth: bool, wanted: &mut FxHashSet<(usize, bool)>) {
        let mut pending = vec![(formula, truth)];
        while let Some((formula, truth)) = pending.pop() {
            formula.for_each_leaf(truth, &mut |leaf, value| {
                if let Some((atom, _)) = leaf.as_literal()
                    && wanted.insert((atom.predicate, value))
                {
                    let axioms = self.axioms.iter().filter(|axiom| axiom.effects[0].atom.predicate == atom.predicate);
                    pending.extend(axioms.flat_map(|axiom| &axiom.preconditions).map(|body| (body, value)));
                }
            });
        }
    }
}

//! Runs a plan by the definition of PDDL, on the schemas. It shares nothing with grounding or with the engines.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::{Formula, LiftedTask, Object, Role, Schema};

/// For each predicate, the tuples of which it holds.
type State = Vec<FxHashSet<Box<[Object]>>>;

impl LiftedTask {
    /// The cost of a plan, or what is wrong with it. A step is the position of an action, and its arguments.
    pub fn execute<'a>(&self, steps: impl Iterator<Item = (usize, &'a [Object])>) -> Result<u64, String> {
        let mut state: State = self.predicates.iter().map(|predicate| predicate.facts.keys().cloned().collect()).collect();
        self.derive(&mut state);
        let mut cost = u64::from(self.initial_cost.unwrap_or(0));
        for (number, (action, arguments)) in (1..).zip(steps) {
            let action = &self.actions[action];
            let mut binding = action.binding(arguments);
            let is_typed = action.variables.iter().zip(arguments).all(|(variable, &object)| variable.objects.has[object as usize]);
            if !is_typed || !all_hold(action, &action.preconditions, &mut binding, &state) {
                return Err(format!("step {number} cannot be done"));
            }
            cost += u64::from(self.cost(action, &binding));
            let mut changes = Vec::new();
            for effect in &action.effects {
                action.for_all(&effect.variables, &mut binding, &mut |binding| {
                    if all_hold(action, &effect.conditions, binding, &state) {
                        changes.push((effect.value, effect.atom.predicate, effect.atom.under(binding)));
                    }
                    true
                });
            }
            // The deletes come first.
            for (value, predicate, tuple) in changes.into_iter().sorted() {
                if value { state[predicate].insert(tuple) } else { state[predicate].remove(&tuple) };
            }
            self.derive(&mut state);
        }
        match self.goal.iter().all(|goal| all_hold(goal, &goal.preconditions, &mut goal.binding(&[]), &state)) {
            true => Ok(cost),
            false => Err("the goal does not hold".to_owned()),
        }
    }

    /// The least fixpoint, stratum by stratum.
    fn derive(&self, state: &mut State) {
        let role = |axiom: &Schema| -> Role { self.predicates[axiom.effects[0].atom.predicate].role };
        self.axioms.iter().for_each(|axiom| state[axiom.effects[0].atom.predicate].clear());
        for stratum in self.axioms.chunk_by(|one, other| role(one) == role(other)) {
            while stratum.iter().filter(|axiom| apply(axiom, state)).count() > 0 {}
        }
    }
}

/// Whether it derives something new.
fn apply(axiom: &Schema, state: &mut State) -> bool {
    let head = &axiom.effects[0].atom;
    let before = state[head.predicate].len();
    axiom.for_all(&(0..axiom.arity).collect_vec(), &mut axiom.binding(&[]), &mut |binding| {
        let tuple = head.under(binding);
        if !state[head.predicate].contains(&tuple) && all_hold(axiom, &axiom.preconditions, binding, state) {
            state[head.predicate].insert(tuple);
        }
        true
    });
    state[head.predicate].len() > before
}

fn all_hold(schema: &Schema, conditions: &[Formula], binding: &mut [Object], state: &State) -> bool {
    let mut tuple = Vec::new();
    conditions.iter().all(|condition| {
        schema.satisfies(condition, true, binding, &mut |atom, binding, wanted| {
            atom.write_under(binding, &mut tuple);
            state[atom.predicate].contains(&tuple[..]) == wanted
        })
    })
}

//! Runs a plan by the definition of PDDL, on the schemas. It shares nothing with grounding or with the engines.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::{Formula, LiftedTask, Object, Role, Schema};

/// For each predicate, the tuples of which it holds.
type State = Vec<Tuples>;

/// Up to so many possible tuples, each has a place in a table. Axioms look up very many.
const LARGEST_TABLE: usize = 1 << 22;

enum Tuples {
    Table { objects: usize, has: Vec<bool> },
    Set(FxHashSet<Box<[Object]>>),
}

fn place(tuple: &[Object], objects: usize) -> usize {
    tuple.iter().fold(0, |place, &object| place * objects + object as usize)
}

impl Tuples {
    fn none(arity: usize, objects: usize) -> Self {
        match objects.checked_pow(arity as u32).filter(|&size| size <= LARGEST_TABLE) {
            Some(size) => Self::Table { objects, has: vec![false; size] },
            None => Self::Set(FxHashSet::default()),
        }
    }

    fn has(&self, tuple: &[Object]) -> bool {
        match self {
            Self::Table { objects, has } => has[place(tuple, *objects)],
            Self::Set(tuples) => tuples.contains(tuple),
        }
    }

    fn set(&mut self, tuple: &[Object], value: bool) {
        match self {
            Self::Table { objects, has } => has[place(tuple, *objects)] = value,
            Self::Set(tuples) if value => _ = tuples.insert(tuple.into()),
            Self::Set(tuples) => _ = tuples.remove(tuple),
        }
    }
}

impl LiftedTask {
    /// The cost of a plan, or what is wrong with it. A step is the position of an action, and its arguments.
    pub fn execute<'a>(&self, steps: impl Iterator<Item = (usize, &'a [Object])>) -> Result<u64, String> {
        let mut state: State =
            self.predicates.iter().map(|predicate| Tuples::none(predicate.arity, self.objects.len())).collect();
        for (tuples, predicate) in state.iter_mut().zip(&self.predicates) {
            predicate.facts.keys().for_each(|tuple| tuples.set(tuple, true));
        }
        self.derive(&mut state);
        let mut cost = u64::from(self.initial_cost.unwrap_or(0));
        for (number, (action, arguments)) in (1..).zip(steps) {
            let action = &self.actions[action];
            let mut binding = action.binding(arguments);
            let is_typed =
                action.variables.iter().zip(arguments).all(|(variable, &object)| variable.objects.has[object as usize]);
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
                state[predicate].set(&tuple, value);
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
        for axiom in &self.axioms {
            state[axiom.effects[0].atom.predicate] =
                Tuples::none(axiom.effects[0].atom.arguments.len(), self.objects.len());
        }
        for stratum in self.axioms.chunk_by(|one, other| role(one) == role(other)) {
            while stratum.iter().filter(|axiom| apply(axiom, state)).count() > 0 {}
        }
    }
}

/// Whether it derives something new.
fn apply(axiom: &Schema, state: &mut State) -> bool {
    let head = &axiom.effects[0].atom;
    let mut has_grown = false;
    axiom.for_all(&(0..axiom.arity).collect_vec(), &mut axiom.binding(&[]), &mut |binding| {
        let tuple = head.under(binding);
        if !state[head.predicate].has(&tuple) && all_hold(axiom, &axiom.preconditions, binding, state) {
            state[head.predicate].set(&tuple, true);
            has_grown = true;
        }
        true
    });
    has_grown
}

fn all_hold(schema: &Schema, conditions: &[Formula], binding: &mut [Object], state: &State) -> bool {
    let mut tuple = Vec::new();
    conditions.iter().all(|condition| {
        schema.satisfies(condition, true, binding, &mut |atom, binding, wanted| {
            atom.write_under(binding, &mut tuple);
            state[atom.predicate].has(&tuple) == wanted
        })
    })
}

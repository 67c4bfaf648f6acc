//! Instances that grounding left out, found again so that explanations can say what they lack.

use std::collections::VecDeque;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::ground::BEFORE;
use super::instantiation::{Instantiator, Unreached};
use super::{
    Argument, Effect, EffectSchema, Form, Formula, GroundAtom, GroundTask, Instance, LiftedTask, Object, Possible,
    Role, Schema, Stop,
};
use crate::base::budget::Budget;

/// The bindings that are tried for one schema.
const MOST_TRIES: usize = 50_000;
const MOST_ATOMS_EXPLAINED: usize = 60;
/// Up to this many steps from a goal, an atom that some action could add is a better lead than a static one.
const DEEPEST_LEAD: usize = 4;

/// What each kind of false condition counts.
const LEAD: usize = 2;
const DEAD_END: usize = 3;
const DETOUR: usize = 4;
/// A wrong type, or a false equality: nobody meant this instance.
const ABSURD: usize = 100;

/// An atom, and the value that is wanted for it.
type GroundLiteral = (GroundAtom, bool);

/// By literal, the position of an action and the arguments with which it is meant to give that.
pub type Givers = FxHashMap<GroundLiteral, (usize, Box<[Object]>)>;

/// The instance of a schema that lacks least.
pub struct NearMiss<'a> {
    pub binding: Vec<Object>,
    /// Those of its conditions that are literals and never hold.
    pub lacks: Vec<&'a Formula>,
    distance: usize,
}

struct Search<'a, 's> {
    lifted: &'a LiftedTask,
    task: &'s GroundTask,
    schema: &'a Schema,
    /// Without it, what grounding has reached may be true, and anything may be false.
    possible: Option<&'s Possible>,
    /// Whether lacking this literal is a lead, which is worth following.
    is_lead: &'s dyn Fn(&GroundLiteral) -> bool,
    /// The variables without a value, each with the conditions that can be read once it has one.
    stages: Vec<(usize, Vec<&'a Formula>)>,
    tries: usize,
    best: Option<(usize, Vec<Object>)>,
}

impl<'a> Search<'a, '_> {
    /// How much it counts that `condition` never holds; 0 if it may.
    fn weight(&self, condition: &Formula, binding: &mut [Object]) -> usize {
        let Some((atom, sign)) = condition.as_literal() else {
            return if self.schema.satisfies(condition, true, binding, &mut |_, _, _| true) { 0 } else { ABSURD };
        };
        let ground = GroundAtom { predicate: atom.predicate, arguments: atom.under(binding) };
        if self.lifted.predicates[atom.predicate].role.is_static() {
            let is_type = sign && atom.arguments.len() == 1;
            let holds = self.lifted.is_in_init(ground.predicate, &ground.arguments) == sign;
            let is_reflexive = ground.arguments.len() == 2 && ground.arguments[0] == ground.arguments[1];
            return if holds {
                0
            } else if is_type {
                ABSURD
            } else {
                DEAD_END + DETOUR * usize::from(is_reflexive)
            };
        }
        let may_hold = match (self.task.position(ground.predicate, &ground.arguments), self.possible) {
            (Some(atom), Some(possible)) => possible.has(atom, sign),
            (position, _) => !sign || position.is_some_and(|atom| atom < self.task.reached),
        };
        if may_hold {
            0
        } else if (self.is_lead)(&(ground, sign)) {
            LEAD
        } else {
            DETOUR
        }
    }

    /// Branch and bound, with the most promising object first.
    fn descend(&mut self, stage: usize, distance: usize, binding: &mut [Object]) {
        if self.best.as_ref().is_some_and(|(best, _)| *best <= distance || self.tries > MOST_TRIES) {
            return;
        }
        let Some((variable, conditions)) = self.stages.get(stage) else {
            self.best = Some((distance, binding.to_vec()));
            return;
        };
        let variable = *variable;
        let weighed = self.schema.variables[variable].objects.members.iter().map(|&object| {
            binding[variable] = object;
            (conditions.iter().map(|condition| self.weight(condition, binding)).sum::<usize>(), object)
        });
        let weighed = weighed.sorted().collect_vec();
        self.tries += weighed.len();
        for (weight, object) in weighed {
            binding[variable] = object;
            self.descend(stage + 1, distance + weight, binding);
        }
    }
}

impl GroundTask {
    /// Nothing if a parameter has no objects.
    pub fn near_miss<'a>(&self, lifted: &'a LiftedTask, schema: &'a Schema) -> Option<NearMiss<'a>> {
        self.nearest(lifted, schema, None, None, &|_| true)
    }

    /// Of the instances in which an effect gives the `wanted` literal, if one is given.
    fn nearest<'a>(
        &self,
        lifted: &'a LiftedTask,
        schema: &'a Schema,
        wanted: Option<(&'a EffectSchema, &GroundLiteral)>,
        possible: Option<&Possible>,
        is_lead: &dyn Fn(&GroundLiteral) -> bool,
    ) -> Option<NearMiss<'a>> {
        let known = wanted.map_or(Some(vec![None; schema.variables.len()]), |(effect, (atom, value))| {
            schema.unifier(effect, atom, *value)
        })?;
        let effect = wanted.map(|(effect, _)| effect);
        let variables = (0..schema.arity).chain(effect.into_iter().flat_map(|effect| effect.variables.iter().copied()));
        let mut stages = variables
            .filter(|&variable| known[variable].is_none())
            .map(|variable| (variable, Vec::new()))
            .collect_vec();
        if stages.iter().any(|&(variable, _)| schema.variables[variable].objects.members.is_empty()) {
            return None;
        }
        let conditions = schema.preconditions.iter().chain(effect.into_iter().flat_map(|effect| &effect.conditions));
        let is_simple = |condition: &&Formula| match &condition.form {
            Form::Not(inner) => matches!(inner.form, Form::Atom(_) | Form::Equal(..)),
            form => matches!(form, Form::Atom(_) | Form::Equal(..)),
        };
        let conditions = conditions.filter(is_simple).collect_vec();
        let mut settled = Vec::new();
        for &condition in &conditions {
            let mut arguments = Vec::new();
            condition.for_each_leaf(true, &mut |leaf, _| arguments = leaf.arguments());
            let last = stages.iter_mut().rfind(|(variable, _)| arguments.contains(&Argument::Variable(*variable)));
            last.map_or(&mut settled, |(_, conditions)| conditions).push(condition);
        }

        let mut binding = known.into_iter().map(Option::unwrap_or_default).collect_vec();
        let mut search = Search { lifted, task: self, schema, possible, is_lead, stages, tries: 0, best: None };
        let distance = settled.iter().map(|condition| search.weight(condition, &mut binding)).sum();
        search.descend(0, distance, &mut binding);
        let (distance, mut binding) = search.best.take()?;
        let lacks = conditions.into_iter().filter(|condition| search.weight(condition, &mut binding) > 0).collect();
        Some(NearMiss { binding, lacks, distance })
    }

    /// Adds, for each literal that a goal needs and that never holds, the instance that is meant to give it, or else the
    /// nearest miss of each effect that could; and so on for what those lack.
    pub fn add_near_misses(&mut self, lifted: &LiftedTask, givers: &Givers, budget: &Budget) -> Result<(), Stop> {
        let possible = self.possible_from(lifted, |atom| self.initial_fact(lifted, atom).is_some());
        let named = |task: &Self, (atom, value): (usize, bool)| (task.atoms[atom].clone(), value);
        let needed = self.goals.iter().map(|&(goal, _)| self.lacks(goal, &possible)).find(|lacks| !lacks.is_empty());
        let mut pending: VecDeque<_> = needed.into_iter().flatten().map(|lack| (named(self, lack), 0)).collect();
        let mut seen = FxHashSet::default();
        let most_atoms = MOST_ATOMS_EXPLAINED + givers.len();
        while let Some((wanted, depth)) = pending.pop_front().filter(|_| seen.len() < most_atoms) {
            if !seen.insert(wanted.clone()) {
                continue;
            }
            let is_axiom = matches!(lifted.predicates[wanted.0.predicate].role, Role::Derived { .. });
            let schemas = if is_axiom { &lifted.axioms } else { &lifted.actions };
            let is_lead = |literal: &GroundLiteral| depth < DEEPEST_LEAD && !seen.contains(literal);
            let candidates = match givers.get(&wanted) {
                Some(giver) => vec![giver.clone()],
                None => self.nearest_givers(lifted, schemas, &wanted, &possible, &is_lead),
            };
            for (position, arguments) in candidates {
                let gives = |task: &Self, effect: &Effect| named(task, (effect.atom, effect.value)) == wanted;
                let instances = if is_axiom { &self.axioms } else { &self.operators };
                // One that grounding kept has no conditions that are beside the point.
                let kept = place(instances, position, &arguments).ok().map(|place| &instances[place]);
                let instance = match kept.filter(|kept| kept.effects.iter().any(|effect| gives(self, effect))) {
                    Some(kept) => Some(kept.clone()),
                    None => self.add_instance(lifted, is_axiom, position, arguments, budget)?,
                };
                let Some(instance) = instance else { continue };
                let giving = instance.effects.iter().filter(|effect| gives(self, effect));
                let conditions = instance.preconditions.iter().copied().chain(giving.map(|effect| effect.condition));
                let lacks = conditions.flat_map(|condition| self.lacks(condition, &possible));
                pending.extend(lacks.map(|lack| (named(self, lack), depth + 1)));
            }
        }
        Ok(())
    }

    /// For each effect that could give the `wanted` literal, the position of its schema and the arguments of its nearest miss.
    fn nearest_givers(
        &self,
        lifted: &LiftedTask,
        schemas: &[Schema],
        wanted: &GroundLiteral,
        possible: &Possible,
        is_lead: &dyn Fn(&GroundLiteral) -> bool,
    ) -> Vec<(usize, Box<[Object]>)> {
        let mut misses = Vec::new();
        for (position, schema) in schemas.iter().enumerate() {
            let nearest = |effect| self.nearest(lifted, schema, Some((effect, wanted)), Some(possible), is_lead);
            misses.extend(schema.effects.iter().filter_map(nearest).map(|miss| (position, miss)));
        }
        if misses.iter().any(|(_, miss)| miss.distance < ABSURD) {
            misses.retain(|(_, miss)| miss.distance < ABSURD);
        }
        misses.into_iter().map(|(position, miss)| (position, miss.binding[..schemas[position].arity].into())).collect()
    }

    /// Adds an atom, and each instance of an axiom for it with all the conditions that it lacks.
    pub fn add_atom_with_axioms(
        &mut self,
        lifted: &LiftedTask,
        atom: &GroundAtom,
        budget: &Budget,
    ) -> Result<(), Stop> {
        self.add_atom(atom.predicate, &atom.arguments);
        for (position, axiom) in lifted.axioms.iter().enumerate() {
            let is_dropped = place(&self.axioms, position, &atom.arguments).is_err();
            if is_dropped && axiom.unifier(&axiom.effects[0], atom, true).is_some() {
                self.add_instance(lifted, true, position, atom.arguments.clone(), budget)?;
            }
        }
        Ok(())
    }

    /// Adds an instance of an action with all the conditions that it lacks.
    pub fn add_operator(
        &mut self,
        lifted: &LiftedTask,
        action: usize,
        arguments: Box<[Object]>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        self.add_instance(lifted, false, action, arguments, budget).map(drop)
    }

    /// It takes the place of the same instance, if grounding kept that.
    fn add_instance(
        &mut self,
        lifted: &LiftedTask,
        is_axiom: bool,
        position: usize,
        arguments: Box<[Object]>,
        budget: &Budget,
    ) -> Result<Option<Instance>, Stop> {
        let (schema, time) = if is_axiom { (&lifted.axioms[position], 0) } else { (&lifted.actions[position], BEFORE) };
        let mut instantiator = Instantiator::new(lifted, self, budget, Unreached::Kept);
        let Some(instance) = instantiator.possible_instance(schema, position, arguments, time)? else {
            return Ok(None);
        };
        let instances = if is_axiom { &mut self.axioms } else { &mut self.operators };
        match place(instances, position, &instance.arguments) {
            Ok(known) => instances[known] = instance.clone(),
            Err(place) => instances.insert(place, instance.clone()),
        }
        Ok(Some(instance))
    }
}

/// Where an instance of the schema at `position` is among the sorted `instances`, or would be.
fn place(instances: &[Instance], position: usize, arguments: &[Object]) -> Result<usize, usize> {
    instances.binary_search_by(|known| (known.schema, &*known.arguments).cmp(&(position, arguments)))
}

impl Schema {
    /// The values of its variables with which `effect` gives `atom` this `value`.
    fn unifier(&self, effect: &EffectSchema, atom: &GroundAtom, value: bool) -> Option<Vec<Option<Object>>> {
        let mut known = vec![None; self.variables.len()];
        let mut fits = |(&argument, &object): (&Argument, &Object)| match argument {
            Argument::Object(stated) => stated == object,
            Argument::Variable(variable) => {
                self.variables[variable].objects.has[object as usize]
                    && *known[variable].get_or_insert(object) == object
            }
        };
        let is_alike = effect.value == value && effect.atom.predicate == atom.predicate;
        (is_alike && effect.atom.arguments.iter().zip(&atom.arguments).all(&mut fits)).then_some(known)
    }
}

impl LiftedTask {
    /// The actions, or for a derived atom the axioms, of which some instance has it as an effect.
    pub fn adders(&self, atom: &GroundAtom) -> impl Iterator<Item = &Schema> {
        let adds = |schema: &&Schema| schema.effects.iter().any(|effect| schema.unifier(effect, atom, true).is_some());
        self.actions.iter().chain(&self.axioms).filter(adds)
    }
}

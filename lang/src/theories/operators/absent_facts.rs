//! The facts that `:init` does not have, ranked by how much the facts that it has make one expect them.

use std::cmp::Reverse;

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Argument, AtomSchema, GroundAtom, GroundTask, LiftedTask, Object, Role, Schema};

const MOST_FOR_A_CONDITION: usize = 2_000;
/// So that a predicate with many arguments does not crowd out the others.
const MOST_FOR_A_PREDICATE: usize = 60;

/// How much a fact is missed. Each sign adds to it.
pub type Expectation = usize;
/// For each argument that lacks such a fact while all objects of its kind have one; less if fewer have. An object
/// without any type misses one as much, and the only one of its kind misses a fluent half as much.
const LIKE_ITS_PEERS: Expectation = 4;
/// The predicate is asked for, and nothing makes it true.
const NEVER_TRUE: Expectation = 5;
/// Besides that, no action has it as an effect, so it can come only from `:init`.
const NEVER_ADDED: Expectation = 4;
/// It is the way back of a relation that goes both ways.
pub const MIRRORED: Expectation = 12;

/// What `:init` shows of one predicate.
struct Usage<'a> {
    lifted: &'a LiftedTask,
    predicate: usize,
    /// By argument and object, whether it may stand there, and then how much it is missed there.
    gaps: Vec<Vec<Option<Expectation>>>,
    /// Two arguments that most facts also have the other way round.
    symmetry: Option<(usize, usize)>,
    is_never_true: bool,
    /// The first arguments of a fluent that gives each of them one value, as `at` does.
    placed: FxHashSet<Object>,
}

impl GroundTask {
    /// Those that some condition asks for and that no action can bring about. The likeliest come first.
    pub fn absent_facts(&self, lifted: &LiftedTask) -> Vec<(GroundAtom, Expectation)> {
        let mut conditions = Vec::new();
        for schema in lifted.actions.iter().chain(&lifted.axioms) {
            let effect_conditions = schema.effects.iter().flat_map(|effect| &effect.conditions);
            for condition in schema.preconditions.iter().chain(effect_conditions) {
                condition.for_each_leaf(true, &mut |leaf, sign| {
                    conditions.extend(leaf.as_literal().filter(|_| sign).map(|(atom, _)| (schema, atom)));
                });
            }
        }
        conditions.retain(|(_, atom)| !matches!(lifted.predicates[atom.predicate].role, Role::Derived { .. }));
        conditions.sort_by_key(|(_, atom)| atom.predicate);

        let mut absent = Vec::new();
        for conditions in conditions.chunk_by(|(_, one), (_, other)| one.predicate == other.predicate) {
            let usage = Usage::new(lifted, self, conditions[0].1.predicate);
            let mut candidates: IndexSet<_> = usage.mirror_images().collect();
            conditions.iter().for_each(|(schema, atom)| candidates.extend(usage.instances(schema, atom)));
            let is_absent = |arguments: &[Object]| {
                let is_reached = self.position(usage.predicate, arguments).is_some_and(|atom| atom < self.reached);
                !is_reached && !lifted.is_in_init(usage.predicate, arguments)
            };
            let ranked = candidates.into_iter().filter(|arguments| is_absent(arguments)).filter_map(|arguments| {
                let expectation = usage.expectation(&arguments)?;
                Some((GroundAtom { predicate: usage.predicate, arguments }, expectation))
            });
            absent.extend(ranked.sorted_by_key(|&(_, expectation)| Reverse(expectation)).take(MOST_FOR_A_PREDICATE));
        }
        absent.sort_by_key(|&(_, expectation)| Reverse(expectation));
        absent
    }
}

impl<'a> Usage<'a> {
    fn new(lifted: &'a LiftedTask, ground: &GroundTask, predicate: usize) -> Self {
        let declared = &lifted.predicates[predicate];
        let facts = || declared.facts.keys();
        let reached = ground.positions[predicate].iter().filter(|&(_, &atom)| atom < ground.reached);
        let ever_true = reached.map(|(arguments, _)| arguments).chain(facts()).collect_vec();
        let kinds = kinds(lifted, predicate);
        let gaps = (0..declared.arity).map(|position| {
            let stated: FxHashSet<_> = facts().map(|fact| fact[position]).collect();
            let possible: FxHashSet<_> = ever_true.iter().map(|atom| atom[position]).collect();
            let mut gaps = vec![None; lifted.objects.len()];
            for (traits, kind) in &kinds {
                // In a domain without types, this keeps a hoist from being taken for a truck.
                if kind.len() > 1 && !possible.is_empty() && !kind.iter().any(|object| possible.contains(object)) {
                    continue;
                }
                let having = kind.iter().filter(|object| stated.contains(object)).count();
                let gap = match declared.role {
                    Role::Static if declared.arity == 1 && !traits.contains(&true) => LIKE_ITS_PEERS,
                    Role::Fluent if kind.len() == 1 && position == 0 => LIKE_ITS_PEERS / 2,
                    _ => (LIKE_ITS_PEERS * having).div_ceil((kind.len() - 1).max(1)),
                };
                for object in kind {
                    gaps[*object as usize] = Some(if stated.contains(object) { 0 } else { gap });
                }
            }
            gaps
        });
        let is_symmetric = |&pair: &(usize, usize)| {
            let mirrored = facts().filter(|fact| declared.facts.contains_key(&swapped(fact, pair))).count();
            2 * mirrored > declared.facts.len()
        };
        let is_placement =
            declared.role == Role::Fluent && declared.arity > 1 && facts().map(|fact| fact[0]).all_unique();
        Self {
            lifted,
            predicate,
            gaps: gaps.collect(),
            symmetry: (0..declared.arity).tuple_combinations().find(is_symmetric),
            is_never_true: ever_true.is_empty(),
            placed: facts().filter(|_| is_placement).map(|fact| fact[0]).collect(),
        }
    }

    fn mirror_images(&self) -> impl Iterator<Item = Box<[Object]>> {
        let facts = self.lifted.predicates[self.predicate].facts.keys();
        facts.filter_map(|fact| Some(swapped(fact, self.symmetry?)))
    }

    /// The arguments that a condition can have, those that are missed most first.
    fn instances(&self, schema: &Schema, condition: &AtomSchema) -> impl Iterator<Item = Box<[Object]>> + use<> {
        let choices = condition.arguments.iter().zip(&self.gaps).map(|(&argument, gaps)| {
            let mut objects = match argument {
                Argument::Object(object) => vec![object],
                Argument::Variable(variable) => schema.variables[variable].objects.members.clone(),
            };
            objects.retain(|&object| gaps[object as usize].is_some());
            objects.sort_by_key(|&object| Reverse(gaps[object as usize]));
            objects
        });
        choices.collect_vec().into_iter().multi_cartesian_product().take(MOST_FOR_A_CONDITION).map(Vec::into)
    }

    /// Nothing for a fact like `(road a a)`, or one that puts a thing in a second place.
    fn expectation(&self, arguments: &[Object]) -> Option<Expectation> {
        if !arguments.iter().all_unique() || arguments.first().is_some_and(|thing| self.placed.contains(thing)) {
            return None;
        }
        let gaps: Expectation =
            arguments.iter().zip(&self.gaps).filter_map(|(&object, gaps)| gaps[object as usize]).sum();
        let is_mirrored =
            self.symmetry.is_some_and(|pair| self.lifted.is_in_init(self.predicate, &swapped(arguments, pair)));
        let is_static = self.lifted.predicates[self.predicate].role.is_static();
        let signs = [
            (is_mirrored, MIRRORED),
            (self.is_never_true, NEVER_TRUE),
            (self.is_never_true && is_static, NEVER_ADDED),
            // `(hand-empty)` is likelier than `(holding a)`, though without it neither is ever true.
            (self.is_never_true && arguments.is_empty(), 1),
        ];
        Some(gaps + signs.iter().filter(|(is_seen, _)| *is_seen).map(|(_, weight)| weight).sum::<Expectation>())
    }
}

fn swapped(arguments: &[Object], (one, other): (usize, usize)) -> Box<[Object]> {
    let mut swapped = Box::<[Object]>::from(arguments);
    swapped.swap(one, other);
    swapped
}

/// The objects, by which types they have. Where none has a type, the static predicates with one argument serve as types,
/// but for the one that is being `judged`.
fn kinds(lifted: &LiftedTask, judged: usize) -> FxHashMap<Vec<bool>, Vec<Object>> {
    let is_typed = lifted.types.iter().any(|objects| (1..lifted.objects.len()).contains(&objects.members.len()));
    let properties =
        lifted.predicates.iter().positions(|predicate| predicate.role == Role::Static && predicate.arity == 1);
    let properties = properties.filter(|&predicate| predicate != judged).collect_vec();
    let mut kinds = FxHashMap::<_, Vec<_>>::default();
    for object in 0..lifted.objects.len() as Object {
        let kind = match is_typed {
            true => lifted.types.iter().map(|objects| objects.has[object as usize]).collect_vec(),
            false => properties.iter().map(|&property| lifted.is_in_init(property, &[object])).collect_vec(),
        };
        kinds.entry(kind).or_default().push(object);
    }
    kinds
}

//! A task without variables.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::instantiation::{Instantiator, Unreached};
use super::{LiftedTask, Object, Schema, reachability};
use crate::base::budget::Budget;
use crate::base::memory;
use crate::base::source::{Span, StatementId};
use crate::theories::formulas::{Node, NodeId, Nodes, Slot};

const MOST_INSTANCES: usize = 3_000_000;
/// Roughly, with its effects.
const BYTES_PER_INSTANCE: usize = 300;
/// A step here costs about as much as this many of the Prolog evaluator's, which the budget counts.
const STEP_COST: u64 = 2;
const STEPS_PER_LOOK: u64 = 1 << 14;

/// The time of the slots in the conditions of an operator, which are read in the state before it. All others have 0.
pub(super) const BEFORE: i32 = -1;

/// The variable of a slot is a position in `atoms`. Formulas have negation only in their literals, but for the conditions
/// of deletes.
#[derive(Clone, Debug, Default)]
pub struct GroundTask {
    pub atoms: Vec<GroundAtom>,
    /// So many of the first atoms can be reached when deletes are ignored. The rest never change, and are there because
    /// the goal or an explanation names them.
    pub reached: usize,
    /// For each predicate, the positions of its atoms.
    pub(super) positions: Vec<FxHashMap<Box<[Object]>, usize>>,
    pub nodes: Nodes,
    pub operators: Vec<Instance>,
    /// In the order of their strata.
    pub axioms: Vec<Instance>,
    /// Conjuncts, each with its position among those of the lifted goal.
    pub goals: Vec<(NodeId, usize)>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct GroundAtom {
    pub predicate: usize,
    pub arguments: Box<[Object]>,
}

/// Of an action or an axiom.
#[derive(Clone, Debug)]
pub struct Instance {
    /// A position among the actions, or among the axioms.
    pub schema: usize,
    pub arguments: Box<[Object]>,
    /// One for each of the schema's.
    pub preconditions: Box<[NodeId]>,
    /// No two contradict each other: a delete has among its conditions that no add of its atom applies.
    pub effects: Vec<Effect>,
    pub cost: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Effect {
    pub condition: NodeId,
    pub atom: usize,
    pub value: bool,
    /// A position among the effects of the schema.
    pub origin: usize,
}

/// Why grounding ends early, at the schema that has this statement.
#[derive(Clone, Copy, Debug)]
pub enum Stop {
    Cancelled,
    Limit { source: StatementId, what: &'static str, most: usize },
    Memory(StatementId),
}

/// Keeps grounding within its budget.
pub(super) struct Meter<'a> {
    budget: &'a Budget,
    steps: u64,
    instances: usize,
    /// Of the schema at hand.
    pub source: StatementId,
}

impl<'a> Meter<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self { budget, steps: 0, instances: 0, source: StatementId(0) }
    }

    #[inline]
    pub fn step(&mut self) -> Result<(), Stop> {
        self.steps += 1;
        if self.steps.is_multiple_of(STEPS_PER_LOOK) { self.look() } else { Ok(()) }
    }

    /// Counts an instance of a schema or of an effect.
    pub fn instance(&mut self) -> Result<(), Stop> {
        self.instances += 1;
        self.step()
    }

    fn look(&self) -> Result<(), Stop> {
        let source = self.source;
        self.budget.check().map_err(|_| Stop::Cancelled)?;
        if self.steps.saturating_mul(STEP_COST) > self.budget.steps {
            Err(Stop::Limit { source, what: "steps", most: self.budget.steps as usize })
        } else if self.instances > MOST_INSTANCES {
            Err(Stop::Limit { source, what: "instances", most: MOST_INSTANCES })
        } else if !memory::can_grow(self.instances * BYTES_PER_INSTANCE) {
            Err(Stop::Memory(source))
        } else {
            Ok(())
        }
    }
}

impl GroundTask {
    pub fn new(lifted: &LiftedTask, budget: &Budget) -> Result<Self, Stop> {
        let relations = reachability::reachable(lifted, &mut Meter::new(budget))?;
        let mut tuples = relations.into_iter().map(|relation| relation.tuples.into_iter().sorted_unstable());
        let mut task = Self { positions: vec![FxHashMap::default(); lifted.predicates.len()], ..Self::default() };
        for ((predicate, declared), tuples) in lifted.predicates.iter().enumerate().zip(&mut tuples) {
            tuples.filter(|_| !declared.role.is_static()).for_each(|arguments| _ = task.add_atom(predicate, &arguments));
        }
        task.reached = task.atoms.len();

        let mut instantiator = Instantiator::new(lifted, &mut task, budget, Unreached::Dropped);
        let mut instances = |schemas: &[Schema], time| {
            let mut instances = Vec::new();
            for ((position, schema), tuples) in schemas.iter().enumerate().zip(&mut tuples) {
                for arguments in tuples {
                    instances.extend(instantiator.possible_instance(schema, position, arguments, time)?);
                }
            }
            Ok(instances)
        };
        let operators = instances(&lifted.actions, BEFORE)?;
        let axioms = instances(&lifted.axioms, 0)?;
        let goals = Instantiator::new(lifted, &mut task, budget, Unreached::Kept).goals()?;
        Ok(Self { operators, axioms, goals, ..task })
    }

    pub fn position(&self, predicate: usize, arguments: &[Object]) -> Option<usize> {
        self.positions[predicate].get(arguments).copied()
    }

    /// Its position, whether or not it is new.
    pub fn add_atom(&mut self, predicate: usize, arguments: &[Object]) -> usize {
        self.position(predicate, arguments).unwrap_or_else(|| {
            self.positions[predicate].insert(arguments.into(), self.atoms.len());
            self.atoms.push(GroundAtom { predicate, arguments: arguments.into() });
            self.atoms.len() - 1
        })
    }

    /// The position of an atom and its sign, if `formula` is a literal.
    pub fn literal(&self, formula: NodeId) -> Option<(usize, bool)> {
        if let Node::Is(slot, value) = self.nodes[formula] { Some((slot.variable, value == 1)) } else { None }
    }

    /// Where `:init` has the atom.
    pub fn initial_fact(&self, lifted: &LiftedTask, atom: usize) -> Option<Span> {
        let GroundAtom { predicate, arguments } = &self.atoms[atom];
        Some(lifted.predicates[*predicate].facts.get(arguments)?.span)
    }

    /// Whether `formula` is false in every state, as far as grounding shows.
    pub fn is_never(&self, lifted: &LiftedTask, formula: NodeId) -> bool {
        match &self.nodes[formula] {
            &Node::Is(slot, value) => {
                slot.variable >= self.reached && self.initial_fact(lifted, slot.variable).is_some() != (value == 1)
            }
            Node::All(parts) => parts.iter().any(|&part| self.is_never(lifted, part)),
            Node::Any(parts) => parts.iter().all(|&part| self.is_never(lifted, part)),
            _ => false,
        }
    }

    /// That the goal holds in state `length`, as a formula that is read at state 0. `nodes` extend the task's.
    pub fn goal_at(&self, nodes: &mut Nodes, length: u32) -> NodeId {
        fn shifted(nodes: &mut Nodes, formula: NodeId, time: i32) -> NodeId {
            match nodes[formula].clone() {
                Node::Is(slot, value) => nodes.add(Node::Is(Slot { time, ..slot }, value)),
                ref node @ (Node::All(ref parts) | Node::Any(ref parts)) => {
                    let parts = parts.iter().map(|&part| shifted(nodes, part, time)).collect_vec();
                    nodes.junction(matches!(node, Node::All(_)), parts)
                }
                _ => unreachable!("a goal has only literals, conjunctions and disjunctions"),
            }
        }
        let goal = nodes.all(self.goals.iter().map(|&(goal, _)| goal));
        shifted(nodes, goal, length.try_into().unwrap_or(i32::MAX))
    }
}

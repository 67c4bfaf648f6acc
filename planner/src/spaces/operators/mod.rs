//! The states of a ground PDDL task, one bit for each atom.

mod axioms;
mod relaxation;
mod relevance;

use std::ops::{ControlFlow, RangeInclusive};

use actlang_lang::theories::formulas::{Node, NodeId};
use actlang_lang::theories::operators::{GroundTask, Instance, LiftedTask, Role};
use actlang_lang::theories::transitions::{FluentId, Literal};
use itertools::Itertools;

use super::trie::ConditionTrie;
use crate::search::heuristics::{Bits, StripsTask};
use crate::search::{Space, SpaceError, StepCost};

use axioms::Axioms;
pub use relevance::Reduction;

/// What the operators and axioms of a task do.
pub struct Transitions<'a> {
    pub task: &'a GroundTask,
    pub initial: Bits,
    /// Finds the operators whose preconditions hold as far as those are literals.
    candidates: ConditionTrie<u32>,
    /// For each operator, the other conjuncts of its precondition.
    other_conditions: Vec<Vec<NodeId>>,
    axioms: Axioms,
    derived: Bits,
}

impl<'a> Transitions<'a> {
    pub fn new(lifted: &LiftedTask, task: &'a GroundTask) -> Self {
        let mut initial = Bits::empty(task.atoms.len());
        let mut derived = initial.clone();
        let role = |atom: usize| lifted.predicates[task.atoms[atom].predicate].role;
        for atom in 0..task.atoms.len() {
            match role(atom) {
                Role::Derived { .. } => derived.insert(atom),
                _ if task.initial_fact(lifted, atom).is_some() => initial.insert(atom),
                _ => {}
            }
        }
        let split = |operator: &Instance| -> (Vec<_>, Vec<_>) {
            let conjuncts = operator.preconditions.iter().flat_map(|part| task.nodes.conjuncts(part));
            let literal = |&part: &NodeId| {
                task.literal(part).map(|(atom, sign)| Literal::new(FluentId(atom as u32), sign)).ok_or(part)
            };
            conjuncts.map(literal).partition_result()
        };
        let (mut literals, other_conditions): (Vec<Vec<Literal>>, _) = task.operators.iter().map(split).unzip();
        literals.iter_mut().for_each(|literals| literals.sort_unstable());
        let transitions = Self {
            task,
            initial: initial.clone(),
            candidates: ConditionTrie::new(literals.iter().map(Vec::as_slice).zip(0..)),
            other_conditions,
            axioms: Axioms::new(lifted, task),
            derived,
        };
        transitions.derive(&mut initial.0);
        Self { initial, ..transitions }
    }

    pub fn holds(&self, formula: NodeId, state: &[u64]) -> bool {
        if formula == NodeId::TRUE {
            return true;
        }
        match &self.task.nodes[formula] {
            &Node::Is(slot, value) => (state[slot.variable / 64] >> (slot.variable % 64) & 1) as usize == value,
            &Node::Not(inner) => !self.holds(inner, state),
            Node::All(parts) => parts.iter().all(|&part| self.holds(part, state)),
            Node::Any(parts) => parts.iter().any(|&part| self.holds(part, state)),
            _ => unreachable!("a ground task has no other formulas"),
        }
    }

    pub fn is_enabled(&self, instance: &Instance, state: &[u64]) -> bool {
        instance.preconditions.iter().all(|&part| self.holds(part, state))
    }

    pub fn applicable<'s>(&'s self, state: &'s [u64]) -> impl Iterator<Item = usize> + 's {
        let candidates = self.candidates.matches(state).map(|operator| operator as usize);
        candidates.filter(|&operator| self.other_conditions[operator].iter().all(|&part| self.holds(part, state)))
    }

    pub fn apply(&self, operator: usize, state: &[u64], next: &mut [u64]) {
        next.copy_from_slice(state);
        for effect in self.task.operators[operator].effects.iter().filter(|effect| self.holds(effect.condition, state))
        {
            let bit = 1 << (effect.atom % 64);
            let word = &mut next[effect.atom / 64];
            *word = if effect.value { *word | bit } else { *word & !bit };
        }
        self.derive(next);
    }

    fn derive(&self, state: &mut [u64]) {
        state.iter_mut().zip(&self.derived.0).for_each(|(word, derived)| *word &= !derived);
        self.axioms.derive(state);
    }

    /// About how many times as long as in a small task it takes to work out a successor.
    pub fn expense(&self) -> usize {
        1 + self.initial.0.len() / 8 + self.axioms.size() / 30
    }
}

/// The paths from one state to some goals.
pub struct OperatorSpace<'a> {
    transitions: &'a Transitions<'a>,
    start: Bits,
    goals: Vec<NodeId>,
    /// If not, each step costs 1.
    has_costs: bool,
    step_costs: RangeInclusive<StepCost>,
    next: Vec<u64>,
}

impl<'a> OperatorSpace<'a> {
    pub fn new(transitions: &'a Transitions<'a>, mut start: Bits, goals: Vec<NodeId>, has_costs: bool) -> Self {
        transitions.derive(&mut start.0);
        let costs = transitions.task.operators.iter().filter(|_| has_costs).map(|operator| operator.cost);
        let (least, most) = costs.minmax().into_option().unwrap_or((1, 1));
        Self { transitions, next: start.0.clone(), start, goals, has_costs, step_costs: least..=most }
    }
}

impl Space for OperatorSpace<'_> {
    /// The position of an operator.
    type Step = u32;

    fn words(&self) -> usize {
        self.start.0.len()
    }

    fn initial_nodes(&mut self, emit: &mut dyn FnMut(&[u64]) -> ControlFlow<()>) -> Result<(), SpaceError> {
        let _ = emit(&self.start.0);
        Ok(())
    }

    fn successors(&mut self, node: &[u64], emit: &mut dyn FnMut(u32, &[u64])) -> Result<(), SpaceError> {
        for operator in self.transitions.applicable(node) {
            self.transitions.apply(operator, node, &mut self.next);
            emit(operator as u32, &self.next);
        }
        Ok(())
    }

    fn successors_by(&mut self, node: &[u64], &operator: &u32, emit: &mut dyn FnMut(&[u64])) -> Result<(), SpaceError> {
        self.transitions.apply(operator as usize, node, &mut self.next);
        emit(&self.next);
        Ok(())
    }

    fn is_goal(&mut self, node: &[u64]) -> Result<bool, SpaceError> {
        Ok(self.goals.iter().all(|&goal| self.transitions.holds(goal, node)))
    }

    fn cost(&self, &operator: &u32) -> StepCost {
        if self.has_costs { self.transitions.task.operators[operator as usize].cost } else { 1 }
    }

    fn step_costs(&self) -> RangeInclusive<StepCost> {
        self.step_costs.clone()
    }

    fn unmet_goals(&mut self, node: &[u64]) -> usize {
        self.goals.iter().filter(|&&goal| !self.transitions.holds(goal, node)).count()
    }

    fn action(&operator: &u32) -> Option<usize> {
        Some(operator as usize)
    }

    fn relaxation(&self) -> Option<StripsTask> {
        Some(relaxation::relax(self))
    }
}

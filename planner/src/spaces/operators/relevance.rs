//! Leaves out the operators that cannot help to reach the goal, and the changes that nothing reads.

use actlang_lang::theories::formulas::{Node, NodeId};
use actlang_lang::theories::operators::{GroundTask, Instance};
use itertools::Itertools;

/// A plan of it is one of the whole task, and some cheapest plan of that is one of it.
pub struct Reduction {
    pub task: GroundTask,
    /// For each of its operators, the position in the whole task.
    pub origins: Vec<usize>,
}

struct Needs<'a> {
    task: &'a GroundTask,
    /// By atom, whether its being false may help, and its being true.
    literals: Vec<[bool; 2]>,
    has_grown: bool,
}

impl Needs<'_> {
    /// That `formula` has this `truth`.
    fn add(&mut self, formula: NodeId, truth: bool) {
        match &self.task.nodes[formula] {
            &Node::Is(slot, value) => {
                self.has_grown |=
                    !std::mem::replace(&mut self.literals[slot.variable][usize::from((value == 1) == truth)], true);
            }
            &Node::Not(inner) => self.add(inner, !truth),
            Node::All(parts) | Node::Any(parts) => parts.iter().for_each(|&part| self.add(part, truth)),
            _ => {}
        }
    }

    fn has(&self, atom: usize, value: bool) -> bool {
        self.literals[atom][usize::from(value)]
    }

    fn is_helped_by(&self, operator: &Instance) -> bool {
        operator.effects.iter().any(|effect| self.has(effect.atom, effect.value))
    }

    /// An effect that helps should fire, and one that harms should not.
    fn add_conditions(&mut self, operator: &Instance) {
        operator.preconditions.iter().for_each(|&part| self.add(part, true));
        for effect in operator.effects.iter().filter(|effect| effect.condition != NodeId::TRUE) {
            for fires in [true, false] {
                if self.has(effect.atom, effect.value == fires) {
                    self.add(effect.condition, fires);
                }
            }
        }
    }
}

impl Reduction {
    pub fn new(task: &GroundTask, goals: &[NodeId]) -> Self {
        let mut needs = Needs { task, literals: vec![[false; 2]; task.atoms.len()], has_grown: false };
        goals.iter().for_each(|&goal| needs.add(goal, true));
        while std::mem::take(&mut needs.has_grown) {
            for (axiom, truth) in task.axioms.iter().rev().cartesian_product([true, false]) {
                if needs.has(axiom.effects[0].atom, truth) {
                    axiom.preconditions.iter().for_each(|&part| needs.add(part, truth));
                }
            }
            for operator in &task.operators {
                if needs.is_helped_by(operator) {
                    needs.add_conditions(operator);
                }
            }
        }
        let is_read = |atom: usize| needs.literals[atom] != [false; 2];
        let origins = task.operators.iter().positions(|operator| needs.is_helped_by(operator)).collect_vec();
        let mut reduced = task.clone();
        reduced.operators.retain(|operator| needs.is_helped_by(operator));
        reduced.operators.iter_mut().for_each(|operator| operator.effects.retain(|effect| is_read(effect.atom)));
        reduced.axioms.retain(|axiom| is_read(axiom.effects[0].atom));
        Self { task: reduced, origins }
    }
}

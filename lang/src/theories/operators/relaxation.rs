//! The literals that could come to hold if, once they held, they held for ever.

use super::{GroundTask, LiftedTask, Role};
use crate::theories::formulas::{Node, NodeId};

/// By atom, whether it may be false and whether it may be true.
#[derive(Clone)]
pub struct Possible(Vec<[bool; 2]>);

impl Possible {
    /// An atom that the task got later is never true.
    pub fn has(&self, atom: usize, value: bool) -> bool {
        self.0.get(atom).map_or(!value, |values| values[usize::from(value)])
    }

    pub fn with(mut self, atom: usize, value: bool) -> Self {
        self.0[atom][usize::from(value)] = true;
        self
    }
}

impl GroundTask {
    /// From the state that has the atoms of which `is_true` holds. Any derived atom may be false.
    pub fn possible_from(&self, lifted: &LiftedTask, is_true: impl Fn(usize) -> bool) -> Possible {
        let values = |atom: usize| match lifted.predicates[self.atoms[atom].predicate].role {
            Role::Derived { .. } => [true, false],
            _ => [!is_true(atom), is_true(atom)],
        };
        self.closure(Possible((0..self.atoms.len()).map(values).collect()))
    }

    pub fn closure(&self, mut possible: Possible) -> Possible {
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for instance in self.operators.iter().chain(&self.axioms) {
                for effect in &instance.effects {
                    let mut conditions = instance.preconditions.iter().chain([&effect.condition]);
                    if !possible.has(effect.atom, effect.value)
                        && conditions.all(|&part| self.may_hold(part, &possible))
                    {
                        possible = possible.with(effect.atom, effect.value);
                        has_grown = true;
                    }
                }
            }
        }
        possible
    }

    pub fn may_hold(&self, formula: NodeId, possible: &Possible) -> bool {
        match &self.nodes[formula] {
            &Node::Is(slot, value) => possible.has(slot.variable, value == 1),
            Node::All(parts) => parts.iter().all(|&part| self.may_hold(part, possible)),
            Node::Any(parts) => parts.iter().any(|&part| self.may_hold(part, possible)),
            _ => true,
        }
    }

    /// The literals that keep `formula` from holding.
    pub(super) fn lacks(&self, formula: NodeId, possible: &Possible) -> Vec<(usize, bool)> {
        match &self.nodes[formula] {
            _ if self.may_hold(formula, possible) => Vec::new(),
            Node::All(parts) | Node::Any(parts) => parts.iter().flat_map(|&part| self.lacks(part, possible)).collect(),
            _ => Vec::from_iter(self.literal(formula)),
        }
    }
}

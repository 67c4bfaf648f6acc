//! A ground PDDL task as a STRIPS task with definitions. Each disjunction is a further derived atom, so nothing is lost.

use actlang_lang::theories::formulas::{Node, NodeId};
use actlang_lang::theories::operators::{GroundTask, Instance};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::OperatorSpace;
use crate::search::Space;
use crate::search::heuristics::{Action, Bits, Definition, Derivations, Effect, Literal, StripsTask};

struct Definer<'a> {
    task: &'a GroundTask,
    /// Those of the further atoms, in their order.
    definitions: Vec<Definition>,
    known: FxHashMap<NodeId, Literal>,
}

impl Definer<'_> {
    fn conjuncts(&mut self, formulas: &[NodeId]) -> Vec<Literal> {
        let task = self.task;
        formulas.iter().flat_map(|formula| task.nodes.conjuncts(formula)).map(|&part| self.literal(part)).collect()
    }

    fn bodies(&mut self, formulas: &[NodeId]) -> Vec<Vec<Literal>> {
        match formulas.iter().map(|&formula| &self.task.nodes[formula]).exactly_one() {
            Ok(Node::Any(parts)) => parts.iter().map(|&part| self.conjuncts(&[part])).collect(),
            _ => vec![self.conjuncts(formulas)],
        }
    }

    fn literal(&mut self, formula: NodeId) -> Literal {
        match self.task.nodes[formula] {
            Node::Is(slot, value) => Literal::new(slot.variable, value == 1),
            Node::Not(inner) => self.literal(inner).complement(),
            _ if let Some(&known) = self.known.get(&formula) => known,
            _ => {
                let bodies = self.bodies(&[formula]);
                let head = Literal::new(self.task.atoms.len() + self.definitions.len(), true);
                self.definitions.push(Definition { head, bodies });
                self.known.insert(formula, head);
                head
            }
        }
    }

    fn effects(&mut self, operator: &Instance) -> Vec<Effect> {
        let sorted = operator.effects.iter().sorted_by_key(|effect| effect.condition);
        let by_condition = sorted.chunk_by(|effect| effect.condition);
        let effects = by_condition.into_iter().map(|(condition, effects)| Effect {
            conditions: self.conjuncts(&[condition]),
            literals: effects.map(|effect| Literal::new(effect.atom, effect.value)).collect(),
        });
        effects.collect()
    }
}

pub fn relax(space: &OperatorSpace) -> StripsTask {
    let task = space.transitions.task;
    let mut definer = Definer { task, definitions: Vec::new(), known: FxHashMap::default() };
    let action = |(position, operator): (u32, &Instance)| Action {
        preconditions: vec![definer.conjuncts(&operator.preconditions)],
        effects: definer.effects(operator),
        cost: space.cost(&position),
    };
    let actions = (0..).zip(&task.operators).map(action).collect();
    let goal = definer.conjuncts(&space.goals).into_iter().unique().collect();

    let derived = &space.transitions.derived;
    let mut axioms = task.axioms.iter().into_group_map_by(|axiom| axiom.effects[0].atom);
    let definition = |atom: usize| {
        let bodies = axioms.remove(&atom).into_iter().flatten().flat_map(|axiom| definer.bodies(&axiom.preconditions));
        Definition { head: Literal::new(atom, true), bodies: bodies.collect() }
    };
    let mut definitions = derived.iter().map(definition).collect_vec();
    definitions.extend(definer.definitions);
    let mut basic = Bits::full(task.atoms.len());
    basic.subtract(derived);
    StripsTask::new(task.atoms.len(), basic, actions, goal, Derivations { definitions, rules: Vec::new() }).exact()
}

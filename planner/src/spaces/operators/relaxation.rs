//! Relaxes a ground PDDL task to a STRIPS task, by dropping each condition that is no literal about a basic atom.
//!
//! That would not be sound for the condition of an effect, which would then always fire. Such an effect gets an atom of
//! its own as a condition, of which the STRIPS task knows nothing, as it knows nothing of derived atoms.

use actlang_lang::theories::formulas::NodeId;
use actlang_lang::theories::operators::{GroundTask, Instance};
use itertools::Itertools;

use super::OperatorSpace;
use crate::search::Space;
use crate::search::heuristics::{Action, Bits, Effect, Literal, StripsTask};

fn literal(task: &GroundTask, formula: NodeId) -> Option<Literal> {
    task.literal(formula).map(|(atom, sign)| Literal::new(atom, sign))
}

/// The conditions of its effects that are no conjunctions of literals.
fn complex_conditions(task: &GroundTask, operator: &Instance) -> Vec<NodeId> {
    let is_complex = |condition: &NodeId| task.nodes.conjuncts(condition).iter().any(|&part| task.literal(part).is_none());
    operator.effects.iter().map(|effect| effect.condition).filter(is_complex).unique().collect()
}

/// How many such atoms follow the task's own.
pub fn unknown_atoms(task: &GroundTask) -> usize {
    task.operators.iter().map(|operator| complex_conditions(task, operator).len()).max().unwrap_or(0)
}

/// Gives nothing if the task is too large.
pub fn relax(space: &OperatorSpace) -> Option<StripsTask> {
    let task = space.transitions.task;
    let atoms = Some(task.atoms.len() + unknown_atoms(task)).filter(|&atoms| atoms <= StripsTask::MOST_ATOMS)?;
    let mut basic = Bits::empty(atoms);
    (0..task.atoms.len()).filter(|&atom| !space.transitions.derived.has(atom)).for_each(|atom| basic.insert(atom));
    let basic_literals = |formulas: &[NodeId]| {
        let conjuncts = formulas.iter().flat_map(|formula| task.nodes.conjuncts(formula));
        conjuncts.filter_map(|&part| literal(task, part)).filter(|literal| basic.has(literal.atom())).unique().collect_vec()
    };
    let action = |(position, operator): (u32, &Instance)| {
        let complex = complex_conditions(task, operator);
        let by_condition = operator.effects.iter().sorted_by_key(|effect| effect.condition).chunk_by(|effect| effect.condition);
        let effects = by_condition.into_iter().map(|(condition, effects)| {
            let unknown = complex.iter().position(|&known| known == condition).map(|number| Literal::new(task.atoms.len() + number, true));
            Effect {
                conditions: task.nodes.conjuncts(&condition).iter().filter_map(|&part| literal(task, part)).chain(unknown).collect(),
                literals: effects.map(|effect| Literal::new(effect.atom, effect.value)).collect(),
            }
        });
        Action { preconditions: vec![basic_literals(&operator.preconditions)], effects: effects.collect(), cost: space.cost(&position) }
    };
    let actions = (0..).zip(&task.operators).map(action).collect();
    let goal = basic_literals(&space.goals);
    Some(StripsTask::new(atoms, basic, actions, goal))
}

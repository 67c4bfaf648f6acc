//! The values that equations fix from one state to the next. With them in place of factors, a product of a
//! duration that is known and a quantity is linear, which Z3 is slow to find out along a long plan.

use rustc_hash::FxHashMap;

use crate::base::arithmetic::Relation;
use crate::theories::formulas::{Node, NodeId, Number, Operation, Slot, System};

/// Shared parts could make a term of any size.
const MOST_PARTS: usize = 1_000;
const MOST_ROUNDS: usize = 8;

/// By variable and time.
#[derive(Default)]
pub struct Fixed(FxHashMap<(usize, u32), Number>);

fn key(system: &System, slot: Slot, state: u32) -> (usize, u32) {
    (slot.variable, system.variables[slot.variable].life.index(slot.at(state)))
}

impl Fixed {
    pub fn new(system: &System, length: u32) -> Self {
        let nodes = &system.nodes;
        let mut equations = Vec::new();
        for assertion in &system.assertions {
            for &part in nodes.conjuncts(&assertion.formula) {
                if let Node::Compare(Relation::Equal, left, right) = nodes[part] {
                    let solved = |(one, other)| {
                        if let Node::Of(slot) = nodes[one] { Some((assertion.when, slot, other)) } else { None }
                    };
                    equations.extend([(left, right), (right, left)].into_iter().filter_map(solved));
                }
            }
        }
        let mut fixed = Self::default();
        for state in 0..=length {
            for _ in 0..MOST_ROUNDS {
                let known = fixed.0.len();
                for &(_, slot, term) in equations.iter().filter(|(when, ..)| when.states(length).contains(&state)) {
                    if let Some(value) = fixed.of_term(system, term, state) {
                        fixed.0.entry(key(system, slot, state)).or_insert(value);
                    }
                }
                if fixed.0.len() == known {
                    break;
                }
            }
        }
        fixed
    }

    pub fn of_term(&self, system: &System, term: NodeId, state: u32) -> Option<Number> {
        self.value(system, term, state, &mut { MOST_PARTS })
    }

    fn value(&self, system: &System, term: NodeId, state: u32, allowance: &mut usize) -> Option<Number> {
        *allowance = allowance.checked_sub(1)?;
        let mut value = |part| self.value(system, part, state, allowance);
        match &system.nodes[term] {
            &Node::Number(number) => Some(number),
            &Node::Of(slot) => self.0.get(&key(system, slot, state)).copied(),
            &Node::Abs(inner) => value(inner).map(|number| number.max(-number)),
            &Node::Binary(operation, left, right) => operation.apply(value(left)?, value(right)?),
            Node::Sum(parts) => parts.iter().try_fold(0.into(), |sum, &part| Operation::Add.apply(sum, value(part)?)),
            _ => None,
        }
    }
}

//! STRIPS operators: each action, split into the cases of its conditional effects.

use actlang_lang::theory::Literal;
use itertools::Itertools;

use super::Work;
use super::bits::Bits;
use super::mutexes::Mutexes;
use super::relaxation::{Effect, Relaxation};

const MOST_OPERATORS: usize = 50_000;

pub struct Operator {
    pub conditions: Vec<Literal>,
    /// The fluents that may be true where it applies.
    pub possible: Bits,
    /// Sorted; only those that may change something.
    pub effects: Vec<Literal>,
}

/// What is assumed in one case, and the effects that this leaves open.
struct Case<'a> {
    conditions: Vec<Literal>,
    possible: Bits,
    effects: Vec<Literal>,
    open: Vec<&'a Effect>,
}

pub fn operators(relaxation: &Relaxation, mutexes: &Mutexes, work: &mut Work) -> Option<Vec<Operator>> {
    let mut operators = Vec::new();
    for action in &relaxation.actions {
        let start = |conditions: &Vec<Literal>| {
            let possible = mutexes.compatible(mutexes.reachable.clone(), conditions)?;
            Some(Case {
                conditions: conditions.clone(),
                possible,
                effects: Vec::new(),
                open: action.effects.iter().collect(),
            })
        };
        let mut cases = action.alternatives.iter().filter_map(start).collect_vec();
        while let Some(mut case) = cases.pop() {
            work.spend(
                case.possible.0.len() + case.effects.len() + (1 + case.open.len()) * (4 + case.conditions.len()),
            )?;
            let truth = |literal: &Literal| {
                let is_false = relaxation.is_tame(*literal) && !case.possible.has(literal.fluent().index());
                let assumed = case
                    .conditions
                    .iter()
                    .find(|assumed| assumed.fluent() == literal.fluent())
                    .map(|assumed| assumed.value());
                assumed.or(is_false.then_some(false)).map(|value| value == literal.value())
            };
            case.open.retain(|effect| effect.conditions.iter().all(|condition| truth(condition) != Some(false)));
            let fired =
                case.open.extract_if(.., |effect| effect.conditions.iter().all(|condition| truth(condition).is_some()));
            case.effects.extend(fired.flat_map(|effect| &effect.literals));
            if case.effects.iter().any(|effect| relaxation.fatal.contains(effect)) {
                continue;
            }
            if let Some(&split) =
                case.open.iter().flat_map(|effect| &effect.conditions).find(|condition| truth(condition).is_none())
            {
                cases.extend([split.complement(), split].into_iter().filter_map(|literal| {
                    let conditions = [&case.conditions[..], &[literal]].concat();
                    let possible = mutexes.compatible(case.possible.clone(), &[literal])?;
                    Some(Case { conditions, possible, effects: case.effects.clone(), open: case.open.clone() })
                }));
                continue;
            }
            let mut effects = case.effects.iter().copied().sorted().dedup().collect_vec();
            let clashes = effects.iter().tuple_windows().any(|(one, other)| one.fluent() == other.fluent());
            effects.retain(|effect| truth(effect) != Some(true));
            if !clashes && !effects.is_empty() {
                case.conditions.retain(|&condition| relaxation.is_tame(condition));
                operators.push(Operator { conditions: case.conditions, possible: case.possible, effects });
            }
            if operators.len() > MOST_OPERATORS {
                return None;
            }
        }
    }
    Some(operators)
}

//! Relaxes a B theory to a STRIPS task, which has no static laws and at least the same transitions.
//!
//! A static law with one condition changes something only when that condition has just become true, so it can be
//! added to the direct effects. Fluents that other static laws or defaults change become derived atoms, of which the
//! task says nothing. An `impossible` law with one condition is a precondition. One with more is left out, as the
//! alternatives that such laws leave multiply.

use actlang_lang::theories::transitions::{Boolean, Formula, Implications, Literal, Theory};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::search::heuristics::{self, Action, Bits, Effect, StripsTask, Work};

/// Gives nothing if the theory is too large.
pub fn relax(theory: &Theory, boolean: &Boolean, work: &mut Work) -> Option<StripsTask> {
    if theory.fluents.len() > StripsTask::MOST_ATOMS {
        return None;
    }
    let laws = &boolean.laws;
    let implications = Implications::new(&laws.statics);
    let basic = basic_fluents(theory, boolean, &implications);

    let mut actions = vec![Action { preconditions: Vec::new(), effects: Vec::new(), cost: 1 }; theory.actions.len()];
    for law in &laws.executability {
        actions[law.action.index()].preconditions.push(basic_among(law.conditions.iter().copied(), &basic));
    }
    for law in &laws.impossibility {
        let alternatives = &mut actions[law.action.index()].preconditions;
        match law.conditions.iter().all_equal_value() {
            Ok(only) => {
                alternatives.iter_mut().for_each(|needed| needed.extend(basic_among([only.complement()], &basic)))
            }
            Err(None) => alternatives.clear(),
            Err(Some(_)) => {}
        }
    }
    let mut consequences_of = FxHashMap::default();
    // The laws of an action that have the same conditions make one effect.
    let mut effect_positions = FxHashMap::default();
    for law in &laws.dynamic {
        let consequences = consequences_of
            .entry(law.effect)
            .or_insert_with(|| basic_among(implications.closure(vec![law.effect]), &basic));
        work.spend(8 + 4 * consequences.len())?;
        let effects = &mut actions[law.action.index()].effects;
        let position = *effect_positions.entry((law.action, &law.conditions)).or_insert_with(|| {
            let conditions = law.conditions.iter().copied().map(strips_literal).collect();
            effects.push(Effect { conditions, literals: Vec::new() });
            effects.len() - 1
        });
        effects[position].literals.extend_from_slice(consequences);
    }

    let conjuncts = boolean.goals.iter().flat_map(|goal| goal.what.nested_conjuncts());
    let literals = conjuncts.filter_map(|part| if let Formula::Atom(literal) = part { Some(*literal) } else { None });
    let goal = basic_among(literals.unique(), &basic);
    Some(StripsTask::new(theory.fluents.len(), basic, actions, goal))
}

/// Those that change only as direct effects do, or as follows from these by static laws with one condition.
fn basic_fluents(theory: &Theory, boolean: &Boolean, implications: &Implications) -> Bits {
    let heads = boolean.laws.statics.iter().filter(|law| law.conditions.len() > 1).map(|law| law.head);
    let defaults = theory
        .fluent_ids()
        .filter_map(|fluent| Some(Literal::new(fluent, theory.fluents[fluent.index()].default?.what)));
    let mut basic = Bits::full(theory.fluents.len());
    for derived in implications.closure(heads.chain(defaults).collect()) {
        basic.remove(derived.fluent().index());
    }
    basic
}

fn basic_among(literals: impl IntoIterator<Item = Literal>, basic: &Bits) -> Vec<heuristics::Literal> {
    literals.into_iter().map(strips_literal).filter(|literal| basic.has(literal.atom())).collect()
}

fn strips_literal(literal: Literal) -> heuristics::Literal {
    heuristics::Literal::new(literal.fluent().index(), literal.value())
}

//! A B theory without static laws that has at least the same transitions, on part of the fluents.
//!
//! A static law with one condition changes something only when that condition has just become true,
//! so it can be added to the direct effects. Fluents that other laws or defaults change are *wild*:
//! nothing is said of them.

use actlang_lang::theory::{Boolean, Formula, Implications, Literal, Theory};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Work;
use super::bits::Bits;

/// The table of mutexes grows with the square of this.
const MOST_FLUENTS: usize = 10_000;

pub struct Relaxation {
    pub fluents: usize,
    pub tame: Bits,
    pub actions: Vec<Action>,
    /// Literals that every goal state has.
    pub goal: Vec<Literal>,
    /// The complements of goal literals that nothing can make true again.
    pub fatal: FxHashSet<Literal>,
}

#[derive(Default)]
pub struct Action {
    pub alternatives: Vec<Vec<Literal>>,
    pub effects: Vec<Effect>,
}

pub struct Effect {
    /// These may be wild.
    pub conditions: Vec<Literal>,
    pub literals: Vec<Literal>,
}

impl Relaxation {
    pub fn new(theory: &Theory, boolean: &Boolean, work: &mut Work) -> Option<Self> {
        let (laws, fluents) = (&boolean.laws, Some(theory.fluents.len()).filter(|&fluents| fluents <= MOST_FLUENTS)?);
        let implications = Implications::new(&laws.statics);
        let closure = |literals| implications.closure(literals);
        let defaults = theory
            .fluent_ids()
            .filter_map(|fluent| Some(Literal::new(fluent, theory.fluents[fluent.index()].default?.what)));
        let mut tame = Bits::empty(fluents);
        (0..fluents).for_each(|fluent| tame.insert(fluent));
        for literal in closure(
            laws.statics.iter().filter(|law| law.conditions.len() > 1).map(|law| law.head).chain(defaults).collect(),
        ) {
            tame.remove(literal.fluent().index());
        }
        let is_tame = |literal: &Literal| tame.has(literal.fluent().index());

        let mut actions = theory.actions.iter().map(|_| Action::default()).collect_vec();
        for law in &laws.executability {
            actions[law.action.index()].alternatives.push(law.conditions.iter().copied().filter(is_tame).collect());
        }
        let mut consequences = FxHashMap::default();
        let mut positions = FxHashMap::default();
        for law in &laws.dynamic {
            let literals = consequences
                .entry(law.effect)
                .or_insert_with(|| closure(vec![law.effect]).into_iter().filter(is_tame).collect_vec());
            work.spend(8 + 4 * literals.len())?;
            let effects = &mut actions[law.action.index()].effects;
            let position = *positions.entry((law.action, &law.conditions)).or_insert_with(|| {
                effects.push(Effect { conditions: law.conditions.to_vec(), literals: Vec::new() });
                effects.len() - 1
            });
            effects[position].literals.extend_from_slice(literals);
        }
        actions.retain(|action| !action.alternatives.is_empty());
        actions.iter_mut().for_each(|action| action.effects.retain(|effect| !effect.literals.is_empty()));

        let mut goal = Vec::new();
        let parts = boolean.goals.iter().flat_map(|stated| stated.what.nested_conjuncts());
        goal.extend(parts.filter_map(|part| if let Formula::Atom(literal) = part { Some(*literal) } else { None }));
        let goal = goal.into_iter().filter(is_tame).unique().collect_vec();
        let caused: FxHashSet<_> = consequences.values().flatten().collect();
        let fatal =
            goal.iter().filter(|literal| !caused.contains(literal)).map(|literal| literal.complement()).collect();
        Some(Self { fluents, tame, actions, goal, fatal })
    }

    pub fn is_tame(&self, literal: Literal) -> bool {
        self.tame.has(literal.fluent().index())
    }
}

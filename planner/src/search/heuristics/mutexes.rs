//! The pairs of fluents that are never true together, by reachability of pairs (h²).

use actlang_lang::theory::Literal;

use super::Work;
use super::bits::Bits;
use super::relaxation::{Effect, Relaxation};

pub struct Mutexes {
    /// For each tame fluent, those that may be true with it; itself if it may be true at all.
    together: Vec<Bits>,
    pub reachable: Bits,
    tame: Bits,
}

impl Mutexes {
    pub fn new(relaxation: &Relaxation, initial: &[&[u64]], work: &mut Work) -> Option<Self> {
        let empty = Bits::empty(relaxation.fluents);
        let mut mutexes =
            Self { together: vec![empty.clone(); relaxation.fluents], reachable: empty, tame: relaxation.tame.clone() };
        let words = mutexes.tame.0.len();
        for state in initial {
            let mut fluents = Bits(state.to_vec());
            fluents.intersect(&relaxation.tame);
            for fluent in fluents.iter() {
                work.spend(words)?;
                mutexes.join(fluent, &fluents);
            }
        }
        loop {
            let mut has_grown = false;
            for action in &relaxation.actions {
                for conditions in &action.alternatives {
                    work.spend(words * (1 + conditions.len()) + action.effects.len())?;
                    let Some(before) = mutexes.compatible(mutexes.reachable.clone(), conditions) else { continue };
                    let enabled: Vec<_> =
                        action.effects.iter().filter(|effect| mutexes.allows(&before, &effect.conditions)).collect();
                    for effect in enabled.iter().filter(|effect| effect.literals.iter().any(|literal| literal.value()))
                    {
                        work.spend(
                            words * (2 + effect.conditions.len())
                                + enabled.iter().map(|other| 1 + other.literals.len()).sum::<usize>(),
                        )?;
                        let Some(after) = mutexes.after(&before, conditions, effect, &enabled) else { continue };
                        for added in effect.literals.iter().filter(|literal| literal.value()) {
                            has_grown |= mutexes.join(added.fluent().index(), &after);
                        }
                    }
                }
            }
            if !has_grown {
                return Some(mutexes);
            }
        }
    }

    /// The fluents that may be true after a step in which `effect` fires.
    fn after(&self, before: &Bits, conditions: &[Literal], effect: &Effect, enabled: &[&Effect]) -> Option<Bits> {
        let before = self.compatible(before.clone(), &effect.conditions)?;
        let mut after = before.clone();
        for other in enabled.iter().filter(|other| self.allows(&before, &other.conditions)) {
            other
                .literals
                .iter()
                .filter(|literal| literal.value())
                .for_each(|literal| after.insert(literal.fluent().index()));
        }
        let is_sure = |other: &&&Effect| {
            other
                .conditions
                .iter()
                .all(|condition| conditions.contains(condition) || effect.conditions.contains(condition))
        };
        let deleted =
            enabled.iter().filter(is_sure).flat_map(|other| &other.literals).filter(|literal| !literal.value());
        deleted.for_each(|literal| after.remove(literal.fluent().index()));
        // A fluent is also gone if its being true is all that its deletion needs.
        for other in enabled {
            let unknown = other
                .conditions
                .iter()
                .filter(|&condition| !conditions.contains(condition) && !effect.conditions.contains(condition));
            if let Ok(only) = itertools::Itertools::exactly_one(unknown)
                && only.value()
                && other.literals.contains(&only.complement())
                && !enabled.iter().any(|any| any.literals.contains(only))
            {
                after.remove(only.fluent().index());
            }
        }
        Some(after)
    }

    /// Whether that is new.
    fn join(&mut self, fluent: usize, others: &Bits) -> bool {
        let mut new = others.clone();
        new.insert(fluent);
        new.subtract(&self.together[fluent]);
        self.reachable.insert(fluent);
        for other in new.iter() {
            self.together[fluent].insert(other);
            self.together[other].insert(fluent);
        }
        new.iter().next().is_some()
    }

    pub fn together(&self, fluent: usize) -> &Bits {
        &self.together[fluent]
    }

    /// Whether each true one of `literals` is wild or among the `possible` fluents.
    fn allows(&self, possible: &Bits, literals: &[Literal]) -> bool {
        literals
            .iter()
            .map(|literal| (literal.value(), literal.fluent().index()))
            .all(|(value, fluent)| !value || !self.tame.has(fluent) || possible.has(fluent))
    }

    /// Those of the `possible` fluents that may be true where `literals` hold; nothing if these cannot all hold.
    pub fn compatible(&self, mut possible: Bits, literals: &[Literal]) -> Option<Bits> {
        for literal in literals {
            match (literal.value(), literal.fluent().index()) {
                (true, fluent) if self.tame.has(fluent) => possible.intersect(&self.together[fluent]),
                (true, _) => {}
                (false, fluent) => possible.remove(fluent),
            }
        }
        self.allows(&possible, literals).then_some(possible)
    }
}

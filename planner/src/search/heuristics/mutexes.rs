//! Mutexes: the pairs of basic atoms that are never true together. They are found by the reachability of pairs
//! (h², of Haslum and Geffner).

use itertools::Itertools;

use super::{Action, Bits, Effect, Literal, StripsTask, Work};

/// The table grows with the square of the atoms.
pub const MOST_ATOMS: usize = 10_000;

pub struct Mutexes {
    /// For each basic atom, those that may be true with it, and itself if it may be true at all.
    together: Vec<Bits>,
    /// The basic atoms that may be true at all.
    pub reachable: Bits,
    basic: Bits,
}

impl Mutexes {
    pub fn new(task: &StripsTask, initial: &[Vec<u64>], work: &mut Work) -> Option<Self> {
        if task.atoms > MOST_ATOMS {
            return None;
        }
        let empty = Bits::empty(task.atoms);
        let mut mutexes =
            Self { together: vec![empty.clone(); task.atoms], reachable: empty, basic: task.basic.clone() };
        for node in initial {
            let mut atoms = Bits(node.clone());
            atoms.0.resize(mutexes.words(), 0);
            atoms.intersect(&task.basic);
            for atom in atoms.iter() {
                work.spend(mutexes.words())?;
                mutexes.reach_pairs(atom, &atoms);
            }
        }
        let mut has_grown = true;
        while has_grown {
            has_grown = false;
            for action in &task.actions {
                for precondition in &action.preconditions {
                    has_grown |= mutexes.apply(action, precondition, work)?;
                }
            }
        }
        Some(mutexes)
    }

    /// The reachable atoms that are never true with `atom`.
    pub fn mutex_with(&self, atom: usize) -> Bits {
        let mut excluded = self.reachable.clone();
        excluded.subtract(&self.together[atom]);
        excluded.remove(atom);
        excluded
    }

    /// Those of the `possible` atoms that may be true where `literals` hold; nothing if these cannot all hold.
    pub fn compatible(&self, mut possible: Bits, literals: &[Literal]) -> Option<Bits> {
        for literal in literals {
            if !literal.value() {
                possible.remove(literal.atom());
            } else if self.basic.has(literal.atom()) {
                possible.intersect(&self.together[literal.atom()]);
            }
        }
        self.allows(&possible, literals).then_some(possible)
    }

    /// Whether each positive one of `literals` is derived or among the `possible` atoms.
    pub fn allows(&self, possible: &Bits, literals: &[Literal]) -> bool {
        literals
            .iter()
            .all(|literal| !literal.value() || !self.basic.has(literal.atom()) || possible.has(literal.atom()))
    }

    /// The size of a set of atoms, and so the work of one operation on it.
    fn words(&self) -> usize {
        self.basic.0.len()
    }

    /// Reaches the pairs that an action can make true. Tells whether any is new.
    fn apply(&mut self, action: &Action, precondition: &[Literal], work: &mut Work) -> Option<bool> {
        work.spend(self.words() * (1 + precondition.len()) + action.effects.len())?;
        let Some(before) = self.compatible(self.reachable.clone(), precondition) else { return Some(false) };
        let enabled = action.effects.iter().filter(|effect| self.allows(&before, &effect.conditions)).collect_vec();
        let size_of_effects: usize = enabled.iter().map(|effect| 1 + effect.literals.len()).sum();
        let mut has_grown = false;
        for effect in enabled.iter().filter(|effect| effect.added().next().is_some()) {
            work.spend(self.words() * (2 + effect.conditions.len()) + size_of_effects)?;
            let Some(after) = self.possible_after(&before, precondition, effect, &enabled) else { continue };
            for atom in effect.added() {
                has_grown |= self.reach_pairs(atom, &after);
            }
        }
        Some(has_grown)
    }

    /// The atoms that may be true after a step in which `fired`, and perhaps others of the `enabled` effects, fire.
    fn possible_after(
        &self,
        before: &Bits,
        precondition: &[Literal],
        fired: &Effect,
        enabled: &[&Effect],
    ) -> Option<Bits> {
        let before = self.compatible(before.clone(), &fired.conditions)?;
        let mut after = before.clone();
        let is_known = |condition: &Literal| precondition.contains(condition) || fired.conditions.contains(condition);
        for effect in enabled.iter().filter(|effect| self.allows(&before, &effect.conditions)) {
            if !effect.conditions.iter().any(|condition| is_known(&condition.complement())) {
                effect.added().for_each(|atom| after.insert(atom));
            }
        }
        for effect in enabled {
            match effect.conditions.iter().filter(|condition| !is_known(condition)).at_most_one() {
                Ok(None) => effect.deleted().for_each(|atom| after.remove(atom)),
                // An atom is also gone if its being true is all that its deletion needs.
                Ok(Some(condition))
                    if condition.value()
                        && effect.literals.contains(&condition.complement())
                        && !enabled.iter().any(|adder| adder.literals.contains(condition)) =>
                {
                    after.remove(condition.atom())
                }
                _ => {}
            }
        }
        Some(after)
    }

    /// Records that `atom` may be true with each of `companions`. Tells whether any of that is new.
    fn reach_pairs(&mut self, atom: usize, companions: &Bits) -> bool {
        let mut new = companions.clone();
        new.insert(atom);
        new.subtract(&self.together[atom]);
        self.reachable.insert(atom);
        for companion in new.iter() {
            self.together[atom].insert(companion);
            self.together[companion].insert(atom);
        }
        new.iter().next().is_some()
    }
}

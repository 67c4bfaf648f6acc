//! The closure of some literals under the static laws of B, with the reason for each.

use actlang_lang::theory::Literal;
use rustc_hash::FxHashMap;

use super::condition::{Condition, Law};

#[derive(Clone, Copy)]
pub enum Reason<'a> {
    /// An initial fact, a dynamic law or a static law.
    Law(&'a Law<'a>),
    /// By inertia, or as a default.
    Assumed,
}

pub struct Derivation<'a> {
    pub reasons: FxHashMap<Literal, Reason<'a>>,
    /// The first literal whose complement was derived before it.
    pub conflict: Option<Literal>,
}

pub fn literal(condition: Condition) -> Option<Literal> {
    if let Condition::Literal(literal) = condition { Some(literal) } else { None }
}

impl<'a> Derivation<'a> {
    pub fn new(direct: &[&'a Law<'a>], assumed: impl Iterator<Item = Literal>, statics: &'a [Law<'a>]) -> Self {
        let mut this = Self { reasons: FxHashMap::default(), conflict: None };
        direct.iter().for_each(|law| this.fire(law));
        assumed.for_each(|literal| this.add(literal, Reason::Assumed));
        let mut before = None;
        while before.replace(this.reasons.len()) != Some(this.reasons.len()) {
            for law in statics {
                if law.conditions.iter().filter_map(|&condition| literal(condition)).all(|literal| this.has(literal)) {
                    this.fire(law);
                }
            }
        }
        this
    }

    pub fn has(&self, literal: Literal) -> bool {
        self.reasons.contains_key(&literal)
    }

    fn fire(&mut self, law: &'a Law<'a>) {
        law.head.and_then(literal).into_iter().for_each(|head| self.add(head, Reason::Law(law)));
    }

    fn add(&mut self, literal: Literal, reason: Reason<'a>) {
        self.reasons.entry(literal).or_insert(reason);
        self.conflict = self.conflict.or(self.has(literal.complement()).then_some(literal));
    }

    /// All that `literals` rest on, each after what it rests on itself.
    pub fn support(&self, literals: [Literal; 2]) -> Vec<(Literal, Reason<'a>)> {
        let (mut found, mut next) = (literals.to_vec(), 0);
        while let Some(&one) = found.get(next) {
            if let Reason::Law(law @ Law { action: None, .. }) = self.reasons[&one] {
                let new: Vec<_> = law
                    .conditions
                    .iter()
                    .filter_map(|&condition| literal(condition))
                    .filter(|new| !found.contains(new))
                    .collect();
                found.extend(new);
            }
            next += 1;
        }
        found.into_iter().rev().map(|literal| (literal, self.reasons[&literal])).collect()
    }
}

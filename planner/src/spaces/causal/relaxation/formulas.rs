//! Formulas as literals of the STRIPS task. A conjunction becomes a defined atom.

use actlang_lang::theories::formulas::{Node, NodeId, Nodes, Slot};
use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use crate::search::heuristics::{Definition, Literal, Work};

/// The spare work is one part in so many of the rest.
const SPARE_PARTS: usize = 3;

/// What a formula comes to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Condition {
    Decided(bool),
    Literal(Literal),
    /// It depends on something that the task does not see.
    Unknown,
}

impl std::ops::Not for Condition {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Decided(truth) => Self::Decided(!truth),
            Self::Literal(literal) => Self::Literal(literal.complement()),
            Self::Unknown => self,
        }
    }
}

/// What it comes to that a slot has the value at a position.
pub type View<'v> = &'v dyn Fn(Slot, usize) -> Condition;

pub struct Translator<'a> {
    nodes: &'a Nodes,
    /// The number of the first defined atom, and the body of each.
    first_defined: usize,
    conjunctions: IndexSet<Vec<Literal>, FxBuildHasher>,
    /// Nothing once it has run out. What is translated from then on is of no use.
    work: Option<Work>,
    /// What may still go into translating formulas a second time, to get simpler literals.
    spare: Work,
}

/// How far a translator had come.
#[derive(Clone, Copy)]
pub struct Mark {
    conjunctions: usize,
    work_left: usize,
}

impl<'a> Translator<'a> {
    pub fn new(nodes: &'a Nodes, first_defined: usize, work: usize) -> Self {
        let spare = Work(work / SPARE_PARTS);
        Self { nodes, first_defined, conjunctions: IndexSet::default(), work: Some(Work(work + spare.0)), spare }
    }

    pub fn mark(&self) -> Mark {
        Mark { conjunctions: self.conjunctions.len(), work_left: self.work.as_ref().map_or(0, |work| work.0) }
    }

    /// Drops the atoms that were defined since, so no literal about them may be kept.
    pub fn forget_since(&mut self, mark: Mark) {
        self.conjunctions.truncate(mark.conjunctions);
    }

    /// Sets aside the work for doing so many `times` what was done since `mark`, and once more, if that can be spared.
    pub fn can_repeat(&mut self, mark: Mark, times: usize) -> bool {
        let once = mark.work_left - self.mark().work_left;
        self.spare.spend(once.saturating_mul(times + 1)).is_some()
    }

    fn body_of(&self, literal: Literal) -> Option<&Vec<Literal>> {
        self.conjunctions.get_index(literal.atom().checked_sub(self.first_defined)?)
    }

    /// Adds `literal`, or its conjuncts if it stands for a conjunction.
    pub fn add_unfolded(&self, literal: Literal, literals: &mut Vec<Literal>) {
        match self.body_of(literal).filter(|_| literal.value()) {
            Some(body) => body.iter().for_each(|&conjunct| self.add_unfolded(conjunct, literals)),
            None => literals.push(literal),
        }
    }

    /// The literals about the atoms of a node on which `literal` depends.
    pub fn stored_literals(&self, literal: Literal) -> Vec<Literal> {
        let mut seen = IndexSet::<_, FxBuildHasher>::from_iter([literal]);
        let mut next = 0;
        while let Some(&literal) = seen.get_index(next) {
            seen.extend(self.body_of(literal).into_iter().flatten().copied());
            next += 1;
        }
        seen.into_iter().filter(|literal| literal.atom() < self.first_defined).collect()
    }

    /// Gives nothing if the work has run out.
    pub fn spend(&mut self, amount: usize) -> Option<()> {
        self.work.take_if(|work| work.spend(amount).is_none());
        self.work.as_ref().map(drop)
    }

    /// Gives nothing if the work has run out.
    pub fn into_definitions(self) -> Option<Vec<Definition>> {
        let definition = |(body, atom)| Definition { head: Literal::new(atom, true), bodies: vec![body] };
        self.work.map(|_| self.conjunctions.into_iter().zip(self.first_defined..).map(definition).collect())
    }

    /// The conjuncts of the `formulas` that are not unknown, in ascending order. Nothing if one is false.
    pub fn known_conjuncts(&mut self, formulas: &[NodeId], view: View) -> Option<Vec<Literal>> {
        let nodes = self.nodes;
        let mut literals = Vec::new();
        for &part in formulas.iter().flat_map(|formula| nodes.conjuncts(formula)) {
            match self.condition(part, view) {
                Condition::Decided(false) => return None,
                Condition::Literal(literal) => literals.push(literal),
                Condition::Decided(true) | Condition::Unknown => {}
            }
        }
        Some(literals.into_iter().sorted().dedup().collect())
    }

    pub fn conjunction(&mut self, formulas: &[NodeId], view: View) -> Condition {
        let parts = self.each(formulas, view);
        self.all(parts)
    }

    fn condition(&mut self, formula: NodeId, view: View) -> Condition {
        if self.spend(1).is_none() {
            return Condition::Unknown;
        }
        match &self.nodes[formula] {
            &Node::Is(slot, value) => view(slot, value),
            &Node::Not(inner) => !self.condition(inner, view),
            Node::All(parts) => self.conjunction(parts, view),
            Node::Any(parts) => {
                let parts = self.each(parts, view);
                self.any(parts)
            }
            &Node::Iff(left, right) => {
                let [left, right] = [left, right].map(|side| self.condition(side, view));
                let cases = [self.all([left, right]), self.all([!left, !right])];
                self.any(cases)
            }
            Node::AtLeast(least, parts) if self.spend(least * parts.len()).is_some() => {
                // At position k, that k or more of the parts so far hold.
                let mut reaches = (0..=*least).map(|count| Condition::Decided(count == 0)).collect_vec();
                for part in self.each(parts, view) {
                    for count in (1..=*least).rev() {
                        let with_part = self.all([reaches[count - 1], part]);
                        reaches[count] = self.any([reaches[count], with_part]);
                    }
                }
                reaches[*least]
            }
            _ => Condition::Unknown,
        }
    }

    fn each(&mut self, formulas: &[NodeId], view: View) -> Vec<Condition> {
        formulas.iter().map(|&formula| self.condition(formula, view)).collect()
    }

    fn any(&mut self, parts: impl IntoIterator<Item = Condition>) -> Condition {
        !self.all(parts.into_iter().map(|part| !part))
    }

    fn all(&mut self, parts: impl IntoIterator<Item = Condition>) -> Condition {
        let mut literals = Vec::new();
        let mut is_known = true;
        for part in parts {
            match part {
                Condition::Decided(false) => return part,
                Condition::Decided(true) => {}
                Condition::Literal(literal) => literals.push(literal),
                Condition::Unknown => is_known = false,
            }
        }
        literals.sort_unstable();
        literals.dedup();
        match literals[..] {
            _ if !is_known => Condition::Unknown,
            [] => Condition::Decided(true),
            [only] => Condition::Literal(only),
            _ => Condition::Literal(Literal::new(self.first_defined + self.conjunctions.insert_full(literals).0, true)),
        }
    }
}

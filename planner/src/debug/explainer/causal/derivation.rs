//! The atoms that some laws derive in one state, each with the law that derived it first.

use actlang_lang::theories::causal::{Head, Law};
use actlang_lang::theories::formulas::{Life, Node, NodeId, Slot};

use super::Lawbook;
use crate::spaces::causal::Atom;

/// The least model of a reduct. It may give a constant several values.
pub struct Derivation<'a> {
    lawbook: &'a Lawbook<'a>,
    /// For each constant, its values. One that was given has no law.
    values: Vec<Vec<(usize, Option<&'a Law>)>>,
    /// The atoms in the order in which they came.
    order: Vec<Atom>,
    /// The first atom whose constant had another value by then, and the atom with that value.
    pub conflict: Option<[Atom; 2]>,
}

impl<'a> Derivation<'a> {
    /// The `after` parts of the `laws` hold. `is_assumed` says which formulas may be assumed, and must know the values
    /// of rigid constants.
    pub fn new(
        lawbook: &'a Lawbook<'a>,
        laws: &[&'a Law],
        given: &[Atom],
        is_assumed: &mut dyn FnMut(NodeId) -> bool,
    ) -> Self {
        let mut derivation = Self {
            lawbook,
            values: vec![Vec::new(); lawbook.description.constants.len()],
            order: Vec::new(),
            conflict: None,
        };
        given.iter().for_each(|&atom| derivation.add(atom, None));
        let mut waiting: Vec<_> = laws.iter().copied().filter(|law| is_assumed(law.condition)).collect();
        loop {
            let before = waiting.len();
            waiting.retain(|&law| {
                let fires =
                    law.constant().is_some_and(|head| derivation.derives(law.derived, lawbook.life(head), is_assumed));
                if let (true, Head::Is(constant, value)) = (fires, law.head) {
                    derivation.add(Atom { constant, value }, Some(law));
                }
                !fires
            });
            if waiting.len() == before {
                return derivation;
            }
        }
    }

    fn add(&mut self, atom: Atom, law: Option<&'a Law>) {
        if !self.has(atom) {
            let earlier = self.first_value(atom.constant).map(|value| Atom { value, ..atom });
            self.conflict = self.conflict.or(earlier.map(|earlier| [atom, earlier]));
            self.values[atom.constant].push((atom.value, law));
            self.order.push(atom);
        }
    }

    /// Only atoms with the `life` of the head need deriving. A sum is no head of a law, and always has its cause.
    fn derives(&self, formula: NodeId, life: Life, is_assumed: &mut dyn FnMut(NodeId) -> bool) -> bool {
        let needs_deriving =
            |constant| self.lawbook.life(constant) == life && !self.lawbook.constant(constant).kind.is_additive();
        match &self.lawbook.nodes()[formula] {
            Node::All(parts) => parts.iter().all(|&part| self.derives(part, life, is_assumed)),
            Node::Any(parts) => parts.iter().any(|&part| self.derives(part, life, is_assumed)),
            Node::AtLeast(least, parts) => {
                parts.iter().filter(|&&part| self.derives(part, life, is_assumed)).count() >= *least
            }
            &Node::Is(slot, value) if needs_deriving(slot.variable) => {
                self.has(Atom { constant: slot.variable, value })
            }
            _ => is_assumed(formula),
        }
    }

    pub fn has(&self, atom: Atom) -> bool {
        self.values[atom.constant].iter().any(|&(value, _)| value == atom.value)
    }

    pub fn law_for(&self, atom: Atom) -> Option<&'a Law> {
        self.values[atom.constant].iter().find(|&&(value, _)| value == atom.value)?.1
    }

    fn first_value(&self, constant: usize) -> Option<usize> {
        self.values[constant].first().map(|&(value, _)| value)
    }

    pub fn only_value(&self, constant: usize) -> Option<usize> {
        self.first_value(constant).filter(|_| self.values[constant].len() == 1)
    }

    pub fn size(&self) -> usize {
        self.order.len()
    }

    /// The atoms by which the derived part of its law held when `atom` came. So they do not rest on `atom`.
    pub fn grounds(&self, atom: Atom, is_assumed: &mut dyn FnMut(NodeId) -> bool) -> Vec<Slot> {
        let Some(law) = self.law_for(atom) else { return Vec::new() };
        let earlier = self.order.iter().copied().take_while(|&earlier| earlier != atom).collect::<Vec<_>>();
        let before = Self::new(self.lawbook, &[], &earlier, is_assumed);
        let nodes = self.lawbook.nodes();
        let mut pending = vec![law.derived];
        let mut grounds = Vec::new();
        while let Some(formula) = pending.pop() {
            let (parts, enough) = match &nodes[formula] {
                Node::All(parts) => (parts, parts.len()),
                Node::Any(parts) => (parts, 1),
                Node::AtLeast(least, parts) => (parts, *least),
                _ => {
                    grounds.extend(nodes.slots(formula));
                    continue;
                }
            };
            let held = parts.iter().filter(|&&part| before.derives(part, self.lawbook.life(atom.constant), is_assumed));
            pending.extend(held.take(enough).collect::<Vec<_>>().into_iter().rev());
        }
        grounds
    }

    /// The laws behind `atoms` and behind what those rest on, the most remote first.
    pub fn support(&self, atoms: &[Atom]) -> Vec<&'a Law> {
        let nodes = self.lawbook.nodes();
        let mut found = atoms.to_vec();
        let mut next = 0;
        while let Some(&atom) = found.get(next) {
            let derived = self.law_for(atom).map_or(NodeId::TRUE, |law| law.derived);
            for part in nodes.conjuncts(&derived).iter().filter_map(|&part| Atom::of(nodes, part)) {
                if !found.contains(&part) {
                    found.push(part);
                }
            }
            next += 1;
        }
        found.into_iter().rev().filter_map(|atom| self.law_for(atom)).collect()
    }
}

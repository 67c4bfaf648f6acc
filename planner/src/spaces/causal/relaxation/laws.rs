//! The laws that bear on the fluents after a step, sorted by when they do.

use std::collections::BTreeMap;

use actlang_lang::theories::causal::{Description, Head, Law, LawKind};
use actlang_lang::theories::formulas::{Node, NodeId, Slot};
use itertools::Itertools;

use crate::spaces::causal::Atom;
use crate::spaces::causal::programs::usual_value;

pub struct LawIndex<'a> {
    /// The dynamic laws that need an action to have an unusual value, each under one such atom.
    pub by_action: BTreeMap<Atom, Vec<&'a Law>>,
    /// The other dynamic laws.
    pub of_any_step: Vec<&'a Law>,
    /// The static laws with a head, and those without.
    pub ramifications: Vec<(Atom, &'a Law)>,
    pub constraints: Vec<&'a Law>,
    /// By constant, the positions of the constraints that read it.
    pub constraints_on: Vec<Vec<usize>>,
    /// By constant, whether the state before a step and its actions decide every change of it.
    pub is_direct: Vec<bool>,
}

impl<'a> LawIndex<'a> {
    pub fn new(description: &'a Description) -> Self {
        let mut index = Self {
            by_action: BTreeMap::new(),
            of_any_step: Vec::new(),
            ramifications: Vec::new(),
            constraints: Vec::new(),
            constraints_on: vec![Vec::new(); description.constants.len()],
            is_direct: vec![true; description.constants.len()],
        };
        description.laws.iter().for_each(|law| index.add(description, law));
        index
    }

    fn add(&mut self, description: &Description, law: &'a Law) {
        let Description { constants, nodes, .. } = description;
        let read = || law.body().into_iter().flat_map(|part| nodes.slots(part)).map(|slot| slot.variable);
        match (law.kind, law.head) {
            (LawKind::Rigid | LawKind::Initial, _) | (LawKind::ActionDynamic, Head::Is(..) | Head::Equals(..)) => {}
            (LawKind::Static, Head::False) => {
                read().unique().for_each(|constant| self.constraints_on[constant].push(self.constraints.len()));
                self.constraints.push(law);
            }
            (LawKind::Static, Head::Is(constant, value)) => {
                self.is_direct[constant] = false;
                self.ramifications.push((Atom { constant, value }, law));
            }
            // Propagation takes care of what is said of the actions alone.
            (_, Head::False) if read().all(|constant| constants[constant].kind.is_action()) => {}
            // Like inertia, it can only keep a value.
            (_, Head::Is(variable, value))
                if nodes
                    .conjuncts(&law.after)
                    .iter()
                    .any(|&part| nodes[part] == Node::Is(Slot { variable, time: -1 }, value)) => {}
            _ => {
                if let Some(constant) = law.constant() {
                    self.is_direct[constant] &= [law.derived, law.condition] == [NodeId::TRUE; 2];
                }
                let body = law.body();
                let atoms =
                    body.iter().flat_map(|part| nodes.conjuncts(part)).filter_map(|&part| Atom::of(nodes, part));
                let is_unusual = |atom: &Atom| {
                    constants[atom.constant].kind.is_action() && atom.value != usual_value(&constants[atom.constant])
                };
                // An attribute comes after its action, and says more.
                let action = atoms.filter(is_unusual).max();
                action.map_or(&mut self.of_any_step, |action| self.by_action.entry(action).or_default()).push(law);
            }
        }
    }
}

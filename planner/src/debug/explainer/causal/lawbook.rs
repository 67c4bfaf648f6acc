//! Causal laws with the indices that the explainer needs, and what kind of law each is to its author.

use actlang_lang::theories::causal::{Constant, Description, Head, Law, LawKind};
use actlang_lang::theories::formulas::{Life, Node, NodeId, Nodes, Slot};
use itertools::Itertools;

use super::Actions;
use crate::spaces::causal::Atom;

/// How a law gives its head. Where several give one value, the earliest manner here is the most telling reason.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Manner {
    /// It does not assume its own head.
    Strict,
    Inertia,
    Default,
    /// A default for every value alike.
    Exogenous,
}

/// The indices hold positions of laws.
pub struct Lawbook<'a> {
    pub description: Description<'a>,
    pub actions: Actions,
    /// For each constant, the laws that cause its values.
    by_head: Vec<Vec<usize>>,
    /// For each action constant, the laws with the head `false` that read it.
    prohibitions: Vec<Vec<usize>>,
    /// For each action, the laws for fluents that have it as the first action in their bodies.
    effects: Vec<Vec<usize>>,
    /// The other laws for fluents. Initial facts come first, and static laws after inertia and defaults.
    actionless: Vec<usize>,
}

impl<'a> Lawbook<'a> {
    pub fn new(description: Description<'a>, actions: Actions) -> Self {
        let constants = description.constants.len();
        let mut lawbook = Self {
            by_head: vec![Vec::new(); constants],
            prohibitions: vec![Vec::new(); constants],
            effects: vec![Vec::new(); actions.atoms.len()],
            actionless: Vec::new(),
            description,
            actions,
        };
        (0..lawbook.description.laws.len()).for_each(|position| lawbook.index(position));
        let mut actionless = std::mem::take(&mut lawbook.actionless);
        actionless.sort_by_cached_key(|&position| {
            let law = lawbook.law(position);
            (law.kind != LawKind::Initial, !lawbook.assumes_head(law))
        });
        Self { actionless, ..lawbook }
    }

    fn index(&mut self, position: usize) {
        let law = *self.law(position);
        let Some(constant) = law.constant() else {
            let read = law.body().into_iter().flat_map(|part| self.nodes().slots(part)).map(|slot| slot.variable);
            for action in read.filter(|&constant| self.life(constant) == Life::Step).unique().collect_vec() {
                self.prohibitions[action].push(position);
            }
            return;
        };
        self.by_head[constant].push(position);
        if self.life(constant) == Life::State {
            let action = self.nodes().conjuncts(&law.after).iter().find_map(|&part| self.action(part));
            action.map_or(&mut self.actionless, |action| &mut self.effects[action]).push(position);
        }
    }

    pub fn nodes(&self) -> &Nodes {
        &self.description.nodes
    }

    pub fn constant(&self, constant: usize) -> &Constant {
        &self.description.constants[constant]
    }

    pub fn life(&self, constant: usize) -> Life {
        self.constant(constant).kind.life()
    }

    pub fn law(&self, position: usize) -> &Law {
        &self.description.laws[position]
    }

    /// The action that `formula` is.
    pub fn action(&self, formula: NodeId) -> Option<usize> {
        self.actions.find(Atom::of(self.nodes(), formula)?)
    }

    /// The laws with any value of `constant` as their head.
    pub fn laws_of(&self, constant: usize) -> impl Iterator<Item = &Law> {
        self.by_head[constant].iter().map(|&position| self.law(position))
    }

    pub fn laws_for(&self, atom: Atom) -> impl Iterator<Item = &Law> {
        self.laws_of(atom.constant).filter(move |law| law.head == Head::Is(atom.constant, atom.value))
    }

    /// The laws with the head `false` that read the constant of `action`.
    pub fn prohibitions(&self, action: usize) -> impl Iterator<Item = &Law> {
        self.prohibitions[self.actions.atoms[action].constant].iter().map(|&position| self.law(position))
    }

    /// The laws for fluents that may apply on a step with these actions. What says most about a value comes first.
    pub fn fluent_laws(&self, step: &[usize]) -> impl Iterator<Item = &Law> {
        let effects = step.iter().flat_map(|&action| &self.effects[action]);
        effects.chain(&self.actionless).map(|&position| self.law(position))
    }

    fn is_head(&self, law: &Law, part: NodeId, time: i32) -> bool {
        matches!(law.head, Head::Is(variable, value) if self.nodes()[part] == Node::Is(Slot { variable, time }, value))
    }

    fn assumes_head(&self, law: &Law) -> bool {
        self.nodes().conjuncts(&law.condition).iter().any(|&part| self.is_head(law, part, law.kind.time()))
    }

    pub fn manner(&self, law: &Law) -> Manner {
        let Some(constant) = law.constant().filter(|_| self.assumes_head(law)) else { return Manner::Strict };
        let is_twin = |twin: &Law| (twin.source, twin.after) == (law.source, law.after) && self.assumes_head(twin);
        let mut values = 0..self.constant(constant).domain.iter().count();
        if self.nodes().conjuncts(&law.after).iter().any(|&part| self.is_head(law, part, -1)) {
            Manner::Inertia
        } else if values.all(|value| self.laws_for(Atom { constant, value }).any(is_twin)) {
            Manner::Exogenous
        } else {
            Manner::Default
        }
    }

    /// The conjuncts of one part of its body, but for its own head if it assumes that.
    pub fn conjuncts(&self, law: &Law, part: NodeId) -> Vec<NodeId> {
        let conjuncts = self.nodes().conjuncts(&part).iter().copied();
        conjuncts.filter(|&conjunct| !self.is_head(law, conjunct, law.kind.time())).collect()
    }

    /// The atoms about fluents among the conjuncts of its assumed part, but for its own head.
    pub fn assumed_atoms(&self, law: &Law) -> Vec<Atom> {
        let atoms = self.conjuncts(law, law.condition).into_iter().filter_map(|part| Atom::of(self.nodes(), part));
        atoms.filter(|atom| self.life(atom.constant) != Life::Step).collect()
    }

    /// The conjuncts of all its body, but for its own head if it assumes that.
    pub fn premises(&self, law: &Law) -> Vec<NodeId> {
        let nodes = self.nodes();
        [nodes.conjuncts(&law.after), nodes.conjuncts(&law.derived), &self.conjuncts(law, law.condition)].concat()
    }
}

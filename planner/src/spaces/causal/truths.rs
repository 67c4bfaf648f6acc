//! Formulas over finite constants, of which some values may be unknown.

use actlang_lang::theories::formulas::{Node, NodeId, Nodes, Slot, reaches};
use rustc_hash::{FxHashMap, FxHashSet};

/// Kleene's logic, under the positions that `known` gives.
pub struct Truths<'a, F> {
    nodes: &'a Nodes,
    known: F,
    seen: FxHashMap<NodeId, Option<bool>>,
}

impl<'a, F: Fn(Slot) -> Option<usize>> Truths<'a, F> {
    pub fn new(nodes: &'a Nodes, known: F) -> Self {
        Self { nodes, known, seen: FxHashMap::default() }
    }

    pub fn holds(&mut self, formula: NodeId) -> bool {
        self.of(formula) == Some(true)
    }

    pub fn of(&mut self, formula: NodeId) -> Option<bool> {
        let truth = match &self.nodes[formula] {
            _ if formula == NodeId::TRUE => return Some(true),
            &Node::Is(slot, position) => return (self.known)(slot).map(|value| value == position),
            &Node::Not(inner) => return self.of(inner).map(|truth| !truth),
            _ if let Some(&truth) = self.seen.get(&formula) => return truth,
            &Node::Iff(left, right) => self.of(left).zip(self.of(right)).map(|(left, right)| left == right),
            Node::All(parts) => self.junction(true, parts),
            Node::Any(parts) => self.junction(false, parts),
            Node::AtLeast(least, parts) => reaches(*least, parts.iter().map(|&part| self.of(part))),
            _ => None,
        };
        self.seen.insert(formula, truth);
        truth
    }

    /// Constants whose values are enough to give a formula the truth that it is known to have.
    pub fn witnesses(&mut self, formula: NodeId) -> Vec<Slot> {
        let mut pending = vec![formula];
        let mut seen = FxHashSet::default();
        let mut found = Vec::new();
        while let Some(next) = pending.pop() {
            let Some(truth) = self.of(next).filter(|_| seen.insert(next)) else { continue };
            match (&self.nodes[next], truth) {
                (&Node::Is(slot, _), _) => found.push(slot),
                (&Node::Not(inner), _) => pending.push(inner),
                (&Node::Iff(left, right), _) => pending.extend([right, left]),
                (Node::All(parts), true) | (Node::Any(parts), false) => pending.extend(parts.iter().rev()),
                (Node::All(parts) | Node::Any(parts), _) => {
                    pending.extend(parts.iter().find(|&&part| self.of(part) == Some(truth)))
                }
                (Node::AtLeast(least, parts), _) => {
                    let enough = if truth { *least } else { parts.len() + 1 - least };
                    let deciding = parts.iter().filter(|&&part| self.of(part) == Some(truth)).take(enough);
                    pending.extend(deciding.collect::<Vec<_>>().into_iter().rev());
                }
                _ => {}
            }
        }
        found
    }

    fn junction(&mut self, is_all: bool, parts: &[NodeId]) -> Option<bool> {
        let mut truth = Some(is_all);
        for &part in parts {
            match self.of(part) {
                Some(decisive) if decisive != is_all => return Some(decisive),
                Some(_) => {}
                None => truth = None,
            }
        }
        truth
    }
}

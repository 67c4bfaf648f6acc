//! Ground formulas and arithmetic terms. Equal ones are stored once.

use indexmap::IndexSet;
use num_traits::{CheckedAdd, CheckedDiv, CheckedMul, CheckedSub};
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::Number;
use crate::base::arithmetic::Relation;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub u32);

/// A variable at a time, counted from the state at which a formula is read. A step has the time of the state before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slot {
    pub variable: usize,
    pub time: i32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    /// Exact.
    Divide,
    /// Truncates toward zero.
    Quotient,
    /// Has the divisor's sign.
    Modulo,
    Min,
    Max,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// The variable has the value at this position of its domain.
    Is(Slot, usize),
    Compare(Relation, NodeId, NodeId),
    IsInteger(NodeId),
    /// The state has at least so many before it.
    Since(u32),
    Not(NodeId),
    All(Box<[NodeId]>),
    Any(Box<[NodeId]>),
    Iff(NodeId, NodeId),
    ExactlyOne(Box<[NodeId]>),
    Number(Number),
    /// The value of a variable whose values are numbers.
    Of(Slot),
    /// Whoever divides says elsewhere that the divisor is not zero.
    Binary(Operation, NodeId, NodeId),
    Abs(NodeId),
    Sum(Box<[NodeId]>),
    /// 1 if the formula holds, else 0.
    Reified(NodeId),
    /// At least so many of the parts hold. A part that is there twice counts twice.
    AtLeast(usize, Box<[NodeId]>),
    /// The atom `Is(slot, position)` has a finite derivation from the [definitions](super::System::definitions).
    Founded(Slot, usize),
}

#[derive(Clone, Debug)]
pub struct Nodes(IndexSet<Node, FxBuildHasher>);

impl NodeId {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub fn of(holds: bool) -> Self {
        if holds { Self::TRUE } else { Self::FALSE }
    }
}

impl Slot {
    /// When it is read at `state`. What looks back before state 0 stands under a [`Node::Since`].
    pub fn at(self, state: u32) -> u32 {
        state.saturating_add_signed(self.time)
    }
}

impl Operation {
    pub fn divides(self) -> bool {
        matches!(self, Self::Divide | Self::Quotient | Self::Modulo)
    }

    /// Gives nothing if the result is too large, or the divisor is zero.
    pub fn apply(self, left: Number, right: Number) -> Option<Number> {
        let floor = |x: Number| Number::from(x.numer().div_euclid(*x.denom()));
        let result = match self {
            Self::Add => left.checked_add(&right),
            Self::Subtract => left.checked_sub(&right),
            Self::Multiply => left.checked_mul(&right),
            Self::Divide => left.checked_div(&right),
            Self::Quotient => Some(left.checked_div(&right)?.trunc()),
            Self::Modulo => left.checked_sub(&right.checked_mul(&floor(left.checked_div(&right)?))?),
            Self::Min => Some(left.min(right)),
            Self::Max => Some(left.max(right)),
        };
        // So that every number has a negation.
        result.filter(|result| *result.numer() != i64::MIN)
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Quotient => "//",
            Self::Modulo => "mod",
            Self::Min => "min",
            Self::Max => "max",
        }
    }
}

impl Default for Nodes {
    fn default() -> Self {
        Self([Node::All([].into()), Node::Any([].into())].into_iter().collect())
    }
}

impl std::ops::Index<NodeId> for Nodes {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.0[id.0 as usize]
    }
}

impl Nodes {
    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn add(&mut self, node: Node) -> NodeId {
        NodeId(self.0.insert_full(node).0 as u32)
    }

    pub fn number(&mut self, number: impl Into<Number>) -> NodeId {
        self.add(Node::Number(number.into()))
    }

    pub fn not(&mut self, formula: NodeId) -> NodeId {
        match self[formula] {
            _ if formula <= NodeId::FALSE => NodeId::of(formula == NodeId::FALSE),
            Node::Not(inner) => inner,
            _ => self.add(Node::Not(formula)),
        }
    }

    pub fn all(&mut self, parts: impl IntoIterator<Item = NodeId>) -> NodeId {
        self.junction(true, parts)
    }

    pub fn any(&mut self, parts: impl IntoIterator<Item = NodeId>) -> NodeId {
        self.junction(false, parts)
    }

    pub fn junction(&mut self, is_all: bool, parts: impl IntoIterator<Item = NodeId>) -> NodeId {
        let mut kept = Vec::new();
        for part in parts {
            match (&self[part], is_all) {
                _ if part == NodeId::of(!is_all) => return part,
                (Node::All(inner), true) | (Node::Any(inner), false) => kept.extend_from_slice(inner),
                _ => kept.push(part),
            }
        }
        kept.sort_unstable();
        kept.dedup();
        match kept[..] {
            [] => NodeId::of(is_all),
            [only] => only,
            _ => self.add(if is_all { Node::All(kept.into()) } else { Node::Any(kept.into()) }),
        }
    }

    pub(crate) fn at_least(&mut self, least: usize, parts: impl IntoIterator<Item = NodeId>) -> NodeId {
        let (certain, mut open): (Vec<_>, Vec<_>) = parts.into_iter().partition(|&part| part <= NodeId::FALSE);
        match least.saturating_sub(certain.iter().filter(|&&part| part == NodeId::TRUE).count()) {
            0 => NodeId::TRUE,
            1 => self.any(open),
            lacking if lacking == open.len() => self.all(open),
            lacking if lacking > open.len() => NodeId::FALSE,
            lacking => {
                open.sort_unstable();
                self.add(Node::AtLeast(lacking, open.into()))
            }
        }
    }

    /// Default negation. Unlike [`Self::not`] it keeps `not not p`, which assumes `p` and does not need it derived.
    pub(crate) fn default_negation(&mut self, formula: NodeId) -> NodeId {
        match self[formula] {
            _ if formula <= NodeId::FALSE => self.not(formula),
            Node::Not(inner) if matches!(self[inner], Node::Not(_)) => inner,
            _ => self.add(Node::Not(formula)),
        }
    }

    /// The atoms of `formula` that stand under no negation, each as a slot and a position.
    pub fn positive_atoms(&self, formula: NodeId) -> Vec<(Slot, usize)> {
        let mut pending = vec![formula];
        let mut seen = FxHashSet::default();
        let mut atoms = Vec::new();
        while let Some(next) = pending.pop() {
            match &self[next] {
                _ if next <= NodeId::FALSE || !seen.insert(next) => {}
                &Node::Is(slot, position) => atoms.push((slot, position)),
                Node::All(parts) | Node::Any(parts) | Node::AtLeast(_, parts) => pending.extend(parts.iter().rev()),
                _ => {}
            }
        }
        atoms
    }

    /// The atoms of `formula` that are only assumed: those under a negation, or all if it is not `is_derived`. Each has
    /// the truth that helps the formula to hold, and comes twice if both may.
    pub(crate) fn assumed_atoms(&self, formula: NodeId, is_derived: bool) -> Vec<(Slot, usize, bool)> {
        let mut pending = vec![(formula, true, is_derived)];
        let mut seen = FxHashSet::default();
        let mut atoms = Vec::new();
        while let Some(next @ (formula, truth, is_derived)) = pending.pop() {
            match &self[formula] {
                _ if formula <= NodeId::FALSE || !seen.insert(next) => {}
                &Node::Is(slot, position) => atoms.extend((!is_derived).then_some((slot, position, truth))),
                &Node::Not(inner) => pending.push((inner, !truth, false)),
                &Node::Iff(left, right) => pending
                    .extend([left, right].into_iter().flat_map(|side| [(side, true, false), (side, false, false)])),
                Node::All(parts) | Node::Any(parts) | Node::AtLeast(_, parts) => {
                    pending.extend(parts.iter().map(|&part| (part, truth, is_derived)));
                }
                _ => {}
            }
        }
        atoms
    }

    /// The slots that a formula or a sum over finite constants reads. Arithmetic is not looked into.
    pub fn slots(&self, formula: NodeId) -> Vec<Slot> {
        let mut pending = vec![formula];
        let mut seen = FxHashSet::default();
        let mut slots = Vec::new();
        while let Some(next) = pending.pop() {
            match &self[next] {
                _ if !seen.insert(next) => {}
                &Node::Is(slot, _) | &Node::Of(slot) => slots.push(slot),
                &Node::Not(inner) => pending.push(inner),
                &Node::Iff(left, right) => pending.extend([right, left]),
                Node::All(parts) | Node::Any(parts) | Node::AtLeast(_, parts) | Node::Sum(parts) => {
                    pending.extend(parts.iter().rev())
                }
                _ => {}
            }
        }
        slots
    }

    pub fn implies(&mut self, condition: NodeId, consequence: NodeId) -> NodeId {
        let negated = self.not(condition);
        self.any([negated, consequence])
    }

    pub fn iff(&mut self, left: NodeId, right: NodeId) -> NodeId {
        match (left.min(right), left.max(right)) {
            (NodeId::TRUE, other) => other,
            (NodeId::FALSE, other) => self.not(other),
            _ => self.add(Node::Iff(left, right)),
        }
    }

    pub fn compare(&mut self, left: NodeId, relation: Relation, right: NodeId) -> NodeId {
        match (&self[left], &self[right]) {
            _ if left == right => NodeId::of(relation.holds(0, 0)),
            (Node::Number(left), Node::Number(right)) => NodeId::of(relation.holds(left, right)),
            _ => self.add(Node::Compare(relation, left, right)),
        }
    }

    pub fn conjuncts<'a>(&'a self, formula: &'a NodeId) -> &'a [NodeId] {
        if let Node::All(parts) = &self[*formula] { parts } else { std::slice::from_ref(formula) }
    }
}

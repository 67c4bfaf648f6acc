//! The causal law `F if G ifcons K after H` of BC (Lee, Lifschitz and Yang, 2013).
//!
//! A law is read at a state: time 0 is that state, and time -1 is the state before it and the step between the two.

use crate::base::arithmetic::Relation;
use crate::base::source::StatementId;
use crate::theories::formulas::{Node, NodeId, Nodes, Slot, When};

/// `head if derived ifcons condition after after`. A part that is not written is [`NodeId::TRUE`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Law {
    pub kind: LawKind,
    pub head: Head,
    /// Must be derived before the head is, so that no cycle of laws supports itself through it.
    /// That goes for atoms under `&`, `|` and a lower bound; what stands under a negation is only assumed.
    pub derived: NodeId,
    /// Must only hold, as under `not not`. The `if` of a C+ law with `caused` is this part.
    pub condition: NodeId,
    pub after: NodeId,
    pub source: StatementId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LawKind {
    /// About rigid constants only, so it is read once.
    Rigid,
    Static,
    ActionDynamic,
    FluentDynamic,
    /// Read in state 0 only. Unlike a condition of a query, it causes its head.
    Initial,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    False,
    /// A constant, and a position in its domain.
    Is(usize, usize),
    /// A constant, and a term: for numeric constants, and for the sum that an additive constant is.
    Equals(usize, NodeId),
}

impl LawKind {
    /// The time of the head and of the parts before `after`.
    pub fn time(self) -> i32 {
        if self == Self::ActionDynamic { -1 } else { 0 }
    }

    pub fn when(self) -> When {
        match self {
            Self::Rigid | Self::Initial => When::At(0),
            Self::Static => When::Always,
            Self::ActionDynamic | Self::FluentDynamic => When::Later,
        }
    }
}

impl Law {
    /// A law with an empty body.
    pub(crate) fn fact(kind: LawKind, head: Head, source: StatementId) -> Self {
        Self { kind, head, derived: NodeId::TRUE, condition: NodeId::TRUE, after: NodeId::TRUE, source }
    }

    pub fn constant(&self) -> Option<usize> {
        match self.head {
            Head::False => None,
            Head::Is(constant, _) | Head::Equals(constant, _) => Some(constant),
        }
    }

    /// The formulas that all hold where it applies.
    pub fn body(&self) -> [NodeId; 3] {
        [self.after, self.derived, self.condition]
    }

    pub fn head_formula(&self, nodes: &mut Nodes) -> NodeId {
        let time = self.kind.time();
        match self.head {
            Head::False => NodeId::FALSE,
            Head::Is(variable, value) => nodes.add(Node::Is(Slot { variable, time }, value)),
            Head::Equals(variable, term) => {
                let value = nodes.add(Node::Of(Slot { variable, time }));
                nodes.compare(value, Relation::Equal, term)
            }
        }
    }
}

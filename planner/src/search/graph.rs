//! The part of a space that has been seen, with an estimate for each node. All searches of one question share it.

use std::ops::ControlFlow;

use actlang_lang::wording::grouped;

use super::heuristics::Heuristic;
use super::registry::{NodeId, Registry};
use super::{Cost, Space, SpaceError};

const MOST_INITIAL_NODES: usize = 1_000_000;
/// How many of the nodes seen so far a heuristic is tuned on.
const SAMPLES: usize = 100;

pub struct Graph<S> {
    space: S,
    registry: Registry,
    /// They are the first in the registry.
    initial_count: usize,
    guidance: Guidance,
    /// By node.
    estimates: Vec<StoredEstimate>,
    /// A copy of the node that is being expanded, as the registry grows meanwhile.
    expanded: Vec<u64>,
}

/// From an initial node to a goal. It has one node more than steps.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Path<Step> {
    pub nodes: Vec<NodeId>,
    pub steps: Vec<Step>,
}

enum Guidance {
    NotYetBuilt,
    /// The space was asked for a heuristic and has none.
    Unavailable,
    Heuristic(Box<dyn Heuristic>),
}

/// What is known of the cost from a node to a goal. The more promising is the smaller.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Estimate {
    Goal,
    /// The node is no goal, even if this is zero.
    AtLeast(u32),
    DeadEnd,
}

/// An [`Estimate`] in half the room, or the lack of one.
#[derive(Clone, Copy, PartialEq, Eq)]
struct StoredEstimate(u32);

impl StoredEstimate {
    const UNKNOWN: Self = Self(u32::MAX);
    const DEAD_END: Self = Self(u32::MAX - 1);
    const GOAL: Self = Self(u32::MAX - 2);

    /// A cost that does not fit is lowered, and so stays a lower bound.
    fn at_least(cost: Cost) -> Self {
        Self(cost.min(Cost::from(Self::GOAL.0 - 1)) as u32)
    }

    #[inline]
    fn unpacked(self) -> Estimate {
        match self {
            Self::GOAL => Estimate::Goal,
            Self::DEAD_END => Estimate::DeadEnd,
            Self(cost) => Estimate::AtLeast(cost),
        }
    }
}

impl<S: Space> Graph<S> {
    /// It starts with the initial nodes.
    pub fn new(mut space: S) -> Result<Self, SpaceError> {
        let mut registry = Registry::new(space.words());
        space.initial_nodes(&mut |node| {
            registry.insert(node);
            if registry.len() > MOST_INITIAL_NODES { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        if registry.len() > MOST_INITIAL_NODES {
            return Err(SpaceError::too_wide(format!(
                "there are more than {} initial states; give more fluents an initial value",
                grouped(MOST_INITIAL_NODES)
            )));
        }
        Ok(Self {
            space,
            initial_count: registry.len(),
            registry,
            guidance: Guidance::NotYetBuilt,
            estimates: Vec::new(),
            expanded: Vec::new(),
        })
    }

    pub fn space(&self) -> &S {
        &self.space
    }

    /// How many nodes have been seen.
    pub fn len(&self) -> usize {
        self.registry.len()
    }

    /// The node as its space wrote it.
    pub fn words(&self, node: NodeId) -> &[u64] {
        self.registry.get(node)
    }

    pub fn cost_of(&self, path: &Path<S::Step>) -> Cost {
        path.steps.iter().map(|step| Cost::from(self.space.cost(step))).sum()
    }

    pub(super) fn initial_nodes(&self) -> impl DoubleEndedIterator<Item = NodeId> + use<S> {
        (0..self.initial_count).map(NodeId::at)
    }

    /// Replaces what `edges` holds.
    pub(super) fn successors(&mut self, node: NodeId, edges: &mut Vec<(S::Step, NodeId)>) -> Result<(), SpaceError> {
        self.registry.get(node).clone_into(&mut self.expanded);
        edges.clear();
        self.space
            .successors(&self.expanded, &mut |step, successor| edges.push((step, self.registry.insert(successor))))
    }

    pub(super) fn unmet_goals(&mut self, node: NodeId) -> usize {
        self.space.unmet_goals(self.registry.get(node))
    }

    /// Asks the space for its heuristic, once. True if the estimates have changed.
    pub(super) fn build_heuristic(&mut self) -> bool {
        if !matches!(self.guidance, Guidance::NotYetBuilt) {
            return false;
        }
        let initial: Vec<_> = self.initial_nodes().map(|node| self.words(node)).collect();
        let spacing = self.len().div_ceil(SAMPLES).max(1);
        let samples: Vec<_> = (0..self.len()).step_by(spacing).map(|index| self.words(NodeId::at(index))).collect();
        let Some(heuristic) = self.space.heuristic(&initial, &samples) else {
            self.guidance = Guidance::Unavailable;
            return false;
        };
        self.guidance = Guidance::Heuristic(heuristic);
        self.estimates.clear();
        true
    }

    /// It never overestimates, and is worked out once for each node.
    #[inline]
    pub(super) fn estimate(&mut self, node: NodeId) -> Result<Estimate, SpaceError> {
        if self.estimates.len() <= node.index() {
            self.estimates.resize(self.registry.len(), StoredEstimate::UNKNOWN);
        }
        if self.estimates[node.index()] == StoredEstimate::UNKNOWN {
            self.estimates[node.index()] = self.evaluate(node)?;
        }
        Ok(self.estimates[node.index()].unpacked())
    }

    fn evaluate(&mut self, node: NodeId) -> Result<StoredEstimate, SpaceError> {
        let words = self.registry.get(node);
        let lower_bound = match &mut self.guidance {
            Guidance::Heuristic(heuristic) => heuristic.estimate(words),
            Guidance::NotYetBuilt | Guidance::Unavailable => Some(0),
        };
        Ok(match lower_bound {
            None => StoredEstimate::DEAD_END,
            Some(0) if self.space.is_goal(words)? => StoredEstimate::GOAL,
            // A node that is no goal needs one more step at least.
            Some(cost) => StoredEstimate::at_least(cost.max((*self.space.step_costs().start()).into())),
        })
    }
}

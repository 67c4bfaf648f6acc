//! The part of a space that has been seen, with an estimate for each node. All searches of one question share it.

use std::ops::ControlFlow;

use actlang_lang::wording::grouped;

use super::guidance::Guidance;
use super::heuristics::{Heuristic, is_above};
use super::registry::{NodeId, Registry};
use super::statistics::Statistics;
use super::{Cost, Space, SpaceError};

const MOST_INITIAL_NODES: usize = 1_000_000;
/// How many of the nodes seen so far a heuristic is tuned on.
const SAMPLES: usize = 100;
/// A heuristic is idle if it is the best for less than one sample in so many.
const IDLE_BELOW: usize = 25;

pub struct Graph<S> {
    space: S,
    registry: Registry,
    /// They are the first in the registry.
    initial_count: usize,
    pub(super) guidance: Guidance,
    pub(super) statistics: Statistics,
    /// They read the atoms of a node, and the greatest estimate counts.
    heuristics: Vec<Box<dyn Heuristic>>,
    /// By node.
    estimates: Vec<StoredEstimate>,
    /// The node that is being expanded or its successors, outside the registry, which grows meanwhile.
    expanded: Vec<u64>,
    /// For [`Space::atoms`].
    atoms: Vec<u64>,
}

/// From an initial node to a goal. It has one node more than steps.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Path<Step> {
    pub nodes: Vec<NodeId>,
    pub steps: Vec<Step>,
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
            guidance: Guidance::default(),
            statistics: Statistics::default(),
            heuristics: Vec::new(),
            atoms: Vec::new(),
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
        self.some_successors(node, None, edges, |_| true)
    }

    /// Likewise, by the steps that are wanted, and without the way back to `parent`, which is quicker to tell than to look up.
    pub(super) fn some_successors(
        &mut self,
        node: NodeId,
        parent: Option<NodeId>,
        edges: &mut Vec<(S::Step, NodeId)>,
        mut is_wanted: impl FnMut(&S::Step) -> bool,
    ) -> Result<(), SpaceError> {
        edges.clear();
        self.expanded.clear();
        let parent = parent.map(|parent| self.registry.get(parent));
        self.space.successors(self.registry.get(node), &mut |step, successor| {
            if is_wanted(&step) && !parent.is_some_and(|parent| parent.iter().eq(successor)) {
                edges.push((step, node));
                self.expanded.extend_from_slice(successor);
            }
        })?;
        // Look-ups that follow each other closely can wait for memory at the same time.
        for ((_, target), successor) in edges.iter_mut().zip(self.expanded.chunks_exact(self.space.words())) {
            *target = self.registry.insert(successor);
        }
        Ok(())
    }

    pub(super) fn unmet_goals(&mut self, node: NodeId) -> usize {
        self.space.unmet_goals(self.registry.get(node))
    }

    /// Like [`successors`](Self::successors), but it keeps none of them. `visit` gets the atoms of each, and its number
    /// if the graph has it.
    pub(super) fn peek(
        &mut self,
        node: NodeId,
        mut visit: impl FnMut(S::Step, &[u64], Option<NodeId>),
    ) -> Result<(), SpaceError> {
        let mut steps = Vec::new();
        self.expanded.clear();
        self.space.successors(self.registry.get(node), &mut |step, successor| {
            steps.push(step);
            self.expanded.extend_from_slice(successor);
        })?;
        for (step, successor) in steps.into_iter().zip(self.expanded.chunks(self.space.words())) {
            visit(step, self.space.atoms(successor, &mut self.atoms), self.registry.find(successor));
        }
        Ok(())
    }

    /// Replaces what `nodes` holds.
    pub(super) fn successors_by(
        &mut self,
        node: NodeId,
        step: &S::Step,
        nodes: &mut Vec<NodeId>,
    ) -> Result<(), SpaceError> {
        self.registry.get(node).clone_into(&mut self.expanded);
        nodes.clear();
        self.space.successors_by(&self.expanded, step, &mut |successor| nodes.push(self.registry.insert(successor)))
    }

    pub(super) fn is_goal(&mut self, node: NodeId) -> Result<bool, SpaceError> {
        self.space.is_goal(self.registry.get(node))
    }

    pub(super) fn atoms(&mut self, node: NodeId) -> &[u64] {
        self.space.atoms(self.registry.get(node), &mut self.atoms)
    }

    /// The atoms of some of the nodes seen so far.
    pub(super) fn samples(&mut self) -> Vec<Vec<u64>> {
        let spacing = self.len().div_ceil(SAMPLES).max(1);
        (0..self.len()).step_by(spacing).map(|index| self.atoms(NodeId::at(index)).to_vec()).collect()
    }

    pub(super) fn add_heuristic(&mut self, heuristic: Box<dyn Heuristic>) {
        self.heuristics.push(heuristic);
        self.estimates.clear();
    }

    /// Those that seldom have an estimate above those of all later ones.
    pub(super) fn drop_idle_heuristics(&mut self, samples: &[Vec<u64>]) {
        for position in (1..self.heuristics.len()).rev() {
            let (earlier, later) = self.heuristics.split_at_mut(position);
            let wins = samples
                .iter()
                .filter(|sample| is_above(earlier[position - 1].estimate(sample), greatest(later, sample)));
            if wins.count() * IDLE_BELOW < samples.len() {
                self.heuristics.remove(position - 1);
            }
        }
    }

    pub(super) fn has_heuristic(&self) -> bool {
        !self.heuristics.is_empty()
    }

    /// Of the node with these atoms.
    pub(super) fn lower_bound(&mut self, atoms: &[u64]) -> Option<Cost> {
        greatest(&mut self.heuristics, atoms)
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
        let lower_bound = match self.has_heuristic() {
            true => greatest(&mut self.heuristics, self.space.atoms(words, &mut self.atoms)),
            false => Some(0),
        };
        Ok(match lower_bound {
            None => StoredEstimate::DEAD_END,
            Some(0) if self.space.is_goal(words)? => StoredEstimate::GOAL,
            // A node that is no goal needs one more step at least.
            Some(cost) => StoredEstimate::at_least(cost.max((*self.space.step_costs().start()).into())),
        })
    }
}

#[inline]
fn greatest(heuristics: &mut [Box<dyn Heuristic>], atoms: &[u64]) -> Option<Cost> {
    heuristics.iter_mut().try_fold(0, |best, heuristic| Some(heuristic.estimate(atoms)?.max(best)))
}

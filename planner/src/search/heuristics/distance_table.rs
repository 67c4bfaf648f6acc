//! The exact distances in a space that is small enough to be searched to its end.

use super::distances::{Distance, goal_distances};
use super::{Heuristic, Work};
use crate::search::registry::{NodeId, Registry};
use crate::search::{Cost, Space, StepCost};

pub struct DistanceTable {
    registry: Registry,
    distances: Vec<Distance>,
}

struct Edge {
    target: u32,
    source: u32,
    cost: StepCost,
}

impl DistanceTable {
    /// For the nodes that can be reached from `starts`. Gives nothing if they are more than `most_nodes`, if `work`,
    /// which counts nodes and edges, runs out, or if the space fails.
    pub fn new<S: Space>(space: &mut S, starts: &[Vec<u64>], most_nodes: usize, work: &mut Work) -> Option<Self> {
        let mut registry = Registry::new(space.words());
        starts.iter().for_each(|start| _ = registry.insert(start));
        let mut goals = Vec::new();
        let mut edges = Vec::new();
        let mut node = Vec::new();
        let mut successors = Vec::new();
        let mut source = 0;
        while source < registry.len() {
            registry.get(NodeId::at(source)).clone_into(&mut node);
            if space.is_goal(&node).ok()? {
                goals.push(source);
            }
            space.successors(&node, &mut |step, successor| successors.push((step, registry.insert(successor)))).ok()?;
            work.spend(1 + successors.len())?;
            if registry.len() > most_nodes {
                return None;
            }
            for (step, target) in successors.drain(..) {
                edges.push(Edge { target: target.index() as u32, source: source as u32, cost: space.cost(&step) });
            }
            source += 1;
        }
        edges.sort_unstable_by_key(|edge| edge.target);
        let incoming = |target: usize, found: &mut Vec<_>| {
            let first = edges.partition_point(|edge| (edge.target as usize) < target);
            let into_target = edges[first..].iter().take_while(move |edge| edge.target as usize == target);
            found.extend(into_target.map(|edge| (edge.source as usize, edge.cost)));
        };
        Some(Self { distances: goal_distances(registry.len(), &goals, incoming), registry })
    }
}

impl Heuristic for DistanceTable {
    /// Of a node that it has not seen, it knows nothing.
    #[inline]
    fn estimate(&mut self, node: &[u64]) -> Option<Cost> {
        self.registry.find(node).map_or(Some(0), |known| self.distances[known.index()].finite())
    }
}

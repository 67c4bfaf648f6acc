//! A* (Hart, Nilsson and Raphael), which finds a cheapest path or proves that there is none, and weighted A* (Pohl),
//! which finds some path sooner. A node is opened again when a cheaper path to it turns up, so the heuristic need not
//! be consistent. An expensive heuristic is asked only when a node is about to be expanded (lazy A*, of Tolpin and others).

use super::graph::{Estimate, Graph, Path};
use super::heuristics::Heuristic;
use super::open_list::{OpenList, Priority, TieBreaking};
use super::registry::NodeId;
use super::stubborn_sets::StubbornSets;
use super::{Cost, Effort, Space, SpaceError};
use crate::base::{Observer, Progress};

const EXPANSIONS_PER_REPORT: usize = 1 << 10;
const UNREACHED: Cost = Cost::MAX;

#[derive(Debug)]
pub enum Outcome<Step> {
    Found(Path<Step>),
    /// No goal can be reached, at any cost.
    Unsolvable,
    /// No goal can be reached within the bound on the cost.
    NoneWithinBound,
    /// The effort is spent. Another run goes on from here, as it cannot after the other outcomes.
    Paused,
}

pub struct AStar<S: Space> {
    /// How many times more the estimate counts than the cost so far.
    weight: Cost,
    /// The greatest cost of a path that is wanted. It may be lowered between runs.
    pub(super) cost_bound: Option<Cost>,
    /// Whether the bound has kept some node from being expanded.
    has_pruned: bool,
    /// By node, the cost of the cheapest known path to it: *g* in the literature.
    costs: Vec<Cost>,
    /// By node, the last edge of that path. An initial node has none.
    parents: Vec<Option<(NodeId, S::Step)>>,
    open: OpenList,
    expensive: Option<ExpensiveHeuristic>,
    /// They are used while they pay.
    pub(super) stubborn_sets: Option<StubbornSets>,
    pub(super) expansions: u64,
}

struct ExpensiveHeuristic {
    heuristic: Box<dyn Heuristic>,
    /// By node, once they are known.
    estimates: Vec<Option<Estimate>>,
}

impl<S: Space> AStar<S> {
    /// `cost_bound` is the greatest cost of a path that is wanted. It bounds the steps only if each costs 1.
    pub fn new(graph: &mut Graph<S>, cost_bound: Option<Cost>, ties: TieBreaking) -> Result<Self, SpaceError> {
        Self::weighted(graph, 1, cost_bound, ties)
    }

    /// With a `weight` above 1, the path that it finds may not be a cheapest one.
    pub fn weighted(
        graph: &mut Graph<S>,
        weight: Cost,
        cost_bound: Option<Cost>,
        ties: TieBreaking,
    ) -> Result<Self, SpaceError> {
        let open = OpenList::new(ties);
        let mut search = Self {
            weight,
            cost_bound,
            has_pruned: false,
            costs: Vec::new(),
            parents: Vec::new(),
            open,
            expensive: None,
            stubborn_sets: None,
            expansions: 0,
        };
        let mut initial: Vec<_> = graph.initial_nodes().collect();
        search.put_in_opening_order(&mut initial);
        search.make_room(graph);
        for node in initial {
            let estimate = search.reach(graph, node, 0, None, 0)?;
            if search.outranks_later_siblings(estimate, 0, 0) {
                break;
            }
        }
        Ok(search)
    }

    /// Beside those of the graph.
    pub(super) fn with_expensive_heuristic(self, heuristic: Box<dyn Heuristic>) -> Self {
        Self { expensive: Some(ExpensiveHeuristic { heuristic, estimates: Vec::new() }), ..self }
    }

    /// `observer` hears lower bounds, which are true only of a search without a weight.
    pub fn run(
        &mut self,
        graph: &mut Graph<S>,
        mut effort: Effort,
        observer: &mut dyn Observer,
    ) -> Result<Outcome<S::Step>, SpaceError> {
        let mut edges = Vec::new();
        let mut reports = ReportSchedule::default();
        while effort.covers(1) {
            let Some((priority, node)) = self.open.pop() else {
                return Ok(if self.has_pruned { Outcome::NoneWithinBound } else { Outcome::Unsolvable });
            };
            let cost = self.costs[node.index()];
            if priority != self.priority(cost, priority.estimate) {
                // A cheaper path to the node has been found since, and has put it in the list again.
                continue;
            }
            let estimate = self.best_estimate(graph, node)?;
            effort.spend(1);
            match estimate {
                Estimate::DeadEnd => continue,
                _ if self.is_beyond_bound(cost, estimate) => {
                    self.has_pruned = true;
                    continue;
                }
                // The expensive heuristic, or one that the graph got since, knows better.
                Estimate::AtLeast(remaining) if Cost::from(remaining) > priority.estimate => {
                    self.open.push(self.priority(cost, remaining.into()), node);
                    continue;
                }
                _ => {}
            }
            if estimate == Estimate::Goal {
                return Ok(Outcome::Found(self.path_to(node)));
            }
            if reports.is_due(priority.total) {
                observer.progress(Progress { lower_bound: fewest_steps(graph, priority.total), states: graph.len() });
            }
            let parent = self.parents[node.index()].as_ref().map(|&(parent, _)| parent);
            match self.stubborn_sets.as_mut().filter(|sets| sets.is_paying()) {
                Some(sets) => {
                    sets.choose(graph.atoms(node));
                    graph.some_successors(node, parent, &mut edges, |step| {
                        S::action(step).is_none_or(|action| sets.keeps(action))
                    })?;
                }
                None => graph.some_successors(node, parent, &mut edges, |_| true)?,
            }
            effort.spend(edges.len());
            self.expansions += 1;
            self.relax(graph, node, priority.total, &mut edges)?;
        }
        Ok(Outcome::Paused)
    }

    /// Of a paused search without a weight: no path to a goal within the bound has fewer steps. Nothing if no node is
    /// left to expand.
    pub fn fewest_steps(&self, graph: &Graph<S>) -> Option<u32> {
        self.open.lowest().map(|priority| fewest_steps(graph, priority.total))
    }

    /// Of a paused search without a weight: no path to a goal within the bound costs less.
    pub(super) fn least_cost(&self) -> Cost {
        self.open.lowest().map_or(Cost::MAX, |priority| priority.total)
    }

    #[inline]
    fn best_estimate(&mut self, graph: &mut Graph<S>, node: NodeId) -> Result<Estimate, SpaceError> {
        let cheap = graph.estimate(node)?;
        let (Some(ExpensiveHeuristic { heuristic, estimates }), Estimate::AtLeast(_)) = (&mut self.expensive, cheap)
        else {
            return Ok(cheap);
        };
        estimates.resize(estimates.len().max(node.index() + 1), None);
        let expensive = estimates[node.index()].get_or_insert_with(|| {
            let estimate = heuristic.estimate(graph.atoms(node));
            estimate.map_or(Estimate::DeadEnd, |cost| Estimate::AtLeast(cost.try_into().unwrap_or(u32::MAX)))
        });
        Ok(cheap.max(*expensive))
    }

    /// By node, the cost of some path to it, or [`Cost::MAX`] if none is known.
    pub(super) fn into_costs(self) -> Vec<Cost> {
        self.costs
    }

    fn is_beyond_bound(&self, cost: Cost, estimate: Estimate) -> bool {
        let remaining = if let Estimate::AtLeast(remaining) = estimate { remaining } else { 0 };
        self.cost_bound.is_some_and(|bound| cost.saturating_add(remaining.into()) > bound)
    }

    /// Opens the successors to which the path through `parent` is the cheapest so far. No path through it
    /// to a goal costs less than `lower_bound`.
    fn relax(
        &mut self,
        graph: &mut Graph<S>,
        parent: NodeId,
        lower_bound: Cost,
        edges: &mut Vec<(S::Step, NodeId)>,
    ) -> Result<(), SpaceError> {
        self.make_room(graph);
        self.put_in_opening_order(edges);
        let parent_cost = self.costs[parent.index()];
        for (step, successor) in edges.drain(..) {
            let cost = parent_cost + Cost::from(graph.space().cost(&step));
            // Were an equal cost enough, steps that cost nothing could make a node its own ancestor.
            if cost < self.costs[successor.index()] {
                let inherited = if self.expensive.is_some() { lower_bound.saturating_sub(cost) } else { 0 };
                let estimate = self.reach(graph, successor, cost, Some((parent, step)), inherited)?;
                if self.outranks_later_siblings(estimate, cost, lower_bound) {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Whether a node is a goal that none of the nodes listed after it can come before. Those are then not even
    /// evaluated, as a goal test can take a call of a solver.
    fn outranks_later_siblings(&self, estimate: Estimate, cost: Cost, lower_bound: Cost) -> bool {
        let is_cheapest_goal = estimate == Estimate::Goal && self.weight == 1 && cost <= lower_bound;
        is_cheapest_goal && self.open.tie_breaking == TieBreaking::FirstInFirstOut
    }

    /// Records a path to `node`, and opens it unless it is a dead end. `inherited` is what its parent's estimate says
    /// of it.
    fn reach(
        &mut self,
        graph: &mut Graph<S>,
        node: NodeId,
        cost: Cost,
        parent: Option<(NodeId, S::Step)>,
        inherited: Cost,
    ) -> Result<Estimate, SpaceError> {
        self.costs[node.index()] = cost;
        self.parents[node.index()] = parent;
        let estimate = graph.estimate(node)?;
        let guess = match estimate {
            Estimate::DeadEnd => return Ok(estimate),
            Estimate::Goal => 0,
            // A lower bound can be flat for long stretches, and a weighted search may overestimate anyway.
            Estimate::AtLeast(remaining) if self.weight > 1 => Cost::from(remaining) + graph.unmet_goals(node) as Cost,
            Estimate::AtLeast(remaining) => inherited.max(remaining.into()),
        };
        self.open.push(self.priority(cost, guess), node);
        Ok(estimate)
    }

    fn priority(&self, cost: Cost, estimate: Cost) -> Priority {
        Priority { total: cost.saturating_add(self.weight * estimate), estimate }
    }

    /// So that, among equals, what the space listed first leaves the open list first.
    fn put_in_opening_order<T>(&self, listed: &mut [T]) {
        if self.open.tie_breaking == TieBreaking::LastInFirstOut {
            listed.reverse();
        }
    }

    /// For the nodes that the graph has gained, also through other searches.
    fn make_room(&mut self, graph: &Graph<S>) {
        self.costs.resize(graph.len(), UNREACHED);
        self.parents.resize(graph.len(), None);
    }

    fn path_to(&self, goal: NodeId) -> Path<S::Step> {
        let mut path = Path { nodes: vec![goal], steps: Vec::new() };
        let mut node = goal;
        while let Some((parent, step)) = &self.parents[node.index()] {
            path.nodes.push(*parent);
            path.steps.push(step.clone());
            node = *parent;
        }
        path.nodes.reverse();
        path.steps.reverse();
        path
    }
}

/// The steps that a path needs to have this cost.
pub(super) fn fewest_steps<S: Space>(graph: &Graph<S>, cost: Cost) -> u32 {
    let dearest_step = Cost::from(*graph.space().step_costs().end());
    u32::try_from(cost.div_ceil(dearest_step.max(1))).unwrap_or(u32::MAX)
}

/// A report is due when the lower bound changes, and now and then while it stays.
#[derive(Default)]
struct ReportSchedule {
    reported_bound: Option<Cost>,
    expansions_since: usize,
}

impl ReportSchedule {
    #[inline]
    fn is_due(&mut self, lower_bound: Cost) -> bool {
        self.expansions_since += 1;
        let is_due = self.reported_bound != Some(lower_bound) || self.expansions_since == EXPANSIONS_PER_REPORT;
        if is_due {
            *self = Self { reported_bound: Some(lower_bound), expansions_since: 0 };
        }
        is_due
    }
}

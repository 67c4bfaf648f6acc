//! The transition diagram: the states that can be reached, nearest first, and all transitions between them.

use itertools::Itertools;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{Dfs, Reversed};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::following::{Following, fluents_by_name};
use super::script::spaceless;
use super::{Run, Script, TransitionSystem};
use crate::base::{Diagram, DiagramState, Failure, Found, Observer, Progress, Solution, Transition};

/// Concurrent actions can give one state millions of transitions. Past these, or the limit on states, it counts as cut.
const MOST_MOVES: usize = 2000;
/// Where laws refer to the past, a state is visited once for each past that leads to it.
const MOST_PASTS_PER_STATE: usize = 200;
/// How many successors one unfolding adds.
const MOST_UNFOLDED: usize = 100;

/// How much of the diagram is wanted.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct DiagramExtent {
    pub most_states: usize,
    /// If there are more states than `most_states`, only so many are given.
    pub states_if_cut: Option<usize>,
    /// It is marked, and its states are given even past the limit.
    pub plan: Option<Script>,
    /// Ways to the states whose successors are given even past the limit.
    pub unfolded: Vec<Script>,
    pub traces_laws: bool,
}

impl DiagramExtent {
    pub const DEFAULT_STATES: usize = 500;
}

pub fn answer<D: TransitionSystem>(
    system: &D,
    extent: &DiagramExtent,
    observer: &mut dyn Observer,
) -> Result<Solution, Failure> {
    let mut builder =
        Builder::of_nearest(system, extent, extent.most_states, extent.states_if_cut.is_some(), observer)?;
    if builder.states.is_empty() {
        let nothing = Found::Diagram(Diagram { is_complete: true, ..Diagram::default() });
        return Ok(Solution { reasons: system.why_no_start()?, ..nothing.into() }.saying("there is no initial state"));
    }
    if let Some(fewer) = extent.states_if_cut.filter(|_| !builder.is_complete()) {
        builder = Builder::of_nearest(system, extent, fewer, false, observer)?;
    }
    let plan = extent.plan.as_ref().and_then(|script| builder.followed(script));
    // After an edit, the steps may no longer be a plan.
    let plan = plan.filter(|run| system.unmet(run).is_ok_and(|unmet| unmet.is_empty()));
    if !builder.is_complete() {
        builder.extend(plan.as_ref(), observer)?;
    }
    builder.mark_starts()?;
    plan.iter().for_each(|run| builder.mark(run));
    Ok(Found::Diagram(builder.finish()).into())
}

/// A state with as much of its past as matters, and one way to it.
struct Node<D: TransitionSystem> {
    state: D::State,
    /// The position of that in the diagram.
    position: usize,
    from: Option<(usize, D::Step)>,
    /// Whether the diagram has all its transitions.
    is_closed: bool,
}

/// With the position of its transition.
type KnownStep<D> = (<D as TransitionSystem>::Step, usize);

struct Builder<'a, D: TransitionSystem> {
    system: &'a D,
    extent: &'a DiagramExtent,
    nodes: Vec<Node<D>>,
    node_by_key: FxHashMap<(Vec<D::State>, usize), usize>,
    position_by_state: FxHashMap<D::State, usize>,
    states: Vec<DiagramState>,
    transitions: Vec<Transition>,
    /// By the positions of two states.
    steps_between: FxHashMap<(usize, usize), Vec<KnownStep<D>>>,
    has_all_starts: bool,
    /// The goals that a state alone meets or fails.
    goals: FxHashSet<usize>,
}

impl<'a, D: TransitionSystem> Builder<'a, D> {
    fn of_nearest(
        system: &'a D,
        extent: &'a DiagramExtent,
        most_states: usize,
        stops_when_cut: bool,
        observer: &mut dyn Observer,
    ) -> Result<Self, Failure> {
        let starts = system.starts(&[], most_states.saturating_add(1))?;
        let mut builder = Self {
            system,
            extent,
            nodes: Vec::new(),
            node_by_key: FxHashMap::default(),
            position_by_state: FxHashMap::default(),
            states: Vec::new(),
            transitions: Vec::new(),
            steps_between: FxHashMap::default(),
            has_all_starts: starts.len() <= most_states,
            goals: (0..system.goals().len()).filter(|&goal| system.is_about_last_state(goal)).collect(),
        };
        for start in starts.into_iter().take(most_states) {
            builder.add_start(start)?;
        }
        let mut next = 0;
        while next < builder.nodes.len().min(most_states.saturating_mul(MOST_PASTS_PER_STATE)) {
            observer.progress(Progress { lower_bound: 0, states: builder.states.len() });
            builder.expand(next, most_states)?;
            if stops_when_cut && !(builder.has_all_starts && builder.nodes[next].is_closed) {
                break;
            }
            next += 1;
        }
        Ok(builder)
    }

    fn is_complete(&self) -> bool {
        self.has_all_starts && self.nodes.iter().all(|node| node.is_closed)
    }

    /// The trajectory of a script, if the laws still have it.
    fn followed(&self, script: &Script) -> Option<Run<D>> {
        let following = Following::new(self.system, script, &script.states).ok()?;
        following.is_complete().then(|| following.runs.into_iter().next())?
    }

    /// Adds the states of the plan and those that the user has unfolded, and then the transitions between all.
    fn extend(&mut self, plan: Option<&Run<D>>, observer: &mut dyn Observer) -> Result<(), Failure> {
        let states_before = self.states.len();
        if let Some(run) = plan {
            self.add_run(run)?;
        }
        for script in &self.extent.unfolded {
            if let Some(run) = self.followed(script) {
                let node = self.add_run(&run)?;
                self.expand(node, self.states.len() + MOST_UNFOLDED)?;
            }
        }
        if self.states.len() > states_before {
            for node in self.nodes.iter().positions(|node| !node.is_closed).collect_vec() {
                observer.progress(Progress { lower_bound: 0, states: self.states.len() });
                self.expand(node, self.states.len())?;
            }
        }
        Ok(())
    }

    fn add_start(&mut self, state: D::State) -> Result<usize, Failure> {
        let node = self.add_node(&Run::from(state), None)?;
        self.states[self.nodes[node].position].is_initial = true;
        Ok(node)
    }

    /// Gives its last node.
    fn add_run(&mut self, run: &Run<D>) -> Result<usize, Failure> {
        let mut node = self.add_start(run.states[0].clone())?;
        for (step, state) in run.steps.iter().zip(&run.states[1..]) {
            node = self.add_move(node, &self.tail(node).then(step.clone(), state.clone()))?;
        }
        Ok(node)
    }

    /// Adds the transitions from `node`, and new states until there are `most_states`.
    fn expand(&mut self, node: usize, most_states: usize) -> Result<(), Failure> {
        let tail = self.tail(node);
        let (moves, mut is_closed) = self.system.moves(&tail, MOST_MOVES.max(most_states.saturating_add(1)))?;
        for (step, states) in moves {
            for state in states {
                if self.states.len() < most_states || self.position_by_state.contains_key(&state) {
                    self.add_move(node, &tail.clone().then(step.clone(), state))?;
                } else {
                    is_closed = false;
                }
            }
        }
        self.nodes[node].is_closed = is_closed;
        Ok(())
    }

    /// `longer` is the tail of `node` and one step more. Gives the node that it ends in.
    fn add_move(&mut self, node: usize, longer: &Run<D>) -> Result<usize, Failure> {
        let step = &longer.steps[longer.steps.len() - 1];
        let states_before = self.states.len();
        let next = self.add_node(longer, Some((node, step.clone())))?;
        let (from, to) = (self.nodes[node].position, self.nodes[next].position);
        let known = self.steps_between.entry((from, to)).or_default();
        if known.iter().all(|(known_step, _)| known_step != step) {
            known.push((step.clone(), self.transitions.len()));
            if to == states_before {
                self.states[to].via = Some(self.transitions.len());
            }
            let laws = if self.extent.traces_laws { self.system.fired(longer) } else { Vec::new() };
            let laws = laws.into_iter().unique().collect();
            self.transitions.push(Transition { from, step: self.system.written(step), to, laws, is_on_plan: false });
        }
        Ok(next)
    }

    fn add_node(&mut self, tail: &Run<D>, from: Option<(usize, D::Step)>) -> Result<usize, Failure> {
        let node = *self.node_by_key.entry(tail.key(self.system.memory())).or_insert(self.nodes.len());
        if node < self.nodes.len() {
            return Ok(node);
        }
        let state = tail.last();
        let position = *self.position_by_state.entry(state.clone()).or_insert(self.states.len());
        if position == self.states.len() {
            let values = (0..self.system.fluents().len()).map(|fluent| self.system.value(state, fluent)).collect();
            self.states.push(DiagramState { values, ..DiagramState::default() });
        }
        self.nodes.push(Node { state: state.clone(), position, from, is_closed: false });
        if !self.goals.is_empty() && !self.states[position].is_goal {
            let unmet = self.system.unmet(&self.run(node, usize::MAX))?;
            self.states[position].is_goal = !unmet.iter().any(|goal| self.goals.contains(goal));
        }
        Ok(node)
    }

    /// The end of a way to `node`, which has the same futures as the whole. Only that of an initial state has no step.
    fn tail(&self, node: usize) -> Run<D> {
        let memory = self.system.memory();
        self.run(node, memory.states.max(memory.steps + 1) + 1)
    }

    fn run(&self, node: usize, most_states: usize) -> Run<D> {
        Run::ending_in(node, most_states, |node| (&self.nodes[node].state, self.nodes[node].from.as_ref()))
    }

    /// An initial state that was left out may have been reached by a step.
    fn mark_starts(&mut self) -> Result<(), Failure> {
        for node in self.nodes.iter().filter(|_| !self.has_all_starts) {
            let state = &mut self.states[node.position];
            let values = state.values.iter().enumerate().filter_map(|(fluent, value)| Some((fluent, value.clone()?)));
            state.is_initial =
                state.is_initial || self.system.starts(&values.collect_vec(), D::BREADTH)?.contains(&node.state);
        }
        Ok(())
    }

    fn mark(&mut self, plan: &Run<D>) {
        let positions = plan.states.iter().filter_map(|state| self.position_by_state.get(state).copied()).collect_vec();
        positions.iter().for_each(|&position| self.states[position].is_on_plan = true);
        for (step, ends) in plan.steps.iter().zip(positions.into_iter().tuple_windows()) {
            for (known_step, transition) in self.steps_between.get(&ends).into_iter().flatten() {
                self.transitions[*transition].is_on_plan |= known_step == step;
            }
        }
    }

    fn finish(mut self) -> Diagram {
        let is_complete = self.is_complete();
        self.nodes.iter().for_each(|node| self.states[node.position].is_cut |= !node.is_closed);
        let is_goal_trivial = self.system.goals().is_empty();
        if !is_goal_trivial {
            mark_dead_ends(&mut self.states, &self.transitions, !self.goals.is_empty());
        }

        // Results have only some of the fluents that the debugger knows.
        let shown = self.system.show(&[Run::from(self.nodes[0].state.clone())]);
        let known = fluents_by_name(self.system);
        let with_position = |name: String| known.get(&spaceless(&name)).map(|&fluent| (name, fluent));
        let (fluents, positions): (Vec<_>, Vec<_>) = shown.fluents.into_iter().filter_map(with_position).unzip();
        for state in &mut self.states {
            state.values = positions.iter().map(|&fluent| state.values[fluent].take()).collect();
        }
        Diagram {
            fluents,
            hidden: shown.hidden,
            notation: shown.notation,
            depends_on_past: self.nodes.len() > self.states.len(),
            states: self.states,
            transitions: self.transitions,
            is_complete,
            is_goal_trivial,
        }
    }
}

fn mark_dead_ends(states: &mut [DiagramState], transitions: &[Transition], has_goal: bool) {
    let leaving = transitions.iter().filter(|transition| transition.from != transition.to);
    let mut graph = DiGraph::<(), (), usize>::default();
    (0..states.len()).for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(leaving.map(|transition| (transition.from, transition.to)));
    // If no state leads to the goal, marking all of them would tell nothing.
    if !has_goal || !states.iter().any(|state| state.is_goal || state.is_cut) {
        for (position, state) in states.iter_mut().enumerate() {
            state.is_dead_end = !state.is_cut && graph.neighbors(position.into()).next().is_none();
        }
        return;
    }
    let hopeful = states.iter().positions(|state| state.is_goal || state.is_cut).map(NodeIndex::new).collect();
    let mut backwards = Dfs { stack: hopeful, ..Dfs::empty(&graph) };
    states.iter_mut().for_each(|state| state.is_dead_end = true);
    while let Some(state) = backwards.next(Reversed(&graph)) {
        states[state.index()].is_dead_end = false;
    }
}

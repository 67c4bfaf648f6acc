//! The states that can be reached, nearest first, as far as a budget allows.

use std::time::{Duration, Instant};

use actlang_lang::source::Span;
use rustc_hash::FxHashSet;

use super::{Run, TransitionSystem};
use crate::base::{Failure, Observer, Progress};

/// States times fluents, which bounds the memory.
const MOST_VALUES: usize = 30_000_000;
const MOST_STATES: usize = 1_000_000;

pub struct Exploration<D: TransitionSystem> {
    nodes: Vec<Node<D>>,
    /// So many last states of a run tell all that its past does.
    tail: usize,
    /// Whether it has every state that can be reached.
    pub is_complete: bool,
    /// For each action, whether it can be done somewhere.
    pub is_done: Vec<bool>,
    /// The fluents that no transition changes.
    pub unchanged: Vec<usize>,
    pub fired: FxHashSet<Span>,
    /// For each declaration of actions, the first place where one is executable and has no successor.
    pub dead_ends: Vec<(Run<D>, D::Step)>,
    /// Likewise where one has two successors, with both.
    pub branchings: Vec<[Run<D>; 2]>,
}

struct Node<D: TransitionSystem> {
    state: D::State,
    from: Option<(usize, D::Step)>,
}

impl<D: TransitionSystem> Exploration<D> {
    pub fn new(system: &D, time: Duration, observer: &mut dyn Observer) -> Result<Self, Failure> {
        let began = Instant::now();
        let most_nodes = (MOST_VALUES / system.fluents().len().max(1)).min(MOST_STATES);
        let mut exploration = Self::of_starts(system)?;
        let mut seen: FxHashSet<_> = exploration.runs().map(|run| run.key(system.memory())).collect();
        let laws = system.laws();
        let mut next = 0;
        while next < exploration.nodes.len() && exploration.nodes.len() < most_nodes && began.elapsed() < time {
            observer.progress(Progress { lower_bound: 0, states: exploration.nodes.len() });
            let has_unfired_laws = laws.iter().any(|law| !exploration.fired.contains(law));
            exploration.expand(system, next, has_unfired_laws, &mut seen)?;
            next += 1;
        }
        exploration.is_complete &= next == exploration.nodes.len();
        Ok(exploration)
    }

    fn of_starts(system: &D) -> Result<Self, Failure> {
        let starts = system.starts(&[], D::BREADTH + 1)?;
        Ok(Self {
            is_complete: starts.len() <= D::BREADTH,
            fired: starts.iter().flat_map(|start| system.fired(&Run::from(start.clone()))).collect(),
            nodes: starts.into_iter().map(|state| Node { state, from: None }).collect(),
            tail: system.memory().tail(),
            is_done: vec![false; system.actions().len()],
            unchanged: (0..system.fluents().len()).filter(|&fluent| !system.is_rigid(fluent)).collect(),
            dead_ends: Vec::new(),
            branchings: Vec::new(),
        })
    }

    /// Adds the successors of `node` whose keys have not been `seen`.
    fn expand(
        &mut self,
        system: &D,
        node: usize,
        has_unfired_laws: bool,
        seen: &mut FxHashSet<(Vec<D::State>, usize)>,
    ) -> Result<(), Failure> {
        let run = self.run(node, self.tail);
        let memory = system.memory();
        let (moves, are_all) = system.moves(&run, D::BREADTH)?;
        self.is_complete &= are_all;
        for (step, states) in moves {
            self.note_outcomes(system, node, &step, &states);
            for state in states {
                system.parts(&step).into_iter().for_each(|action| self.is_done[action] = true);
                self.unchanged.retain(|&fluent| system.value(&state, fluent) == system.value(run.last(), fluent));
                let longer = run.clone().then(step.clone(), state.clone());
                if has_unfired_laws {
                    self.fired.extend(system.fired(&longer));
                }
                if seen.insert(longer.key(memory)) {
                    self.nodes.push(Node { state, from: Some((node, step.clone())) });
                }
            }
        }
        Ok(())
    }

    /// Keeps a step with no successor, or with several, if it is the first such step of its declaration.
    fn note_outcomes(&mut self, system: &D, node: usize, step: &D::Step, successors: &[D::State]) {
        let declaration = |step: &D::Step| system.parts(step).first().map(|&action| system.actions()[action].0.span);
        let is_alike = |known: &D::Step| declaration(known) == declaration(step);
        match successors {
            [] if !self.dead_ends.iter().any(|(_, known)| is_alike(known)) => {
                self.dead_ends.push((self.run(node, usize::MAX), step.clone()));
            }
            [first, second, ..]
                if !self.branchings.iter().any(|[known, _]| known.steps.last().is_some_and(is_alike)) =>
            {
                let whole = self.run(node, usize::MAX);
                self.branchings.push([first, second].map(|state| whole.clone().then(step.clone(), state.clone())));
            }
            _ => {}
        }
    }

    /// A shortest way to each state.
    pub fn runs(&self) -> impl DoubleEndedIterator<Item = Run<D>> + ExactSizeIterator {
        (0..self.nodes.len()).map(|node| self.run(node, usize::MAX))
    }

    /// Only the ends of [`Self::runs`], which have the same futures. The whole of each would take quadratic time.
    pub fn tails(&self) -> impl DoubleEndedIterator<Item = Run<D>> + ExactSizeIterator {
        (0..self.nodes.len()).map(|node| self.run(node, self.tail))
    }

    /// One of [`Self::runs`].
    pub fn run_to(&self, state: usize) -> Run<D> {
        self.run(state, usize::MAX)
    }

    pub fn states(&self) -> impl ExactSizeIterator<Item = &D::State> {
        self.nodes.iter().map(|node| &node.state)
    }

    fn run(&self, node: usize, most_states: usize) -> Run<D> {
        Run::ending_in(node, most_states, |node| (&self.nodes[node].state, self.nodes[node].from.as_ref()))
    }
}

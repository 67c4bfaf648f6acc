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
    pub fn new(domain: &D, time: Duration, observer: &mut dyn Observer) -> Result<Self, Failure> {
        let (start, memory) = (Instant::now(), domain.memory());
        let most = (MOST_VALUES / domain.fluents().len().max(1)).min(MOST_STATES);
        let nodes: Vec<_> =
            domain.starts(&[], D::BREADTH + 1)?.into_iter().map(|state| Node { state, from: None }).collect();
        let mut this = Self {
            is_complete: nodes.len() <= D::BREADTH,
            nodes,
            tail: memory.states.max(memory.steps + 1) + 1,
            is_done: vec![false; domain.actions().len()],
            unchanged: (0..domain.fluents().len()).filter(|&fluent| !domain.is_rigid(fluent)).collect(),
            fired: FxHashSet::default(),
            dead_ends: Vec::new(),
            branchings: Vec::new(),
        };
        let mut seen: FxHashSet<_> = this.runs().map(|run| run.key(memory)).collect();
        this.fired = this.runs().flat_map(|run| domain.fired(&run)).collect();
        let laws = domain.laws();
        let declaration = |step: &D::Step| domain.parts(step).first().map(|&action| domain.actions()[action].0.span);
        let mut next = 0;
        while next < this.nodes.len() && this.nodes.len() < most && start.elapsed() < time {
            observer.progress(Progress { lower_bound: 0, states: this.nodes.len() });
            let run = this.run(next, this.tail);
            let (moves, are_all) = domain.moves(&run, D::BREADTH)?;
            this.is_complete &= are_all;
            let has_unfired = laws.iter().any(|law| !this.fired.contains(law));
            for (step, states) in moves {
                match &states[..] {
                    [] if this.dead_ends.iter().all(|(_, other)| declaration(other) != declaration(&step)) => {
                        this.dead_ends.push((this.run(next, usize::MAX), step.clone()))
                    }
                    [first, second, ..]
                        if this
                            .branchings
                            .iter()
                            .all(|[other, _]| other.steps.last().and_then(declaration) != declaration(&step)) =>
                    {
                        let whole = this.run(next, usize::MAX);
                        this.branchings
                            .push([first, second].map(|state| whole.clone().then(step.clone(), state.clone())))
                    }
                    _ => {}
                }
                for state in states {
                    domain.parts(&step).into_iter().for_each(|action| this.is_done[action] = true);
                    this.unchanged.retain(|&fluent| domain.value(&state, fluent) == domain.value(run.last(), fluent));
                    let longer = run.clone().then(step.clone(), state.clone());
                    if has_unfired {
                        this.fired.extend(domain.fired(&longer));
                    }
                    if seen.insert(longer.key(memory)) {
                        this.nodes.push(Node { state, from: Some((next, step.clone())) });
                    }
                }
            }
            next += 1;
        }
        this.is_complete &= next == this.nodes.len();
        Ok(this)
    }

    /// A shortest way to each state.
    pub fn runs(&self) -> impl DoubleEndedIterator<Item = Run<D>> + ExactSizeIterator {
        (0..self.nodes.len()).map(|node| self.run(node, usize::MAX))
    }

    /// Only the ends of [`Self::runs`], which have the same futures. The whole of each would take quadratic time.
    pub fn tails(&self) -> impl DoubleEndedIterator<Item = Run<D>> + ExactSizeIterator {
        (0..self.nodes.len()).map(|node| self.run(node, self.tail))
    }

    pub fn states(&self) -> impl ExactSizeIterator<Item = &D::State> {
        self.nodes.iter().map(|node| &node.state)
    }

    fn run(&self, node: usize, most_states: usize) -> Run<D> {
        let parent = |node: &&Node<D>| node.from.as_ref().map(|&(parent, _)| &self.nodes[parent]);
        let path: Vec<_> = std::iter::successors(Some(&self.nodes[node]), parent).take(most_states).collect();
        Run {
            states: path.iter().rev().map(|node| node.state.clone()).collect(),
            steps: path.iter().rev().skip(1).filter_map(|node| Some(node.from.as_ref()?.1.clone())).collect(),
        }
    }
}

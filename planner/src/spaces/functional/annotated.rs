//! The space that the debugger searches. Its states come from clingo, with the rules that fire and the goals that fail.

use std::ops::ControlFlow;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Moves, Origin, State, Step, TOO_WIDE, Trajectory, Windows};
use crate::base::Failure;
use crate::search::{AStar, Graph, Path, Space, SpaceError, TieBreaking};

/// Where the search may go, and what it looks for.
pub trait Problem {
    fn moves(&self, from: Origin) -> Result<Rc<Moves>, Failure>;

    fn is_goal(&self, at: Origin) -> Result<bool, Failure>;
}

/// The values of functions have no bounded size, so a node is only the number of a state that is kept here.
pub struct FunctionalSpace<P> {
    problem: P,
    /// By number. The starts are the first.
    states: Vec<State>,
    start_count: usize,
    /// Whether the starts are states of time 0.
    starts_are_first: bool,
    /// It lacks the starts if they can have other futures than the same states have later.
    numbers: FxHashMap<State, u64>,
}

/// A step, and its state as reached by it: states that are equal can differ in the attributes of the step to them.
#[derive(PartialEq, Eq, Hash)]
pub struct Transition {
    step: Step,
    target: State,
}

impl<P: Problem> FunctionalSpace<P> {
    /// `starts` are distinct.
    pub fn new(problem: P, windows: &Windows, starts: Vec<State>, starts_are_first: bool) -> Self {
        let are_special = starts_are_first && windows.is_first_special;
        let numbers = if are_special { FxHashMap::default() } else { starts.iter().cloned().zip(0..).collect() };
        Self { problem, start_count: starts.len(), states: starts, starts_are_first, numbers }
    }

    /// There is no heuristic to dive with, and of equally short plans this finds the one whose earliest steps have
    /// the fewest actions.
    pub fn breadth_first(graph: &mut Graph<Self>, most_steps: Option<u32>) -> Result<AStar<Self>, SpaceError> {
        AStar::new(graph, most_steps.map(Into::into), TieBreaking::FirstInFirstOut)
    }

    /// It has no ending.
    pub fn trajectory(graph: &Graph<Self>, path: &Path<Rc<Transition>>) -> Trajectory {
        let start = graph.space().origin(graph.words(path.nodes[0])).state;
        let later = path.steps.iter().map(|transition| &transition.target);
        Trajectory {
            states: std::iter::once(start).chain(later).cloned().collect(),
            steps: path.steps.iter().map(|transition| transition.step.clone()).collect(),
            ..Trajectory::default()
        }
    }

    fn origin(&self, node: &[u64]) -> Origin<'_> {
        let number = node[0] as usize;
        Origin { state: &self.states[number], is_first: self.starts_are_first && number < self.start_count }
    }

    fn number_of(&mut self, state: &State) -> u64 {
        *self.numbers.entry(state.clone()).or_insert_with(|| {
            self.states.push(state.clone());
            self.states.len() as u64 - 1
        })
    }
}

impl<P: Problem> Space for FunctionalSpace<P> {
    type Step = Rc<Transition>;

    fn words(&self) -> usize {
        1
    }

    fn initial_nodes(&mut self, emit: &mut dyn FnMut(&[u64]) -> ControlFlow<()>) -> Result<(), SpaceError> {
        let _ = (0..self.start_count as u64).try_for_each(|number| emit(&[number]));
        Ok(())
    }

    fn successors(&mut self, node: &[u64], emit: &mut dyn FnMut(Self::Step, &[u64])) -> Result<(), SpaceError> {
        let moves = self.problem.moves(self.origin(node))?;
        if !moves.is_complete {
            return Err(SpaceError::too_wide(TOO_WIDE));
        }
        for (step, targets) in &moves.all {
            for target in targets {
                emit(Rc::new(Transition { step: step.clone(), target: target.clone() }), &[self.number_of(target)]);
            }
        }
        Ok(())
    }

    fn is_goal(&mut self, node: &[u64]) -> Result<bool, SpaceError> {
        Ok(self.problem.is_goal(self.origin(node))?)
    }
}

//! The space in which a plan for the whole goal is sought. Its states are lists of atoms.

use std::ops::ControlFlow;

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::atoms::AtomId;
use super::generator::Generator;
use super::ground_step::{Transition, is_done};
use super::{Origin, State, Step, TOO_WIDE, Trajectory, WIDEST, Windows};
use crate::search::{Space, SpaceError};

/// The bit of a node which says that its state is of time 0, and has other futures then than later.
const FIRST: u64 = 1 << 63;

/// A node is a position in `states`, as the values of functions have no bounded size.
pub struct CompiledSpace<'a> {
    generator: Generator<'a>,
    /// Each with how many parts of the goal it fails. The starts are the first.
    states: IndexMap<Box<[AtomId]>, usize, FxBuildHasher>,
    start_count: usize,
    /// The actions and attributes of each step that has been seen, with the actions that are done.
    steps: IndexMap<Box<[AtomId]>, Step, FxBuildHasher>,
}

/// A position among the steps that a space has seen.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct StepId(u32);

impl<'a> CompiledSpace<'a> {
    /// The `starts` are the initial states.
    pub fn new(windows: &'a Windows<'a>, starts: &[State]) -> Self {
        let mut generator = Generator::new(windows, starts);
        let entry = |start| (generator.atoms_of(start).into(), start.notes.unmet.len());
        let states: IndexMap<_, _, _> = starts.iter().map(entry).collect();
        Self { generator, start_count: states.len(), states, steps: IndexMap::default() }
    }

    /// It has no ending.
    pub fn trajectory(&self, nodes: &[&[u64]], steps: &[StepId]) -> Trajectory {
        let steps = steps.iter().filter_map(|step| self.steps.get_index(step.0 as usize)).collect_vec();
        let vias = std::iter::once(&[][..]).chain(steps.iter().map(|(via, _)| &via[..]));
        let state = |(&node, via)| self.generator.state(&self.states.keys()[position(node)], via);
        Trajectory {
            states: nodes.iter().zip(vias).map(state).collect(),
            steps: steps.iter().map(|&(_, done)| done.clone()).collect(),
            ..Trajectory::default()
        }
    }

    fn step_id(&mut self, via: Vec<AtomId>) -> StepId {
        let Generator { windows, atoms, .. } = &self.generator;
        let entry = self.steps.entry(via.into());
        let id = StepId(entry.index() as u32);
        entry.or_insert_with_key(|via| {
            let done = via.iter().filter(|&&atom| is_done(windows.theory, atoms, atom));
            done.map(|&atom| atoms[atom].clone()).sorted().collect()
        });
        id
    }
}

impl Space for CompiledSpace<'_> {
    type Step = StepId;

    fn words(&self) -> usize {
        1
    }

    fn initial_nodes(&mut self, emit: &mut dyn FnMut(&[u64]) -> ControlFlow<()>) -> Result<(), SpaceError> {
        let mark = if self.generator.windows.is_first_special { FIRST } else { 0 };
        let _ = (0..self.start_count as u64).try_for_each(|position| emit(&[position | mark]));
        Ok(())
    }

    /// The steps with fewer actions come first.
    fn successors(&mut self, node: &[u64], emit: &mut dyn FnMut(StepId, &[u64])) -> Result<(), SpaceError> {
        let transitions = self.generator.transitions(&self.states.keys()[position(node)], is_first(node), WIDEST)?;
        let mut edges = Vec::new();
        for Transition { via, target, unmet_goals } in transitions.ok_or_else(|| SpaceError::too_wide(TOO_WIDE))? {
            edges.push((self.step_id(via), self.states.insert_full(target.into(), unmet_goals).0));
        }
        let done = |step: StepId| &self.steps[step.0 as usize];
        edges.sort_by_key(|&(step, _)| (done(step).len(), done(step)));
        edges.into_iter().for_each(|(step, target)| emit(step, &[target as u64]));
        Ok(())
    }

    fn is_goal(&mut self, node: &[u64]) -> Result<bool, SpaceError> {
        let state = || self.generator.state(&self.states.keys()[position(node)], &[]);
        Ok(self.states[position(node)] == 0
            && self.generator.windows.may_end(Origin { state: &state(), is_first: is_first(node) })?)
    }

    fn unmet_goals(&mut self, node: &[u64]) -> usize {
        self.states[position(node)]
    }
}

fn position(node: &[u64]) -> usize {
    (node[0] & !FIRST) as usize
}

fn is_first(node: &[u64]) -> bool {
    node[0] & FIRST != 0
}

//! The states of causal laws, packed for the search.

use std::ops::ControlFlow;
use std::rc::Rc;

use actlang_lang::theories::causal::Constant;
use actlang_lang::theories::formulas::{NodeId, Slot};

use super::{Assumption, Atom, Role, Snapshot, Stage, TransitionSolver, Truths};
use crate::search::{Field, Packer, Space, SpaceError};

/// Initial states, or transitions from one state. Actions that are done at once multiply them.
const WIDEST: usize = 2_000;

pub struct CausalSpace {
    solver: TransitionSolver,
    /// About the last state, among the solver's nodes.
    goal: NodeId,
    /// For each constant, where a node has the position of its value. An action is no part of a node.
    fields: Vec<Option<Field>>,
    words: usize,
}

impl CausalSpace {
    pub fn new(constants: &[Constant], solver: TransitionSolver, goal: NodeId) -> Self {
        let mut packer = Packer::default();
        let field = |constant: &Constant| {
            let last = constant.domain.iter().count().saturating_sub(1);
            (!constant.kind.is_action()).then(|| packer.field(0..=last as i64))
        };
        let fields = constants.iter().map(field).collect();
        Self { solver, goal, fields, words: packer.words() }
    }

    fn position(&self, node: &[u64], constant: usize) -> Option<usize> {
        Some(self.fields[constant]?.get(node) as usize)
    }

    fn pack(&self, snapshot: &Snapshot) -> Vec<u64> {
        let mut node = vec![0; self.words];
        for (field, &position) in self.fields.iter().zip(snapshot.iter()) {
            field.iter().for_each(|field| field.set(&mut node, position.into()));
        }
        node
    }

    fn all_states(&self, stage: Stage, assumptions: &[Assumption]) -> Result<Vec<Snapshot>, SpaceError> {
        let snapshots = self.solver.states(stage, Role::ALL, assumptions, WIDEST + 1)?;
        if snapshots.len() > WIDEST {
            return Err(SpaceError::too_wide("there are too many ways to start or to act for the search"));
        }
        Ok(snapshots)
    }
}

impl Space for CausalSpace {
    /// The value of each action constant.
    type Step = Rc<[Atom]>;

    fn words(&self) -> usize {
        self.words
    }

    fn initial_nodes(&mut self, emit: &mut dyn FnMut(&[u64]) -> ControlFlow<()>) -> Result<(), SpaceError> {
        let _ = self.all_states(Stage::Initial, &[])?.iter().try_for_each(|snapshot| emit(&self.pack(snapshot)));
        Ok(())
    }

    fn successors(&mut self, node: &[u64], emit: &mut dyn FnMut(Self::Step, &[u64])) -> Result<(), SpaceError> {
        let here = self.solver.assume_state(|constant| self.position(node, constant).unwrap_or_default(), 0);
        for snapshot in self.all_states(Stage::Successor, &here)? {
            let actions = (0..self.fields.len()).filter(|&constant| self.fields[constant].is_none());
            let step = actions.map(|constant| Atom { constant, value: snapshot[constant] as usize });
            emit(step.collect(), &self.pack(&snapshot));
        }
        Ok(())
    }

    fn is_goal(&mut self, node: &[u64]) -> Result<bool, SpaceError> {
        let known = |slot: Slot| self.position(node, slot.variable);
        Ok(Truths::new(&self.solver.system.borrow().nodes, known).of(self.goal) != Some(false))
    }
}

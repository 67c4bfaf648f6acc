//! The histories of causal laws that meet some conditions, as the paths of a space.

use std::ops::ControlFlow::{self, Break, Continue};

use actlang_lang::theories::causal::{Constant, Description};
use actlang_lang::theories::formulas::{Life, NodeId, Nodes, Reading, Slot, System, Valuation};
use actlang_lang::wording::grouped;
use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::programs::{StartProgram, StepProgram, possible_atoms, usual_value};
use super::relaxation::{AtomTable, relax};
use super::{Atom, Conditions, Truths};
use crate::base::Failure;
use crate::search::heuristics::StripsTask;
use crate::search::{Field, Packer, Space, SpaceError, exclusions};
use crate::solvers::propagation::{Assignment, Literal, TooHard};

/// From one state. Actions that are done at once multiply them.
const MOST_TRANSITIONS: usize = 100_000;

/// A node is a state, and its number as long as the conditions depend on that.
pub struct CausalSpace<'a> {
    description: &'a Description<'a>,
    /// They extend the description's, and have the conditions.
    nodes: Nodes,
    conditions: Conditions,
    layout: Layout,
    atom_table: AtomTable,
    start: StartProgram,
    step: StepProgram,
    /// The atoms that the state after a step may have.
    effects: Vec<(Atom, Literal)>,
    /// The atoms that a step may have, but for the usual values.
    actions: Vec<(Atom, Literal)>,
    /// Those that have been seen, each as positions in `actions`.
    steps: IndexSet<Box<[u32]>, FxBuildHasher>,
}

/// A position among the steps that a space has seen.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct StepId(u32);

struct Layout {
    /// For each constant, where a node has the position of its value. An action is no part of a node.
    fields: Vec<Option<Field>>,
    /// The number of the state, or the `horizon` if that is less.
    clock: Field,
    horizon: u32,
    words: usize,
}

impl Layout {
    fn new(constants: &[Constant], horizon: u32) -> Self {
        let mut packer = Packer::default();
        let field = |constant: &Constant| {
            let last = constant.domain.iter().count().saturating_sub(1);
            (!constant.kind.is_action()).then(|| packer.field(0..=last as i64))
        };
        let fields = constants.iter().map(field).collect();
        Self { fields, clock: packer.field(0..=horizon.into()), horizon, words: packer.words() }
    }

    fn position(&self, node: &[u64], constant: usize) -> Option<usize> {
        Some(self.fields[constant]?.get(node) as usize)
    }

    fn time(&self, node: &[u64]) -> u32 {
        self.clock.get(node) as u32
    }

    /// Makes `node` the state with those of the `atoms` that the `model` has.
    fn pack(&self, atoms: &[(Atom, Literal)], model: &Assignment, time: u32, node: &mut [u64]) {
        node.fill(0);
        self.clock.set(node, time.min(self.horizon).into());
        for (atom, _) in atoms.iter().filter(|&&(_, literal)| model.is_true(literal)) {
            self.fields[atom.constant].iter().for_each(|field| field.set(node, atom.value as i64));
        }
    }
}

impl<'a> CausalSpace<'a> {
    /// The `completion` of the finite `description` is for clingo, and has the `conditions` among its nodes.
    pub fn new(description: &'a Description, completion: System, conditions: Conditions) -> Result<Self, Failure> {
        let constants = &description.constants[..];
        let mut start = StartProgram::new(&completion, &conditions)?;
        let mut step = StepProgram::new(constants, &completion, &conditions)?;
        step.drop_unreachable_values(start.possible_values());
        let mut actions = possible_atoms(&mut step.solver, &step.actions);
        actions.retain(|(atom, _)| atom.value != usual_value(&constants[atom.constant]));
        Ok(Self {
            description,
            atom_table: AtomTable::new(constants),
            nodes: completion.nodes,
            layout: Layout::new(constants, conditions.horizon()),
            conditions,
            effects: possible_atoms(&mut step.solver, &step.after),
            actions,
            start,
            step,
            steps: IndexSet::default(),
        })
    }

    pub fn history(&self, nodes: &[&[u64]], steps: &[StepId]) -> Valuation {
        let readings = |(index, constant): (usize, &Constant)| {
            let states = nodes.iter().filter_map(|node| self.layout.position(node, index));
            match constant.kind.life() {
                Life::Rigid => states.take(1).map(Reading::Position).collect(),
                Life::State => states.map(Reading::Position).collect(),
                Life::Step => steps.iter().map(|&step| Reading::Position(self.value_in(step, index))).collect(),
            }
        };
        self.description.constants.iter().enumerate().map(readings).collect()
    }

    /// What the [`exclusions`](crate::search::exclusions) of this space come to.
    pub fn exclusions(mut self) -> Vec<[Atom; 2]> {
        let pairs = exclusions(&mut self);
        pairs.into_iter().map(|pair| pair.map(|atom| self.atom_table.atom(atom))).collect()
    }

    fn value_in(&self, step: StepId, action: usize) -> usize {
        let mut atoms = self.steps[step.0 as usize].iter().map(|&position| self.actions[position as usize].0);
        atoms
            .find(|atom| atom.constant == action)
            .map_or_else(|| usual_value(&self.description.constants[action]), |atom| atom.value)
    }

    /// Those from `node` in which the `assumed` literals hold.
    fn transitions(
        &mut self,
        node: &[u64],
        assumed: &[Literal],
        emit: &mut dyn FnMut(StepId, &[u64]),
    ) -> Result<(), SpaceError> {
        let StepProgram { solver, before, switches, .. } = &mut self.step;
        let time = self.layout.time(node);
        let state = before.iter().zip(&self.layout.fields);
        let state = state.filter_map(|(values, field)| Some(values[field.as_ref()?.get(node) as usize]));
        let switched = switches.iter().map(|(&number, &switch)| if number == time { switch } else { !switch });
        let mut successor = vec![0; node.len()];
        let mut done = Vec::new();
        let mut count = 0;
        let listed = solver.models(state.chain(switched).chain(assumed.iter().copied()), |model| {
            done.clear();
            done.extend(
                (0..).zip(&self.actions).filter(|(_, action)| model.is_true(action.1)).map(|(position, _)| position),
            );
            let step = self.steps.get_index_of(&done[..]).unwrap_or_else(|| self.steps.insert_full(done[..].into()).0);
            self.layout.pack(&self.effects, model, time.saturating_add(1), &mut successor);
            emit(StepId(step as u32), &successor);
            count += 1;
            if count > MOST_TRANSITIONS { Break(()) } else { Continue(()) }
        });
        let reason = match listed {
            Ok(()) if count <= MOST_TRANSITIONS => return Ok(()),
            Ok(()) => format!("a state has more than {} transitions", grouped(MOST_TRANSITIONS)),
            Err(TooHard) => "the transitions of a state are too hard to list".to_owned(),
        };
        Err(SpaceError::too_wide(reason + "; use `--engine asp`"))
    }

    /// The conjuncts of a formula about a state that fail in `node`.
    fn failing<'s>(&'s self, formula: &'s NodeId, node: &'s [u64]) -> impl Iterator<Item = &'s NodeId> {
        let mut truths = Truths::new(&self.nodes, |slot: Slot| self.layout.position(node, slot.variable));
        self.nodes.conjuncts(formula).iter().filter(move |&&part| truths.of(part) == Some(false))
    }
}

impl Space for CausalSpace<'_> {
    type Step = StepId;

    fn words(&self) -> usize {
        self.layout.words
    }

    fn initial_nodes(&mut self, emit: &mut dyn FnMut(&[u64]) -> ControlFlow<()>) -> Result<(), SpaceError> {
        let atoms = possible_atoms(&mut self.start.solver, &self.start.state);
        let mut node = vec![0; self.layout.words];
        let listed = self.start.solver.models([], |model| {
            self.layout.pack(&atoms, model, 0, &mut node);
            emit(&node)
        });
        listed.map_err(|TooHard| SpaceError::too_wide("the initial states are too hard to list; use `--engine asp`"))
    }

    fn successors(&mut self, node: &[u64], emit: &mut dyn FnMut(StepId, &[u64])) -> Result<(), SpaceError> {
        self.transitions(node, &[], emit)
    }

    fn successors_by(&mut self, node: &[u64], step: &StepId, emit: &mut dyn FnMut(&[u64])) -> Result<(), SpaceError> {
        let mut actions = self.actions.iter().map(|&(_, literal)| !literal).collect_vec();
        for &done in &self.steps[step.0 as usize] {
            actions[done as usize] = self.actions[done as usize].1;
        }
        self.transitions(node, &actions, &mut |_, successor| emit(successor))
    }

    fn is_goal(&mut self, node: &[u64]) -> Result<bool, SpaceError> {
        let Conditions { numbered, goal, fewest_steps, .. } = &self.conditions;
        let time = self.layout.time(node);
        let mut formulas = numbered.get(&time).map(|condition| &condition.ending).into_iter().chain([goal]);
        Ok(time >= *fewest_steps && formulas.all(|formula| self.failing(formula, node).next().is_none()))
    }

    fn unmet_goals(&mut self, node: &[u64]) -> usize {
        self.failing(&self.conditions.goal, node).count()
    }

    fn relaxation(&self) -> Option<StripsTask> {
        relax(self.description, &self.step, &self.atom_table, &self.nodes, self.conditions.goal)
    }

    fn atoms<'b>(&self, node: &'b [u64], buffer: &'b mut Vec<u64>) -> &'b [u64] {
        let atom = |constant| Some(Atom { constant, value: self.layout.position(node, constant)? });
        self.atom_table.write((0..self.layout.fields.len()).filter_map(atom), buffer);
        buffer
    }
}

//! The transitions of a state: from a ground step where that pays, and else from clingo for that state alone.
//!
//! A ground step covers only the values that were known when it was made, and a rule that combines many functions has
//! an instance for each combination. So a step is ground anew only with the work that the states so far would have cost
//! one by one.

use std::rc::Rc;

use actlang_lang::theories::functional::evaluate::Interpretation;
use actlang_lang::theories::functional::walk::Node;
use actlang_lang::theories::functional::{Kind, Literal, Reference, Relation, Rule};
use itertools::Itertools;

use super::atoms::{AtomId, Atoms};
use super::ground_step::{GroundStep, Transition};
use super::{Origin, State, Windows};
use crate::base::Failure;

/// Work is counted in ground rules. So much may go into grounding at first, and so much into one step.
const FIRST_CREDIT: usize = 30_000;
const LARGEST_STEP: usize = 1_000_000;
/// What a call of clingo takes besides its rules, and what reading one of its models does.
const CALL_OF_CLINGO: usize = 500;
const MODEL_OF_CLINGO: usize = 20;
/// So many of these take about as long as one rule: combinations that the grounder tries, and assignments.
const COMBINATIONS_PER_RULE: usize = 10;
const ASSIGNMENTS_PER_RULE: usize = 100;

pub struct Generator<'a> {
    pub windows: &'a Windows<'a>,
    pub atoms: Atoms,
    /// The statics that all states have. They are not among the atoms.
    shared: Interpretation,
    step: Option<GroundStep>,
    /// What grounding may still take, and what the next step is expected to.
    credit: usize,
    price: usize,
    /// The size of the first ground step, which is for few states if not for one.
    size_for_one_state: Option<usize>,
}

impl<'a> Generator<'a> {
    /// For the states that can be reached from the `starts`.
    pub fn new(windows: &'a Windows<'a>, starts: &[State]) -> Self {
        let mut shared = starts.first().map(|start| (*start.statics).clone()).unwrap_or_default();
        shared.retain(|point, value| starts.iter().all(|start| start.statics.get(point) == Some(value)));
        Self {
            windows,
            atoms: Atoms::default(),
            shared,
            step: None,
            credit: FIRST_CREDIT,
            price: 0,
            size_for_one_state: None,
        }
    }

    /// In ascending order.
    pub fn atoms_of(&mut self, state: &State) -> Vec<AtomId> {
        let statics = state.statics.iter().filter(|(point, _)| !self.shared.contains_key(point));
        self.atoms.add_all(statics.chain(&*state.values))
    }

    /// The state with these `atoms`, as reached by a step with the atoms `via`.
    pub fn state(&self, atoms: &[AtomId], via: &[AtomId]) -> State {
        let is_static =
            |&&atom: &&AtomId| self.windows.theory.function(self.atoms[atom].0.function).kind == Kind::Static;
        let (statics, values): (Vec<AtomId>, Vec<AtomId>) = atoms.iter().partition(is_static);
        State {
            statics: Rc::new(self.shared.clone().into_iter().chain(self.atoms.interpretation(&statics)).collect()),
            values: Rc::new(self.atoms.interpretation(&values)),
            via: Rc::new(self.atoms.interpretation(via)),
            notes: Rc::default(),
        }
    }

    /// Gives nothing if there are `limit` or more. The rules for time 0 apply if the state `is_first`.
    pub fn transitions(
        &mut self,
        state: &[AtomId],
        is_first: bool,
        limit: usize,
    ) -> Result<Option<Vec<Transition>>, Failure> {
        self.credit = self.credit.saturating_add(CALL_OF_CLINGO);
        if !is_first && let Some(transitions) = self.by_propagation(state, limit)? {
            return Ok(Some(transitions).filter(|all| all.len() < limit));
        }
        let moves = self.windows.moves(Origin { state: &self.state(state, &[]), is_first }, limit)?;
        let transition = |target: &State| Transition {
            via: self.atoms.add_all(&*target.via),
            target: self.atoms_of(target),
            unmet_goals: target.notes.unmet.len(),
        };
        Ok(moves.is_complete.then(|| moves.all.iter().flat_map(|(_, targets)| targets).map(transition).collect()))
    }

    /// Gives nothing if no ground step serves. One that has become slower than clingo is given up for good.
    fn by_propagation(&mut self, state: &[AtomId], limit: usize) -> Result<Option<Vec<Transition>>, Failure> {
        let Some(step) = self.step_for(state)? else { return Ok(None) };
        let transitions = step.transitions(state, limit).ok();
        let spent = step.work() / ASSIGNMENTS_PER_RULE;
        let call = CALL_OF_CLINGO + self.size_for_one_state.unwrap_or(0);
        if transitions.as_ref().is_none_or(|all| spent > call + MODEL_OF_CLINGO * all.len()) {
            self.step = None;
            self.price = usize::MAX;
        }
        Ok(transitions)
    }

    /// One that covers `state`.
    fn step_for(&mut self, state: &[AtomId]) -> Result<Option<&mut GroundStep>, Failure> {
        let is_covered = |step: &GroundStep| state.iter().all(|&atom| step.covers(atom));
        if !self.step.as_ref().is_some_and(is_covered) && self.price <= self.credit.min(LARGEST_STEP) {
            self.ground_for(state)?;
        }
        Ok(self.step.as_mut().filter(|step| is_covered(step)))
    }

    fn ground_for(&mut self, state: &[AtomId]) -> Result<(), Failure> {
        if let Some(step) = &self.step {
            let new = state.iter().filter(|&&atom| !step.covers(atom));
            new.for_each(|&atom| self.atoms.add_neighbours(self.windows.theory, atom));
        }
        let largest = self.credit.min(LARGEST_STEP);
        let step = match self.most_combinations() <= largest * COMBINATIONS_PER_RULE {
            true => GroundStep::new(self.windows, &self.shared, &mut self.atoms, largest)?,
            false => None,
        };
        self.credit -= step.as_ref().map_or(largest, |step| step.size);
        self.price = step.as_ref().map_or(2 * largest, |step| step.size).max(CALL_OF_CLINGO);
        self.size_for_one_state = self.size_for_one_state.or(step.as_ref().map(|step| step.size));
        self.step = step.or(self.step.take());
        Ok(())
    }

    /// How many combinations of known values the grounder may try for one rule. It cannot be stopped while it tries
    /// those that give no instance.
    fn most_combinations(&self) -> usize {
        let values = self.atoms.most_values();
        let of_rule = |rule| {
            let distinct = open_references(rule).unique_by(|reference| self.windows.program.text(reference.span));
            distinct.filter_map(|reference| values.get(&reference.function).copied()).fold(1, usize::saturating_mul)
        };
        self.windows.theory.rules.iter().map(of_rule).max().unwrap_or(1)
    }
}

/// Those whose values a rule reads, and does not just compare with a given one.
fn open_references(rule: &Rule) -> impl Iterator<Item = &Reference> {
    let tested = Node::Rule(rule).descendants().filter_map(|node| match node {
        Node::Literal(Literal::Compare(Relation::Equal, left, right)) => right.as_value().and(left.as_reference()),
        Node::Literal(Literal::Known(reference) | Literal::Unknown(reference)) => Some(reference),
        _ => None,
    });
    let closed = tested.chain(rule.head.reference()).collect_vec();
    Node::Rule(rule).descendants().filter_map(move |node| match node {
        Node::Reference(reference) if !closed.iter().any(|&other| std::ptr::eq(other, reference)) => Some(reference),
        _ => None,
    })
}

//! The states of a B theory, one bit for each fluent.

mod relaxation;
mod relevance;

use std::ops::{ControlFlow, RangeInclusive};

use actlang_lang::theories::transitions::{ActionId, Boolean, Closure, Literal, State, Theory};

pub use relevance::Reduction;

use super::trie::ConditionTrie;
use super::{ActionCosts, TransitionSpace};
use crate::search::heuristics::StripsTask;
use crate::search::{Space, SpaceError, StepCost};

pub struct BooleanSpace<'a> {
    theory: &'a Theory,
    boolean: &'a Boolean,
    costs: &'a ActionCosts,
    closure: Closure,
    executability: ConditionTrie<ActionId>,
    impossibility: ConditionTrie<ActionId>,
    /// By action.
    effects: Vec<ConditionTrie<Literal>>,
    /// Those of the node that is being expanded.
    executable: Vec<ActionId>,
    /// By action, for that node. Empty if no law forbids any.
    is_forbidden: Vec<bool>,
}

impl<'a> BooleanSpace<'a> {
    pub fn new(theory: &'a Theory, boolean: &'a Boolean, costs: &'a ActionCosts) -> Self {
        let mut by_action = vec![Vec::new(); theory.actions.len()];
        for law in &boolean.laws.dynamic {
            by_action[law.action.index()].push((&*law.conditions, law.effect));
        }
        Self {
            theory,
            boolean,
            costs,
            closure: Closure::new(&theory.fluents, boolean.laws.statics.iter()),
            executability: ConditionTrie::new(
                boolean.laws.executability.iter().map(|law| (&*law.conditions, law.action)),
            ),
            impossibility: ConditionTrie::new(
                boolean.laws.impossibility.iter().map(|law| (&*law.conditions, law.action)),
            ),
            effects: by_action.into_iter().map(|laws| ConditionTrie::new(laws.into_iter())).collect(),
            executable: Vec::new(),
            is_forbidden: vec![false; if boolean.laws.impossibility.is_empty() { 0 } else { theory.actions.len() }],
        }
    }
}

impl Space for BooleanSpace<'_> {
    type Step = ActionId;

    fn words(&self) -> usize {
        Closure::words(&self.theory.fluents)
    }

    fn initial_nodes(&mut self, emit: &mut dyn FnMut(&[u64]) -> ControlFlow<()>) -> Result<(), SpaceError> {
        let _ = self.closure.initial_states(self.boolean.laws.initially.iter().map(|fact| fact.what), emit);
        Ok(())
    }

    fn successors(&mut self, node: &[u64], emit: &mut dyn FnMut(ActionId, &[u64])) -> Result<(), SpaceError> {
        self.executable.clear();
        self.executable.extend(self.executability.matches(node));
        if !self.is_forbidden.is_empty() {
            self.is_forbidden.fill(false);
            self.impossibility.matches(node).for_each(|action| self.is_forbidden[action.index()] = true);
            self.executable.retain(|action| !self.is_forbidden[action.index()]);
        }
        self.executable.sort_unstable();
        self.executable.dedup();
        for &action in &self.executable {
            let _ = self.closure.successors(node, self.effects[action.index()].matches(node), &mut |successor| {
                emit(action, successor);
                ControlFlow::Continue(())
            });
        }
        Ok(())
    }

    fn successors_by(
        &mut self,
        node: &[u64],
        action: &ActionId,
        emit: &mut dyn FnMut(&[u64]),
    ) -> Result<(), SpaceError> {
        let _ = self.closure.successors(node, self.effects[action.index()].matches(node), &mut |successor| {
            emit(successor);
            ControlFlow::Continue(())
        });
        Ok(())
    }

    fn unmet_goals(&mut self, node: &[u64]) -> usize {
        let parts = self.boolean.goals.iter().flat_map(|goal| goal.what.conjuncts());
        parts.filter(|part| !part.satisfied(&|literal| literal.holds_in(node))).count()
    }

    fn is_goal(&mut self, node: &[u64]) -> Result<bool, SpaceError> {
        Ok(self.boolean.goals.iter().all(|goal| goal.what.satisfied(&|literal| literal.holds_in(node))))
    }

    fn cost(&self, action: &ActionId) -> StepCost {
        self.costs.by_action[action.index()]
    }

    fn step_costs(&self) -> RangeInclusive<StepCost> {
        self.costs.range.clone()
    }

    fn action(action: &ActionId) -> Option<usize> {
        Some(action.index())
    }

    fn relaxation(&self) -> Option<StripsTask> {
        relaxation::relax(self.theory, self.boolean, &self.costs.by_action)
    }
}

impl TransitionSpace for BooleanSpace<'_> {
    fn state(&self, node: &[u64]) -> State {
        self.theory.unpack(node)
    }
}

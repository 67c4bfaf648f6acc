//! The states of a B^MV theory.
//!
//! Where a theory bounds the cost of a plan, the sum so far is a part of a node.

mod assignments;
mod layout;
mod subtheories;

use std::ops::{ControlFlow, RangeInclusive};

use actlang_lang::theories::transitions::{
    ActionId, Constraint, History, Interval, MultiValued, Relation, Release, State, Theory,
};

use super::{ActionCosts, TransitionSpace};
use crate::search::heuristics::Heuristic;
use crate::search::{Space, SpaceError, StepCost};
use assignments::{Assigned, Assignments, Effect};
use layout::Layout;
use subtheories::Subtheories;

#[derive(Default)]
struct ActionLaws<'a> {
    /// The conditions of each of its executability laws.
    executability: Vec<&'a [Constraint]>,
    effects: Vec<Effect<'a>>,
}

pub struct MultiValuedSpace<'a> {
    theory: &'a Theory,
    multivalued: &'a MultiValued,
    actions: Vec<ActionLaws<'a>>,
    /// The quick way to a successor.
    assignments: Assignments<'a>,
    /// The general way, which solves constraints.
    release: Release<'a>,
    layout: Layout,
    /// The sums of costs that are told apart.
    sums: Interval,
    costs: &'a ActionCosts,
    buffers: Buffers,
}

/// They are kept from node to node, to save allocations.
#[derive(Default)]
struct Buffers {
    history: Vec<i64>,
    next: State,
    packed: Vec<u64>,
}

impl<'a> MultiValuedSpace<'a> {
    pub fn new(theory: &'a Theory, multivalued: &'a MultiValued, costs: &'a ActionCosts) -> Self {
        let mut actions: Vec<_> = theory.actions.iter().map(|_| ActionLaws::default()).collect();
        for law in &multivalued.laws.executability {
            actions[law.action.index()].executability.push(&law.conditions);
        }
        for law in &multivalued.laws.dynamic {
            actions[law.action.index()].effects.push(Effect::new(&law.conditions, &law.effect));
        }
        let sums = match multivalued.cost_bounds.iter().map(|bound| bound.what.1).max() {
            None => Interval::point(0),
            // Without negative costs, all sums above the highest bound are alike.
            Some(highest) if theory.actions.iter().all(|action| action.cost() >= 0) => {
                Interval::new(0, highest.max(0) + 1)
            }
            Some(_) => Interval::new(i64::MIN, i64::MAX),
        };
        Self {
            theory,
            multivalued,
            actions,
            assignments: Assignments::new(theory, multivalued),
            release: Release::new(&theory.fluents, multivalued, &|_| true),
            layout: Layout::new(theory, multivalued, sums),
            sums,
            costs,
            buffers: Buffers::default(),
        }
    }

    /// The sum of costs after `action`, unless no plan can go on from there.
    fn cost_after(&self, node: &[u64], action: ActionId) -> Option<i64> {
        let sum = self.layout.cost.get(node).saturating_add(self.theory.actions[action.index()].cost());
        let is_exceeded = |&(relation, bound): &(Relation, i64)| {
            !relation.can_hold(Interval::new(sum, i64::MAX), Interval::point(bound))
        };
        let only_grows = self.sums.low == 0;
        let is_hopeless = only_grows && self.multivalued.cost_bounds.iter().any(|bound| is_exceeded(&bound.what));
        (!is_hopeless).then(|| sum.clamp(self.sums.low, self.sums.high))
    }
}

impl Space for MultiValuedSpace<'_> {
    type Step = ActionId;

    fn words(&self) -> usize {
        self.layout.words
    }

    fn initial_nodes(&mut self, emit: &mut dyn FnMut(&[u64]) -> ControlFlow<()>) -> Result<(), SpaceError> {
        let packed = &mut self.buffers.packed;
        let _ = self.release.initial_states(&mut |state| emit(self.layout.pack(packed, state, History::NONE, 0, 0)));
        Ok(())
    }

    fn successors(&mut self, node: &[u64], emit: &mut dyn FnMut(ActionId, &[u64])) -> Result<(), SpaceError> {
        let fluents = self.theory.fluents.len();
        self.layout.unpack(node, fluents, &mut self.buffers.history);
        let history = History { values: &self.buffers.history, fluents };
        let value = |fluent, back| history.get(fluent, back);
        let all_hold = |conditions: &[Constraint]| conditions.iter().all(|condition| condition.holds(&value));
        let number = self.layout.clock.get(node) as u32 + 1;
        let mut fired = Vec::new();
        for (action, laws) in self.theory.action_ids().zip(&self.actions) {
            if !laws.executability.iter().any(|conditions| all_hold(conditions)) {
                continue;
            }
            let Some(cost) = self.cost_after(node, action) else { continue };
            fired.clear();
            for effect in &laws.effects {
                if all_hold(effect.conditions) {
                    fired.push(effect);
                }
            }
            let mut emit_state =
                |state: &[i64]| emit(action, self.layout.pack(&mut self.buffers.packed, state, history, number, cost));
            match self.assignments.successor(&mut fired, history, number, &mut self.buffers.next) {
                Assigned::Successor => emit_state(&self.buffers.next),
                Assigned::NoSuccessor => {}
                Assigned::Undecided => {
                    let effects: Vec<_> = fired.iter().map(|effect| effect.constraint).collect();
                    let released: Vec<_> = fired.iter().flat_map(|effect| effect.released.iter().copied()).collect();
                    let _ = self.release.successors(&effects, &released, history, number, &mut |state| {
                        emit_state(state);
                        ControlFlow::Continue(())
                    });
                }
            }
        }
        Ok(())
    }

    fn unmet_goals(&mut self, node: &[u64]) -> usize {
        let history = self.layout.unpack(node, self.theory.fluents.len(), &mut self.buffers.history);
        let parts = self.multivalued.goals.iter().flat_map(|goal| goal.what.conjuncts());
        parts.filter(|part| !holds(history, part)).count()
    }

    fn is_goal(&mut self, node: &[u64]) -> Result<bool, SpaceError> {
        let history = self.layout.unpack(node, self.theory.fluents.len(), &mut self.buffers.history);
        let is_kept = |&(relation, bound): &(Relation, i64)| relation.holds(self.layout.cost.get(node), bound);
        Ok(self.multivalued.goals.iter().all(|goal| holds(history, &goal.what))
            && self.multivalued.cost_bounds.iter().all(|bound| is_kept(&bound.what)))
    }

    fn cost(&self, action: &ActionId) -> StepCost {
        self.costs.by_action[action.index()]
    }

    fn step_costs(&self) -> RangeInclusive<StepCost> {
        self.costs.range.clone()
    }

    fn heuristic(&self, initial: &[&[u64]]) -> Option<Box<dyn Heuristic>> {
        let initial: Vec<_> = initial.iter().map(|node| self.state(node)).collect();
        Some(Box::new(Subtheories::new(self, &initial)?))
    }
}

impl TransitionSpace for MultiValuedSpace<'_> {
    fn state(&self, node: &[u64]) -> State {
        self.layout.slots[..self.theory.fluents.len()].iter().map(|slot| slot.field.get(node)).collect()
    }
}

/// In the latest state of `history`.
#[inline]
fn holds(history: History, constraint: &Constraint) -> bool {
    constraint.holds(&|fluent, back| history.get(fluent, back))
}

//! The states of a B^MV theory.

use std::ops::ControlFlow;

use actlang_lang::theory::{
    ActionId, Constraint, DynamicLaw, Expression, FluentId, History, Interval, MultiValued, Relation, Release, State,
    Theory,
};

use super::Space;
use super::layout::Layout;

struct Effect<'a> {
    law: &'a DynamicLaw<Constraint>,
    assignment: Option<(FluentId, &'a Expression)>,
    released: Vec<FluentId>,
}

#[derive(Default)]
struct ActionLaws<'a> {
    executability: Vec<&'a [Constraint]>,
    effects: Vec<Effect<'a>>,
}

pub struct MultiValuedSpace<'a> {
    theory: &'a Theory,
    multivalued: &'a MultiValued,
    actions: Vec<ActionLaws<'a>>,
    release: Release<'a>,
    layout: Layout,
    /// The sums that are told apart. Without negative costs, all above the highest bound are alike.
    costs: Interval,
    /// The latest state first; only the values that the layout has slots for are right.
    history: Vec<i64>,
    packed: Vec<u64>,
    next: State,
}

impl<'a> MultiValuedSpace<'a> {
    pub fn new(theory: &'a Theory, multivalued: &'a MultiValued) -> Self {
        let mut actions: Vec<_> = theory.actions.iter().map(|_| ActionLaws::default()).collect();
        for law in &multivalued.laws.executability {
            actions[law.action.index()].executability.push(&law.conditions);
        }
        for law in &multivalued.laws.dynamic {
            actions[law.action.index()].effects.push(Effect {
                law,
                assignment: law.effect.as_assignment(),
                released: law.effect.released(),
            });
        }
        let costs = match multivalued.cost_bounds.iter().map(|bound| bound.what.1).max() {
            None => Interval::point(0),
            Some(highest) if theory.actions.iter().all(|action| action.cost() >= 0) => {
                Interval::new(0, highest.max(0) + 1)
            }
            Some(_) => Interval::new(i64::MIN, i64::MAX),
        };
        let (release, layout) =
            (Release::new(&theory.fluents, multivalued, &|_| true), Layout::new(theory, multivalued, costs));
        Self {
            theory,
            multivalued,
            actions,
            release,
            layout,
            costs,
            history: Vec::new(),
            packed: Vec::new(),
            next: Vec::new(),
        }
    }

    fn unpack(&mut self, node: &[u64]) {
        let fluents = self.theory.fluents.len();
        let states = 1 + self.layout.depth.min(self.layout.clock.get(node) as usize);
        self.history.resize(states * fluents, 0);
        for slot in self.layout.slots.iter().take_while(|slot| slot.back < states) {
            self.history[slot.back * fluents + slot.fluent] = slot.field.get(node);
        }
    }

    /// The sum after `action`, unless no plan can go on from there.
    fn cost_after(&self, node: &[u64], action: ActionId) -> Option<i64> {
        let sum = self.layout.cost.get(node).saturating_add(self.theory.actions[action.index()].cost());
        let is_exceeded = |&(relation, bound): &(Relation, i64)| {
            !relation.can_hold(Interval::new(sum, i64::MAX), Interval::point(bound))
        };
        let only_grows = self.costs.low == 0;
        (!(only_grows && self.multivalued.cost_bounds.iter().any(|bound| is_exceeded(&bound.what))))
            .then(|| sum.clamp(self.costs.low, self.costs.high))
    }
}

/// Packs `state` as state `number`, after `history`.
fn pack<'p>(
    layout: &Layout,
    packed: &'p mut Vec<u64>,
    state: &[i64],
    history: History,
    number: u32,
    cost: i64,
) -> &'p [u64] {
    packed.clear();
    packed.resize(layout.words, 0);
    for slot in layout.slots.iter().take_while(|slot| slot.back <= number as usize) {
        if slot.back == 0 {
            slot.field.set(packed, state[slot.fluent]);
        } else if !slot.is_for_timed || number < layout.last_timed {
            slot.field.set(packed, history.values[(slot.back - 1) * history.fluents + slot.fluent]);
        }
    }
    layout.clock.set(packed, number.min(layout.horizon).into());
    layout.cost.set(packed, cost);
    packed
}

impl Space for MultiValuedSpace<'_> {
    fn words(&self) -> usize {
        self.layout.words
    }

    fn initial_nodes(&mut self, emit: &mut dyn FnMut(&[u64]) -> ControlFlow<()>) -> ControlFlow<()> {
        self.release.initial_states(&mut |state| emit(pack(&self.layout, &mut self.packed, state, History::NONE, 0, 0)))
    }

    fn successors(&mut self, node: &[u64], emit: &mut dyn FnMut(ActionId, &[u64])) {
        self.unpack(node);
        let (theory, multivalued) = (self.theory, self.multivalued);
        let history = History { values: &self.history, fluents: theory.fluents.len() };
        let all_hold = |conditions: &[Constraint]| {
            conditions.iter().all(|condition| condition.holds(&|fluent, back| history.get(fluent, back)))
        };
        let number = self.layout.clock.get(node) as u32 + 1;
        let is_unconstrained =
            multivalued.laws.statics.is_empty() && multivalued.always.is_empty() && number > self.layout.last_timed;
        let mut fired = Vec::new();
        for (action, laws) in theory.action_ids().zip(&self.actions) {
            if !laws.executability.iter().any(|conditions| all_hold(conditions)) {
                continue;
            }
            let Some(cost) = self.cost_after(node, action) else { continue };
            fired.clear();
            fired.extend(laws.effects.iter().filter(|effect| all_hold(&effect.law.conditions)));
            let mut emit_state = |state: &[i64]| {
                emit(action, pack(&self.layout, &mut self.packed, state, history, number, cost));
                ControlFlow::Continue(())
            };
            if is_unconstrained && fired.iter().all(|effect| effect.assignment.is_some()) {
                let _ = assign(theory, &fired, history, &mut self.next).map(|()| emit_state(&self.next));
            } else {
                let effects: Vec<_> = fired.iter().map(|effect| &effect.law.effect).collect();
                let released: Vec<_> = fired.iter().flat_map(|effect| effect.released.iter().copied()).collect();
                let _ = self.release.successors(&effects, &released, history, number, &mut emit_state);
            }
        }
    }

    fn is_goal(&mut self, node: &[u64]) -> bool {
        self.unpack(node);
        let history = History { values: &self.history, fluents: self.theory.fluents.len() };
        self.multivalued.goals.iter().all(|goal| goal.what.holds(&|fluent, back| history.get(fluent, back)))
            && self
                .multivalued
                .cost_bounds
                .iter()
                .all(|bound| bound.what.0.holds(self.layout.cost.get(node), bound.what.1))
    }

    fn state(&self, node: &[u64]) -> State {
        self.layout.slots[..self.theory.fluents.len()].iter().map(|slot| slot.field.get(node)).collect()
    }
}

/// The one successor, if any, of effects that all compute their values from the past.
fn assign(theory: &Theory, effects: &[&Effect], history: History, next: &mut State) -> Option<()> {
    history.values[..history.fluents].clone_into(next);
    let assignments = || effects.iter().filter_map(|effect| effect.assignment);
    for (done, (fluent, expression)) in assignments().enumerate() {
        let value = expression.value(&|fluent, back| history.get(fluent, back - 1))?;
        let conflicts = value != next[fluent.index()] && assignments().take(done).any(|(earlier, _)| earlier == fluent);
        if conflicts || !theory.fluents[fluent.index()].domain.contains(value) {
            return None;
        }
        next[fluent.index()] = value;
    }
    Some(())
}

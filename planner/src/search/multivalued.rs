//! The states of a B^MV theory.

use std::ops::ControlFlow;

use actlang_lang::theory::{
    ActionId, Constraint, Expression, FluentId, History, Interval, MultiValued, Relation, Release, State, Theory,
};

use rustc_hash::FxHashSet;

use super::Space;
use super::heuristics::{Heuristic, Subtheories};
use super::layout::Layout;

/// The consequence of a dynamic or a static law.
struct Effect<'a> {
    conditions: &'a [Constraint],
    constraint: &'a Constraint,
    assignment: Option<(FluentId, &'a Expression)>,
    released: Vec<FluentId>,
}

impl<'a> Effect<'a> {
    fn new(conditions: &'a [Constraint], constraint: &'a Constraint) -> Self {
        Self { conditions, constraint, assignment: constraint.as_assignment(), released: constraint.released() }
    }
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
    statics: Vec<Effect<'a>>,
    release: Release<'a>,
    pub layout: Layout,
    /// The sums that are told apart. Without negative costs, all above the highest bound are alike.
    costs: Interval,
    /// The latest state first; only the values that the layout has slots for are right.
    history: Vec<i64>,
    /// Whether no static law has a condition on a fluent that one may release.
    heads_are_unread: bool,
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
            actions[law.action.index()].effects.push(Effect::new(&law.conditions, &law.effect));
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
        let releasable: FxHashSet<_> = multivalued.laws.statics.iter().flat_map(|law| law.head.released()).collect();
        let mut conditions = multivalued.laws.statics.iter().flat_map(|law| &law.conditions);
        Self {
            statics: multivalued.laws.statics.iter().map(|law| Effect::new(&law.conditions, &law.head)).collect(),
            heads_are_unread: conditions
                .all(|condition| condition.released().iter().all(|fluent| !releasable.contains(fluent))),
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

impl Space for MultiValuedSpace<'_> {
    fn words(&self) -> usize {
        self.layout.words
    }

    fn initial_nodes(&mut self, emit: &mut dyn FnMut(&[u64]) -> ControlFlow<()>) -> ControlFlow<()> {
        self.release.initial_states(&mut |state| emit(self.layout.pack(&mut self.packed, state, History::NONE, 0, 0)))
    }

    fn successors(&mut self, node: &[u64], emit: &mut dyn FnMut(ActionId, &[u64])) {
        self.unpack(node);
        let (theory, multivalued) = (self.theory, self.multivalued);
        let history = History { values: &self.history, fluents: theory.fluents.len() };
        let all_hold = |conditions: &[Constraint]| {
            conditions.iter().all(|condition| condition.holds(&|fluent, back| history.get(fluent, back)))
        };
        let number = self.layout.clock.get(node) as u32 + 1;
        let mut fired = Vec::new();
        for (action, laws) in theory.action_ids().zip(&self.actions) {
            if !laws.executability.iter().any(|conditions| all_hold(conditions)) {
                continue;
            }
            let Some(cost) = self.cost_after(node, action) else { continue };
            fired.clear();
            fired.extend(laws.effects.iter().filter(|effect| all_hold(effect.conditions)));
            let mut emit_state = |state: &[i64]| {
                emit(action, self.layout.pack(&mut self.packed, state, history, number, cost));
                ControlFlow::Continue(())
            };
            // If all that fires is an assignment, the state follows without a search.
            let (dynamic, are_assignments) =
                (fired.len(), |all: &[&Effect]| all.iter().all(|effect| effect.assignment.is_some()));
            if self.heads_are_unread && are_assignments(&fired) {
                if assign(theory, &fired, history, &mut self.next).is_none() {
                    continue;
                }
                fired.extend(
                    self.statics.iter().filter(|law| {
                        law.conditions.iter().all(|condition| holds_after(history, &self.next, condition))
                    }),
                );
                if are_assignments(&fired[dynamic..]) {
                    let timed =
                        multivalued.timed.iter().filter(|timed| timed.what.0 == number).map(|timed| &timed.what.1);
                    let mut required = multivalued.always.iter().map(|always| &always.what).chain(timed);
                    let is_consistent =
                        fired.len() == dynamic || assign(theory, &fired, history, &mut self.next).is_some();
                    let _ = (is_consistent && required.all(|one| holds_after(history, &self.next, one)))
                        .then(|| emit_state(&self.next));
                    continue;
                }
            }
            let effects: Vec<_> = fired[..dynamic].iter().map(|effect| effect.constraint).collect();
            let released: Vec<_> = fired[..dynamic].iter().flat_map(|effect| effect.released.iter().copied()).collect();
            let _ = self.release.successors(&effects, &released, history, number, &mut emit_state);
        }
    }

    fn unmet_goals(&mut self, node: &[u64]) -> usize {
        self.unpack(node);
        let history = History { values: &self.history, fluents: self.theory.fluents.len() };
        let parts = self.multivalued.goals.iter().flat_map(|goal| goal.what.conjuncts());
        parts.filter(|part| !part.holds(&|fluent, back| history.get(fluent, back))).count()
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

    fn heuristic(&self, initial: &[&[u64]], _: &[&[u64]]) -> Option<Box<dyn Heuristic>> {
        let initial: Vec<_> = initial.iter().map(|node| self.state(node)).collect();
        Some(Box::new(Subtheories::new(self.theory, self.multivalued, &self.layout, &initial)?))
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

#[inline]
fn holds_after(history: History, next: &[i64], constraint: &Constraint) -> bool {
    constraint
        .holds(&|fluent, back| back.checked_sub(1).map_or(Some(next[fluent.index()]), |back| history.get(fluent, back)))
}

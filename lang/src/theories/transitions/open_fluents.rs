//! The fluents in which initial states differ.

use std::ops::ControlFlow;

use itertools::Itertools;
use petgraph::unionfind::UnionFind;

use super::initial::ALLOWANCE;
use super::{
    Boolean, Closure, Constraint, Dialect, FluentId, Literal, MultiValued, Release, State, Theory, has_value,
    lacks_value,
};

/// A step of the closure costs more the more static laws there are, so every so many of them shrink its allowance.
const LAWS_FOR_FULL_ALLOWANCE: usize = 500;

/// What the search for an initial state with another value of one fluent comes to.
enum Alternative {
    Found(State),
    Impossible,
    OutOfAllowance,
}

/// The groups of fluents that the laws of state 0 tie together. The values in one group say nothing of another.
struct Components {
    groups: UnionFind<usize>,
    is_constrained: Vec<bool>,
}

impl Theory {
    /// The fluents whose initial values a plan chooses. One counts as open if it is too hard to tell.
    pub fn open_fluents(&self) -> Vec<FluentId> {
        match &self.dialect {
            Dialect::Boolean(boolean) => self.open_in_boolean(boolean),
            Dialect::MultiValued(multivalued) => self.open_in_multivalued(multivalued),
        }
    }

    fn open_in_boolean(&self, boolean: &Boolean) -> Vec<FluentId> {
        let statics = &boolean.laws.statics;
        let facts = || boolean.laws.initially.iter().map(|fact| fact.what);
        let is_derived = Closure::new(&self.fluents, statics.iter()).derived(facts());
        let is_underived = |&fluent: &FluentId| {
            self.fluents[fluent.index()].default.is_none()
                && [true, false].iter().all(|&value| !is_derived(Literal::new(fluent, value)))
        };
        let candidates = self.fluent_ids().filter(is_underived).collect_vec();
        if candidates.is_empty() {
            return candidates;
        }

        let mut components = Components::new(self.fluents.len());
        for law in statics {
            components.tie(law.conditions.iter().chain([&law.head]).map(|literal| literal.fluent()));
        }
        let mut closure = Closure::new(&self.fluents, statics.iter());
        closure.allowance = ALLOWANCE / (1 + statics.len() / LAWS_FOR_FULL_ALLOWANCE) as u64;
        self.those_that_vary(candidates, &components, |example, varied, pinned| {
            let literal = |fluent: FluentId| Literal::new(fluent, example[fluent.index()] == 1);
            let assumed = pinned.iter().map(|&fluent| literal(fluent)).chain([literal(varied).complement()]);
            Alternative::first(|emit| {
                closure.initial_states(facts().chain(assumed), &mut |bits| emit(self.unpack(bits)))
            })
        })
    }

    fn open_in_multivalued(&self, multivalued: &MultiValued) -> Vec<FluentId> {
        let mut release = Release::new(&self.fluents, multivalued, &|_| true);
        let intervals = release.initial_intervals().unwrap_or_default();
        let unfixed = self.fluent_ids().zip(intervals).filter(|(_, interval)| interval.as_point().is_none());
        let candidates = unfixed.map(|(fluent, _)| fluent).collect_vec();
        if candidates.is_empty() {
            return candidates;
        }

        let mut components = Components::new(self.fluents.len());
        let stated = multivalued.laws.initially.iter().chain(&multivalued.always).map(|stated| &stated.what);
        let timed = multivalued.timed.iter().filter(|timed| timed.what.0 == 0).map(|timed| &timed.what.1);
        for constraint in stated.chain(timed).flat_map(Constraint::nested_conjuncts) {
            components.tie(constraint.fluents());
        }
        for law in &multivalued.laws.statics {
            components.tie(law.conditions.iter().chain([&law.head]).flat_map(Constraint::fluents));
        }
        release.allowance = ALLOWANCE;
        self.those_that_vary(candidates, &components, |example, varied, pinned| {
            let kept = pinned.iter().map(|&fluent| has_value(fluent, example[fluent.index()]));
            let assumed = kept.chain([lacks_value(varied, example[varied.index()])]).collect_vec();
            let assumed = assumed.iter().collect_vec();
            Alternative::first(|emit| release.initial_states_where(&assumed, &mut |state| emit(state.to_vec())))
        })
    }

    /// `alternative` looks for an initial state that differs from an example in one fluent, and agrees with it in
    /// the pinned ones. Pinning those of other components keeps the search from trying all their values in vain.
    fn those_that_vary(
        &self,
        mut candidates: Vec<FluentId>,
        components: &Components,
        mut alternative: impl FnMut(&State, FluentId, &[FluentId]) -> Alternative,
    ) -> Vec<FluentId> {
        let Some(example) = self.initial_states(&|_| true, 1).0.pop() else { return candidates };
        let mut varies = components.is_constrained.iter().map(|is_constrained| !is_constrained).collect_vec();
        let mut is_fixed = vec![false; self.fluents.len()];
        for &fluent in &candidates {
            if varies[fluent.index()] {
                continue;
            }
            let is_apart = |other: &FluentId| !components.groups.equiv(fluent.index(), other.index());
            let pinned = candidates.iter().copied().filter(is_apart).collect_vec();
            match alternative(&example, fluent, &pinned) {
                Alternative::Found(state) => {
                    state.iter().zip(&example).positions(|(one, other)| one != other).for_each(|at| varies[at] = true);
                }
                Alternative::Impossible => is_fixed[fluent.index()] = true,
                Alternative::OutOfAllowance => break,
            }
        }
        candidates.retain(|fluent| !is_fixed[fluent.index()]);
        candidates
    }
}

impl Alternative {
    /// The first state that `enumerate` emits.
    fn first(enumerate: impl FnOnce(&mut dyn FnMut(State) -> ControlFlow<()>) -> ControlFlow<()>) -> Self {
        let mut found = None;
        let flow = enumerate(&mut |state| {
            found = Some(state);
            ControlFlow::Break(())
        });
        match (found, flow) {
            (Some(state), _) => Self::Found(state),
            (None, ControlFlow::Continue(())) => Self::Impossible,
            (None, ControlFlow::Break(())) => Self::OutOfAllowance,
        }
    }
}

impl Components {
    fn new(fluents: usize) -> Self {
        Self { groups: UnionFind::new(fluents), is_constrained: vec![false; fluents] }
    }

    /// Notes that one law speaks of all these fluents.
    fn tie(&mut self, fluents: impl IntoIterator<Item = FluentId>) {
        let mut first = None;
        for fluent in fluents.into_iter().map(FluentId::index) {
            self.is_constrained[fluent] = true;
            self.groups.union(*first.get_or_insert(fluent), fluent);
        }
    }
}

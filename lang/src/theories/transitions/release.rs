//! The states of B^MV: released fluents take any values that fit, and the others keep theirs.

use std::ops::ControlFlow;

use super::narrowing::{History, Narrowing};
use super::{Constraint, Fluent, FluentId, Interval, MultiValued, StaticLaw};
use crate::base::source::StatementId;

/// Narrowing can creep through a wide domain one value at a time; halving it is faster.
const MOST_ROUNDS: usize = 16;

pub struct Release<'a> {
    fluents: &'a [Fluent],
    initially: Vec<&'a Constraint>,
    always: Vec<&'a Constraint>,
    timed: Vec<&'a (u32, Constraint)>,
    statics: Vec<&'a StaticLaw<Constraint>>,
    /// Each fluent in the head of a static law, with the conditions that release it.
    releasable: Vec<(FluentId, Vec<&'a [Constraint]>)>,
    intervals: Vec<Interval>,
    trail: Vec<(FluentId, Interval)>,
    /// Whether an effect releases the fluent.
    released: Vec<bool>,
    state: Vec<i64>,
    /// How many more constraints may be looked at. At zero, enumeration breaks off.
    pub allowance: u64,
}

impl<'a> Release<'a> {
    /// For the part of the theory that comes from `included` statements.
    pub fn new(fluents: &'a [Fluent], theory: &'a MultiValued, included: &dyn Fn(StatementId) -> bool) -> Self {
        fn select<'a, T>(all: &'a [super::Stated<T>], included: &dyn Fn(StatementId) -> bool) -> Vec<&'a T> {
            all.iter().filter(|stated| included(stated.source)).map(|stated| &stated.what).collect()
        }
        let statics: Vec<_> = theory.laws.statics.iter().filter(|law| included(law.source)).collect();
        let mut releasable = std::collections::BTreeMap::<_, Vec<_>>::new();
        for law in &statics {
            for fluent in law.head.released() {
                releasable.entry(fluent).or_default().push(&*law.conditions);
            }
        }
        Self {
            fluents,
            initially: select(&theory.laws.initially, included),
            always: select(&theory.always, included),
            timed: select(&theory.timed, included),
            statics,
            releasable: releasable.into_iter().collect(),
            intervals: Vec::new(),
            trail: Vec::new(),
            released: vec![false; fluents.len()],
            state: Vec::new(),
            allowance: u64::MAX,
        }
    }

    pub fn initial_states(&mut self, emit: &mut dyn FnMut(&[i64]) -> ControlFlow<()>) -> ControlFlow<()> {
        self.initial_states_where(&[], emit)
    }

    /// Those that also satisfy the `further` constraints.
    pub fn initial_states_where(
        &mut self,
        further: &[&Constraint],
        emit: &mut dyn FnMut(&[i64]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.open_all();
        let required = [further, &self.initially].concat();
        self.enumerate(&required, History::NONE, 0, emit)
    }

    /// What narrowing alone leaves of each fluent's domain in state 0.
    pub fn initial_intervals(&mut self) -> Option<Vec<Interval>> {
        self.open_all();
        self.propagate(&self.initially.clone(), History::NONE, 0, usize::from(u8::MAX))?;
        Some(self.intervals.clone())
    }

    /// The states that may follow `history` as state `number`, given the `effects` that fire and
    /// the fluents that these release.
    pub fn successors(
        &mut self,
        effects: &[&Constraint],
        released: &[FluentId],
        history: History,
        number: u32,
        emit: &mut dyn FnMut(&[i64]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.intervals.clear();
        self.intervals.extend(history.values[..self.fluents.len()].iter().copied().map(Interval::point));
        self.released.fill(false);
        released.iter().for_each(|fluent| self.released[fluent.index()] = true);
        for fluent in released.iter().chain(self.releasable.iter().map(|(fluent, _)| fluent)) {
            self.intervals[fluent.index()] = self.fluents[fluent.index()].domain.hull();
        }
        self.enumerate(effects, history, number, emit)
    }

    fn open_all(&mut self) {
        self.intervals = self.fluents.iter().map(|fluent| fluent.domain.hull()).collect();
        self.released.fill(true);
    }

    fn narrowing<'b>(&'b mut self, history: History<'b>) -> Narrowing<'b> {
        Narrowing { fluents: self.fluents, history, intervals: &mut self.intervals, trail: &mut self.trail }
    }

    fn enumerate(
        &mut self,
        required: &[&Constraint],
        history: History,
        number: u32,
        emit: &mut dyn FnMut(&[i64]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.trail.clear();
        let mut upper_halves = Vec::new();
        let mut consistent = true;
        while self.allowance > 0 {
            let settled = consistent.then(|| self.propagate(required, history, number, MOST_ROUNDS)).flatten();
            let open =
                (0..).zip(&self.intervals).filter(|(_, interval)| settled.is_some() && interval.low < interval.high);
            if let Some((fluent, &Interval { low, high })) =
                open.min_by_key(|(_, interval)| interval.high - interval.low)
            {
                let fluent = FluentId(fluent);
                let middle = low + (high - low) / 2;
                upper_halves.push((self.trail.len(), fluent, Interval::new(middle + 1, high)));
                consistent = self.narrowing(history).restrict(fluent, Interval::new(low, middle)).is_some();
                continue;
            }
            match settled {
                Some(false) => continue,
                Some(true) => {
                    self.state.clear();
                    self.state.extend(self.intervals.iter().map(|interval| interval.low));
                    emit(&self.state)?;
                }
                None => {}
            }
            let Some((kept, fluent, half)) = upper_halves.pop() else { return ControlFlow::Continue(()) };
            let mut narrowing = self.narrowing(history);
            narrowing.undo(kept);
            consistent = narrowing.restrict(fluent, half).is_some();
        }
        ControlFlow::Break(())
    }

    /// Whether a round changed nothing, or nothing if no state is left.
    fn propagate(&mut self, required: &[&Constraint], history: History, number: u32, rounds: usize) -> Option<bool> {
        let mut state =
            Narrowing { fluents: self.fluents, history, intervals: &mut self.intervals, trail: &mut self.trail };
        for _ in 0..rounds {
            let work = 1
                + required.len()
                + self.always.len()
                + self.timed.len()
                + self.statics.len()
                + self.fluents.len() / 16;
            self.allowance = self.allowance.saturating_sub(work as u64);
            let changes = state.trail.len();
            let timed = self.timed.iter().filter(|(at, _)| *at == number).map(|(_, constraint)| constraint);
            for constraint in required.iter().chain(&self.always).copied().chain(timed) {
                state.require(constraint, true)?;
            }
            for law in &self.statics {
                match state.all_are(&law.conditions, true) {
                    Some(true) => state.require(&law.head, true)?,
                    None if state.truth(&law.head) == Some(false) => state.require_one(&law.conditions, false)?,
                    _ => {}
                }
            }
            for (fluent, conditions) in self.releasable.iter().filter(|(fluent, _)| !self.released[fluent.index()]) {
                if conditions.iter().all(|conditions| state.all_are(conditions, true) == Some(false)) {
                    state.restrict(*fluent, Interval::point(history.values[fluent.index()]))?;
                }
            }
            if state.trail.len() == changes {
                return Some(true);
            }
        }
        Some(false)
    }
}

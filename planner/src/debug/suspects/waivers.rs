//! Finds the condition without which there is a plan, which is what a condition too many comes to.

use std::time::Instant;

use actlang_lang::source::Span;
use actlang_lang::wording::{abridged, count};
use itertools::Itertools;

use crate::base::Remark;
use crate::debug::TransitionSystem;
use crate::search::{Graph, Space, some_path};

/// One trial gets at most one in so many parts of the time that is left.
const PARTS_OF_TIME: u32 = 3;

/// A copy of the domain in which a statement asks for less.
pub struct Waiver<'a> {
    pub span: Span,
    pub waived: Waived,
    /// Those of the fluents that are no longer asked about.
    pub predicates: Vec<String>,
    /// The length of a plan in the copy, if one is found before a deadline.
    pub steps_of_plan: Box<dyn Fn(Instant) -> Option<usize> + 'a>,
}

pub enum Waived {
    /// A law that only forbids.
    Law,
    /// A condition of a law, as it is written.
    Condition(String),
    /// One of the instances of a condition, which stands for all.
    Instances(String),
}

impl Waived {
    /// For a condition with these ground `instances`.
    pub fn of(instances: impl Iterator<Item = String>) -> Self {
        let mut instances = instances.unique();
        let first = instances.next().unwrap_or_default();
        if instances.next().is_some() { Self::Instances(first) } else { Self::Condition(first) }
    }
}

impl Waiver<'_> {
    pub(super) fn remark(&self, steps: usize) -> Remark {
        let waived = match &self.waived {
            Waived::Law => "this law".to_owned(),
            Waived::Condition(text) => format!("the condition `{}` here", abridged(text)),
            Waived::Instances(text) => format!("the conditions like `{}` here", abridged(text)),
        };
        Remark::at(
            self.span,
            format!("a possible cause: without {waived}, there is a plan of {}", count(steps, "step")),
        )
    }

    /// Whether `reason` points at the same condition.
    pub(super) fn is_in(&self, reason: &Remark) -> bool {
        reason.span == Some(self.span) && self.predicates.iter().all(|predicate| reason.message.contains(predicate))
    }
}

/// The `on` of `on(a,b)` or of `(on a b)`.
pub fn predicate(fluent: &str) -> &str {
    fluent.trim_start_matches('(').split(['(', ' ', ')']).next().unwrap_or_default()
}

pub fn steps_of_some_plan(space: impl Space, deadline: Instant) -> Option<usize> {
    Some(some_path(&mut Graph::new(space).ok()?, deadline).ok()??.steps.len())
}

/// The waivers that give a plan, each with its length.
pub(super) fn decisive<D: TransitionSystem>(system: &D, deadline: Instant) -> Vec<(Waiver<'_>, usize)> {
    let bound = system.length().bound().map_or(usize::MAX, |bound| bound as usize);
    let time_left = || deadline.checked_duration_since(Instant::now());
    let waivers = if time_left().is_some() { system.waivers() } else { Vec::new() };
    let tried = waivers.into_iter().map_while(|waiver| {
        let steps = (waiver.steps_of_plan)(Instant::now() + time_left()? / PARTS_OF_TIME);
        Some(steps.filter(|&steps| steps <= bound).map(|steps| (waiver, steps)))
    });
    tried.flatten().collect()
}

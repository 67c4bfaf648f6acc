//! What an engine is asked, and what it answers, in any language.

use std::ops::Range;

use actlang_lang::theories::transitions::Trajectory;
use actlang_lang::wording::count;

use super::{Failure, Request};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Length {
    /// States may repeat.
    Exactly(u32),
    /// The shortest, up to a bound if one is given.
    Shortest(Option<u32>),
}

#[derive(Clone, Copy, Debug)]
pub struct Question {
    pub length: Length,
    /// How many trajectories are wanted, at most.
    pub limit: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer<T = Trajectory> {
    /// Distinct, of one length, and at least one.
    Plans(Vec<T>),
    /// There is no plan of any length.
    Unsolvable,
    NoneWithinBound,
}

/// What a given step means by leaving an action out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Omission {
    #[default]
    NotDone,
    /// The action may also be `false` or `none`, whatever that does.
    AnyFalsity,
}

impl Length {
    /// `stated` is the bound that the files give.
    pub(crate) fn asked(request: &Request, stated: Option<u32>) -> Self {
        request.length.map_or(Self::Shortest(request.max_length.or(stated)), Self::Exactly)
    }

    pub fn bound(self) -> Option<u32> {
        match self {
            Self::Exactly(steps) => Some(steps),
            Self::Shortest(bound) => bound,
        }
    }

    /// What is left after some steps, if they were not too many.
    pub fn less(self, steps: u32) -> Option<Self> {
        Some(match self {
            Self::Exactly(all) => Self::Exactly(all.checked_sub(steps)?),
            Self::Shortest(Some(bound)) => Self::Shortest(Some(bound.checked_sub(steps)?)),
            Self::Shortest(None) => self,
        })
    }
}

impl std::fmt::Display for Length {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match *self {
            Self::Exactly(steps) => write!(formatter, "exactly {}", count(steps as usize, "step")),
            Self::Shortest(Some(steps)) => write!(formatter, "at most {}", count(steps as usize, "step")),
            Self::Shortest(None) => formatter.write_str("any length"),
        }
    }
}

impl<T> Answer<T> {
    pub fn first(self) -> Option<T> {
        if let Self::Plans(plans) = self { plans.into_iter().next() } else { None }
    }

    pub fn map<U>(self, convert: impl FnMut(T) -> U) -> Answer<U> {
        match self {
            Self::Plans(plans) => Answer::Plans(plans.into_iter().map(convert).collect()),
            Self::Unsolvable => Answer::Unsolvable,
            Self::NoneWithinBound => Answer::NoneWithinBound,
        }
    }
}

/// What `find` gives for the greatest of `lengths` that it can. A start of a trajectory is one too, so halving finds it.
pub fn longest<T>(
    mut lengths: Range<usize>,
    mut find: impl FnMut(usize) -> Result<Option<T>, Failure>,
) -> Result<Option<T>, Failure> {
    let mut longest = None;
    let mut next = lengths.end.saturating_sub(1);
    while !lengths.is_empty() {
        match find(next)? {
            Some(found) => (longest, lengths.start) = (Some(found), next + 1),
            None => lengths.end = next,
        }
        next = lengths.start.midpoint(lengths.end);
    }
    Ok(longest)
}

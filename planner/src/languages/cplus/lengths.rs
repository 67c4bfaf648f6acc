//! The lengths of plans that a request and a query ask for.

use std::fmt::{Display, Formatter, Result};

use actlang_lang::cplus::Query;
use actlang_lang::wording::count;

use crate::base::{Length, Request};

#[derive(Clone, Copy)]
pub struct Lengths {
    pub shortest: u32,
    pub longest: Option<u32>,
}

impl Lengths {
    /// The request overrides the query's `maxstep`.
    pub fn asked(request: &Request, query: Option<&Query>) -> Self {
        match (request.length, request.max_length, query) {
            (Some(length), ..) => Self { shortest: length, longest: Some(length) },
            (None, None, Some(query)) => Self { shortest: query.shortest, longest: query.longest },
            (None, longest, _) => Self { shortest: 0, longest },
        }
    }

    /// Without the lower end of a range, which [`Length`] cannot say.
    pub fn length(self) -> Length {
        if self.longest == Some(self.shortest) {
            Length::Exactly(self.shortest)
        } else {
            Length::Shortest(self.longest)
        }
    }
}

impl Display for Lengths {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> Result {
        let steps = |length: u32| count(length as usize, "step");
        match (self.shortest, self.length()) {
            (1.., Length::Shortest(None)) => write!(formatter, "{} or more", steps(self.shortest)),
            (1.., Length::Shortest(Some(longest))) => write!(formatter, "{} to {}", self.shortest, steps(longest)),
            (_, length) => length.fmt(formatter),
        }
    }
}

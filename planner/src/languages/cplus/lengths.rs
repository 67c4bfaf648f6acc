//! The lengths of plans that a request and a query ask for.

use actlang_lang::languages::cplus::Query;
use actlang_lang::wording::count;

use crate::base::{Length, Request};
use crate::bounded::Lengths;

/// The request overrides the query's `maxstep`.
pub fn asked(request: &Request, query: Option<&Query>) -> Lengths {
    match (request.length, request.max_length, query) {
        (None, None, Some(query)) => Lengths { shortest: query.shortest, longest: query.longest },
        _ => Length::asked(request, None).into(),
    }
}

/// Without the lower end of a range, which [`Length`] cannot say.
pub fn as_length(Lengths { shortest, longest }: Lengths) -> Length {
    if longest == Some(shortest) { Length::Exactly(shortest) } else { Length::Shortest(longest) }
}

/// As in "3 to 5 steps".
pub fn in_words(lengths: Lengths) -> String {
    let steps = |length: u32| count(length as usize, "step");
    match (lengths.shortest, as_length(lengths)) {
        (1.., Length::Shortest(None)) => format!("{} or more", steps(lengths.shortest)),
        (1.., Length::Shortest(Some(longest))) => format!("{} to {}", lengths.shortest, steps(longest)),
        (_, length) => length.to_string(),
    }
}

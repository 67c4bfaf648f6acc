//! `evaluation-limit` and `evaluation-error`

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::Span;
use crate::prolog::{Fault, Limit, Stop};

/// For the end of a run of the query or clause at `start`.
pub fn diagnostic_of(stop: &Stop, start: Option<Span>) -> Diagnostic {
    let mut diagnostic = match &stop.fault {
        Fault::Limit(limit) => Diagnostic::unlocated(Code::EvaluationLimit, format!("the run was stopped: {limit}"))
            .help(match limit {
                Limit::CallDepth => "look for a predicate that calls itself without end",
                _ => "look for a loop that never ends",
            }),
        fault => Diagnostic::unlocated(Code::EvaluationError, fault.to_string()),
    };
    diagnostic.span = stop.goal.or(start);
    match start.zip(stop.goal) {
        Some((start, goal)) if start.file != goal.file || !start.range.covers(goal.range) => {
            diagnostic.related(start, "while running this")
        }
        _ => diagnostic,
    }
}

//! `evaluation-limit`, for an interval that clingo would list until its memory is gone.

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::TextRange;
use crate::base::wording::grouped;
use crate::theories::functional::measure::Allowance;
use crate::theories::functional::walk::Node;
use crate::theories::functional::{Set, Theory, Value};

const MOST_MEMBERS: i64 = 5_000_000;

pub fn check(theory: &Theory) -> impl Iterator<Item = Diagnostic> {
    let sorts = theory.sorts.iter().flat_map(|sort| &sort.parts).map(|(_, part)| Node::Set(part));
    let all = sorts.chain(theory.functions.iter().map(Node::Definition)).chain(theory.rules.iter().map(Node::Rule));
    let allowance = Allowance::new();
    all.flat_map(Node::descendants).filter_map(move |node| {
        let Node::Set(Set::Interval(low, high)) = node else { return None };
        let value = |end| match allowance.evaluate(theory, |evaluator| evaluator.term(end))?? {
            Value::Integer(value) => Some(value),
            Value::Name(_) => None,
        };
        let members = Some(value(high)? - value(low)? + 1).filter(|&members| members > MOST_MEMBERS)?;
        let message = format!(
            "an interval may have {} members, and this has {}",
            grouped(MOST_MEMBERS as usize),
            grouped(members as usize)
        );
        let span =
            TextRange::new(low.span.range.start, high.span.range.end.max(low.span.range.end)).in_file(low.span.file);
        Some(Diagnostic::new(Code::EvaluationLimit, span, message).help("as a range, `integer` is not listed"))
    })
}

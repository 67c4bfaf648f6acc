//! `no-instances` and `no-goal`

use super::{Context, unevaluated};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::languages::b::keywords::ranging_head;
use crate::languages::b::vocabulary::Law;

pub fn check(context: &mut Context) {
    let program = context.program;
    for (&id, instances) in &context.grounding.instances {
        if instances.total == 0
            && !context.doubt.is_starved(id)
            && context.truth_comparisons.iter().all(|comparison| comparison.statement != id)
            && context.grounding.findings.iter().all(|finding| finding.statement != id)
        {
            let (file, statement) = program.statement(id);
            let (range, reason) = match statement.body() {
                Some(body) => (body.range, "its body has no solution"),
                None if ranging_head(statement, program.language).is_some() => {
                    (statement.range, "no declared fluents and actions fit it")
                }
                None => (statement.range, "a cut in an earlier clause hides it"),
            };
            let message = format!("this law has no instances: {reason}");
            let diagnostic = Diagnostic::new(Code::NoInstances, range.in_file(file), message);
            context.report(unevaluated::in_law(context, id, diagnostic));
        }
    }
    let has =
        |law| program.statements().find(|(.., statement)| Law::stated_by(statement, program.language) == Some(law));
    // A domain without an initial state is meant to be used with another file.
    if let Some((first, ..)) = has(Law::Initially)
        && [Law::Goal, Law::CostConstraint, Law::Query]
            .iter()
            .all(|&law| has(law).is_none() && !context.doubt.may_lack_any(law))
    {
        let message = "there is an initial state but no goal, so doing nothing is a plan";
        context.report(Diagnostic::new(Code::NoGoal, program.head_span(first), message).help("add `goal(...).`"));
    }
}

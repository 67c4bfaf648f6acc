//! `evaluation-limit` and `evaluation-error`

use super::Context;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::StatementId;
use crate::prolog::{Fault, Limit};

pub fn check(context: &mut Context) {
    let undefined =
        crate::languages::clauses::undefined_in_built_goals(context.predicates, &context.grounding.undefined_calls);
    context.diagnostics.extend(undefined);
    for stop in &context.grounding.stops {
        let statement = StatementId(stop.tag as u32);
        let law = context.program.head_span(statement);
        let whole = context.program.span(statement);
        let elsewhere = stop.goal.filter(|goal| goal.file != whole.file || !whole.range.covers(goal.range));
        context.report(match (&stop.fault, elsewhere) {
            (Fault::Limit(limit), _) => {
                let help = match limit {
                    Limit::Steps(_) => {
                        "look for a predicate that never ends; if the law is just large, raise `--evaluation-limit`"
                    }
                    Limit::CallDepth => "look for a predicate that calls itself before it has made any progress",
                    _ => "look for a predicate with endless solutions",
                };
                let diagnostic =
                    Diagnostic::new(Code::EvaluationLimit, law, format!("this law cannot be expanded: {limit}"))
                        .help(help);
                elsewhere
                    .into_iter()
                    .fold(diagnostic, |diagnostic, goal| diagnostic.related(goal, "it was stopped in this goal"))
            }
            (fault, Some(goal)) => {
                Diagnostic::new(Code::EvaluationError, goal, fault.to_string()).related(law, "while expanding this law")
            }
            (fault, None) => Diagnostic::new(Code::EvaluationError, stop.goal.unwrap_or(law), fault.to_string()),
        });
    }
}

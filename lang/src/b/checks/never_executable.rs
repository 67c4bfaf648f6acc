//! `never-executable`

use super::Context;
use crate::b::vocabulary::Law;
use crate::diagnostic::{Code, Diagnostic};
use crate::wording::count;

pub fn check(context: &mut Context) {
    let theory = context.theory;
    let actions = theory.actions.iter().zip(&context.grounding.has_executability);
    for (span, declared) in context.by_declaration(actions, |(action, _)| (action.source, action.term)) {
        let first = declared[0].0;
        let name = theory.terms.signature(first.term).unwrap_or_default().0;
        let is_explained = context.doubt.may_lack(Law::Executable, name) || context.doubt.was_intended(name);
        if is_explained || declared.iter().any(|&(_, &has_law)| has_law) {
            continue;
        }
        let (written, statement) = (context.program.text(span), context.program.statement(first.source).1);
        let message = match declared.len() {
            1 => format!("`{}` has no executability law, so it can never be done", theory.terms.brief(first.term)),
            many => {
                format!("none of these {} has an executability law, so none can ever be done", count(many, "action"))
            }
        };
        let has_variables = statement.terms().any(|term| term.as_variable().is_some() && span.range.covers(term.range));
        let body = if has_variables { format!(" :- action({written})") } else { String::new() };
        let law = format!("executable({written}, []){body}.");
        let diagnostic = Diagnostic::new(Code::NeverExecutable, span, message)
            .help(format!("to allow it in every state, add `{law}`"));
        context.report(diagnostic.fix("Add an executability law", [context.insert_after(first.source, [law])]));
    }
}

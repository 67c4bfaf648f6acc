//! `never-executable`

use super::Context;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::{Span, StatementId};
use crate::base::wording::count;
use crate::languages::b::locate::may_give;
use crate::languages::b::vocabulary::Law;
use crate::prolog;
use crate::syntax::Statement;

pub fn check(context: &mut Context) {
    let theory = context.theory;
    let has_cut = context.has_cut(Law::Executable);
    let actions = theory.actions.iter().zip(&context.grounding.has_executability);
    for (span, declared) in context.by_declaration(actions, |(action, _)| (action.source, action.term)) {
        let first = declared[0].0;
        let name = theory.terms.signature(first.term).unwrap_or_default().0;
        let is_explained = context.doubt.may_lack(Law::Executable, name) || context.doubt.was_intended(name);
        if is_explained || declared.iter().any(|&(_, &has_law)| has_law) {
            continue;
        }
        let written = context.program.text(span);
        let statement = context.program.statement(first.source).1;
        let message = match declared.len() {
            1 => format!("`{}` has no executability law, so it can never be done", theory.terms.brief(first.term)),
            many => {
                format!("none of these {} has an executability law, so none can ever be done", count(many, "action"))
            }
        };
        let diagnostic = Diagnostic::new(Code::NeverExecutable, span, message);
        // To allow the action everywhere would override the conditions that the user meant it to have.
        if let Some(law) = law_without_instances(context, first.term) {
            context.report(diagnostic.related(context.program.head_span(law), "this law has no instances"));
            continue;
        }
        let Some(body) = body(context, statement, span).filter(|_| !has_cut) else {
            context.report(diagnostic.help("say when it can be done, with `executable(Action, Conditions)`"));
            continue;
        };
        let law = format!("executable({written}, []){body}.");
        let diagnostic = diagnostic.help(format!("to allow it in every state, add `{law}`"));
        context.report(diagnostic.fix("Add an executability law", [context.insert_after(first.source, [law])]));
    }
}

fn law_without_instances(context: &Context, action: prolog::Term) -> Option<StatementId> {
    context.stating(Law::Executable).find_map(|(id, law)| {
        let mut subjects = law.head()?.children().next()?.chain(",");
        let is_empty = context.grounding.instances.get(&id)?.total == 0;
        (is_empty && subjects.any(|subject| may_give(&context.theory.terms, subject, action))).then_some(id)
    })
}

/// The body, with its `:-`, that gives the actions declared at `span` and no others that have a law already.
fn body(context: &Context, declaration: &Statement, span: Span) -> Option<String> {
    let program = context.program;
    let theory = context.theory;
    let written = declaration.terms().filter(|term| term.range == span.range).last()?;
    if written.descendants().all(|term| term.as_variable().is_none()) {
        return Some(String::new());
    }
    let mut actions = theory.actions.iter().zip(&context.grounding.has_executability);
    let fits_others = actions.any(|(action, &has_law)| has_law && may_give(&theory.terms, written, action.term));
    if !fits_others {
        return Some(format!(" :- action({})", program.text(span)));
    }
    let declares_one = declaration.head()?.children().all(|names| names.range == span.range);
    let body = declaration.body().filter(|body| declares_one && prolog::calls(body).all(|call| call.name != "!"))?;
    Some(format!(" :- {}", program.text(body.range.in_file(span.file))))
}

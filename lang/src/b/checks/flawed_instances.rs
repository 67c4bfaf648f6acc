//! Words for the flaws that reading the instances found, but for undeclared names.

use super::Context;
use crate::b::flaws::{Finding, Flaw};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::source::{TextEdit, TextRange};
use crate::syntax::Term;
use crate::wording::{count, grouped};

pub fn check(context: &mut Context) {
    for finding in context.grounding.findings.iter() {
        let diagnostic = describe(context, finding);
        context.diagnostics.extend(diagnostic);
    }
}

fn describe(context: &Context, finding: &Finding) -> Option<Diagnostic> {
    let (file, statement) = context.program.statement(finding.statement);
    let (span, theory) = (finding.range.in_file(file), context.theory);
    let culprit = theory.terms.brief(finding.culprit);
    let written = statement.terms().filter(|term| term.range == finding.range).last()?;
    Some(match finding.flaw {
        Flaw::UndeclaredFluent | Flaw::UndeclaredAction => return None,
        Flaw::UnboundVariable => {
            let name = context.program.text(span);
            Diagnostic::new(
                Code::UnboundVariable,
                span,
                format!("`{name}` has no definite value, so this law is not ground"),
            )
            .help(format!("give `{name}` its values in the body, after `:-`"))
        }
        Flaw::IllFormed(expected) => {
            Diagnostic::new(Code::IllFormedLaw, span, format!("expected {expected}, found `{culprit}`"))
        }
        Flaw::NotAList => {
            let diagnostic =
                Diagnostic::new(Code::IllFormedLaw, span, format!("expected a list of conditions, found `{culprit}`"));
            let brackets = [TextEdit::insert(span.range.start, "["), TextEdit::insert(span.range.end, "]")];
            if written.as_apply().is_some() { diagnostic.fix("Put it in a list", brackets) } else { diagnostic }
        }
        Flaw::Overflow => {
            Diagnostic::new(Code::IntegerOverflow, span, format!("`{culprit}` can reach a value beyond ±2^61"))
                .help("give its fluents smaller domains")
        }
        Flaw::OutOfDomain { fluent, is_fatal } => {
            let (name, declared) = (theory.fluent_name(fluent), &theory.fluents[fluent.index()]);
            let message = format!("`{culprit}` can never hold: the values of `{name}` are {}", declared.domain);
            let diagnostic = Diagnostic::new(Code::OutOfDomain, span, message)
                .related(context.theory.declaration(context.program, declared.source, declared.term), "declared here");
            let diagnostic = if is_fatal { diagnostic.severity(Severity::Error) } else { diagnostic };
            match context.grounding.instances.get(&finding.statement) {
                Some(all) if all.total > 1 => {
                    diagnostic.label(format!("in {} of {}", grouped(finding.instances), count(all.total, "instance")))
                }
                _ => diagnostic,
            }
        }
        Flaw::MissingTimeShift(fluent) => {
            let name = theory.fluent_name(fluent);
            let diagnostic = Diagnostic::new(
                Code::MissingTimeShift,
                span,
                format!("both sides of this effect mean the new value of `{name}`"),
            )
            .help(format!("the value before the action is `{name}^(-1)`"));
            let mut unshifted = Vec::new();
            if let Some((_, [left, right])) = written.as_apply() {
                let is_assigned =
                    |side: &Term| side.signature() == theory.terms.signature(theory.fluents[fluent.index()].term);
                unshifted_fluents(if is_assigned(right) && !is_assigned(left) { left } else { right }, &mut unshifted);
            }
            let edits = unshifted.iter().map(|range| TextEdit::insert(range.end, "^(-1)"));
            if unshifted.is_empty() { diagnostic } else { diagnostic.fix("Add `^(-1)`", edits) }
        }
        Flaw::ConflictingDomains(first) => Diagnostic::new(
            Code::ConflictingDomains,
            span,
            format!("`{culprit}` is declared with two different domains"),
        )
        .related(context.program.head_span(first), "first declared here"),
        Flaw::ConflictingDefaults(first) => Diagnostic::new(
            Code::ConflictingDefaults,
            span,
            format!("both `{culprit}` and its complement hold by default"),
        )
        .related(context.program.head_span(first), "the other default"),
        Flaw::ConflictingSettings(first) => {
            Diagnostic::new(Code::ConflictingSettings, span, "another value was given before, and only one counts")
                .related(context.program.head_span(first), "given here")
        }
        Flaw::ConflictingCosts(first) => {
            Diagnostic::new(Code::ConflictingCosts, span, "this cost is ignored, as another was given before")
                .label(format!("for `{culprit}`"))
                .related(context.program.head_span(first), "this one counts")
        }
    })
}

/// The written fluents in an expression that have no `^`.
fn unshifted_fluents(expression: &Term, found: &mut Vec<TextRange>) {
    match expression.as_apply() {
        Some(("^", _)) => {}
        Some((name, operands)) if crate::b::vocabulary::is_connective(name, operands.len()) => {
            operands.iter().for_each(|operand| unshifted_fluents(operand, found));
        }
        Some(_) => found.push(expression.range),
        None => expression.children().for_each(|item| unshifted_fluents(item, found)),
    }
}

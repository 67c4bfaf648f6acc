//! Words for the flaws that reading the instances found, but for undeclared names.

use super::{Context, negations};
use crate::base::diagnostic::{Code, Diagnostic, Severity};
use crate::base::negation::Negation;
use crate::base::source::{Span, TextEdit, TextRange};
use crate::base::wording::{count, grouped};
use crate::languages::b::boolean::MOST_CASES;
use crate::languages::b::flaws::{Finding, Flaw};
use crate::languages::b::vocabulary::is_connective;
use crate::syntax::Term;
use crate::theories::transitions::{FluentId, Theory};

pub fn check(context: &mut Context) {
    for finding in context.grounding.findings.iter() {
        if context.doubt.is_garbled(finding.statement) {
            continue;
        }
        let diagnostic = describe(context, finding);
        context.diagnostics.extend(diagnostic);
    }
}

fn describe(context: &Context, finding: &Finding) -> Option<Diagnostic> {
    let (file, statement) = context.program.statement(finding.statement);
    let span = finding.range.in_file(file);
    let theory = context.theory;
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
        Flaw::NotAList => not_a_list(context, span, written, &culprit),
        Flaw::MisplacedConnective => {
            let (name, _) = theory.terms.signature(finding.culprit)?;
            misplaced_connective(span, name, context.program.language.negation())
        }
        Flaw::ForeignNegation => negations::foreign(context.program, span, written),
        Flaw::MisplacedAssignment => misplaced_assignment(context, span, written),
        Flaw::TooManyCases => {
            let message = format!("these conditions come to more than {} alternatives", grouped(MOST_CASES));
            Diagnostic::new(Code::IllFormedLaw, span, message)
                .help("derive a fluent for a part of them by static laws, and ask for that")
        }
        Flaw::CausedDefined(fluent) => given_defined(context, span, fluent, "no action may change it")
            .help("have the action change the fluents that it is derived from, or declare it with `fluent`"),
        Flaw::NegatedDefined(fluent) => given_defined(context, span, fluent, "no law may derive its negation")
            .help("it is false wherever no law derives it, so say only when it is true"),
        Flaw::SimultaneousActions => simultaneous_actions(context, span, finding),
        Flaw::Overflow => {
            Diagnostic::new(Code::IntegerOverflow, span, format!("`{culprit}` can reach a value beyond ±2^61"))
                .help("give its fluents smaller domains")
        }
        Flaw::OutOfDomain { fluent, is_fatal } => {
            let diagnostic = out_of_domain(context, span, finding, fluent);
            if is_fatal { diagnostic.severity(Severity::Error) } else { diagnostic }
        }
        Flaw::MissingTimeShift(fluent) => missing_time_shift(context.theory, span, written, fluent),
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

fn given_defined(context: &Context, span: Span, fluent: FluentId, consequence: &str) -> Diagnostic {
    let theory = context.theory;
    let declared = &theory.fluents[fluent.index()];
    let message = format!("`{}` is a defined fluent, so {consequence}", theory.terms.brief(declared.term));
    Diagnostic::new(Code::CausedDefinedFluent, span, message)
        .related(theory.declaration(context.program, declared.source, declared.term), "declared here")
}

fn simultaneous_actions(context: &Context, span: Span, finding: &Finding) -> Diagnostic {
    let message = "this forbids doing these actions together, but a step has only one action";
    let diagnostic = Diagnostic::new(Code::SimultaneousActions, span, message);
    match context.grounding.instances.get(&finding.statement) {
        Some(all) if all.dropped < all.total => diagnostic
            .label("so the law applies only where they are one and the same action, and forbids that")
            .help("if they are meant to differ, say so among the conditions, as in `X \\= Y`"),
        _ => diagnostic.label("so the law never applies").help("to forbid each of them, write a law for each"),
    }
}

fn misplaced_assignment(context: &Context, span: Span, written: &Term) -> Diagnostic {
    let message = "`:=` gives a fluent its value, so only an effect or the head of a static law can have it";
    let diagnostic = Diagnostic::new(Code::IllFormedLaw, span, message).help("to compare, write `eq`");
    match written.signature() {
        Some((":=", 2)) if written.name_range() != written.range => {
            diagnostic.fix("Replace it with `eq`", [spaced_operator(context, span, written, "eq")])
        }
        _ => diagnostic,
    }
}

fn out_of_domain(context: &Context, span: Span, finding: &Finding, fluent: FluentId) -> Diagnostic {
    let theory = context.theory;
    let culprit = theory.terms.brief(finding.culprit);
    let name = theory.fluent_name(fluent);
    let declared = &theory.fluents[fluent.index()];
    let message = format!("`{culprit}` can never hold: the values of `{name}` are {}", declared.domain);
    let diagnostic = Diagnostic::new(Code::OutOfDomain, span, message)
        .related(context.theory.declaration(context.program, declared.source, declared.term), "declared here");
    match context.grounding.instances.get(&finding.statement) {
        Some(all) if all.total > 1 => {
            diagnostic.label(format!("in {} of {}", grouped(finding.instances), count(all.total, "instance")))
        }
        _ => diagnostic,
    }
}

fn missing_time_shift(theory: &Theory, span: Span, written: &Term, fluent: FluentId) -> Diagnostic {
    let name = theory.fluent_name(fluent);
    let diagnostic = Diagnostic::new(
        Code::MissingTimeShift,
        span,
        format!("both sides of this effect mean the new value of `{name}`"),
    )
    .help(format!("the value before the action is `{name}^(-1)`"));
    let mut unshifted = Vec::new();
    if let Some((_, [left, right])) = written.as_apply() {
        let is_assigned = |side: &Term| side.signature() == theory.terms.signature(theory.fluents[fluent.index()].term);
        unshifted = unshifted_fluents(if is_assigned(right) && !is_assigned(left) { left } else { right });
    }
    let edits = unshifted.iter().map(|fluent| TextEdit::insert(fluent.range.end, "^(-1)"));
    if unshifted.is_empty() { diagnostic } else { diagnostic.fix("Add `^(-1)`", edits) }
}

fn not_a_list(context: &Context, span: Span, written: &Term, culprit: &str) -> Diagnostic {
    let diagnostic =
        Diagnostic::new(Code::IllFormedLaw, span, format!("expected a list of conditions, found `{culprit}`"));
    let start = span.range.start;
    let end = span.range.end;
    let text = context.program.file(span.file).text();
    let brackets_at = |open: usize, close: usize| {
        [(open, "["), (close, "]")].map(|(at, bracket)| TextEdit::replace(TextRange::new(at, at + 1), bracket))
    };
    let is_fluent =
        |name| context.theory.fluents.iter().any(|fluent| context.theory.terms.signature(fluent.term) == Some(name));
    match written.signature() {
        None => diagnostic,
        Some(name @ ("true" | "nil" | "none" | "always" | "{}", 0)) if !is_fluent(name) => diagnostic
            .help("no condition is written `[]`")
            .fix("Replace it with `[]`", [TextEdit::replace(span.range, "[]")]),
        Some(("{}", 1)) => diagnostic.fix("Put it in a list", brackets_at(start, end - 1)),
        Some((",", 2)) if text[..start].ends_with('(') && text[end..].starts_with(')') => {
            diagnostic.fix("Put it in a list", brackets_at(start - 1, end))
        }
        Some(_) => diagnostic.fix("Put it in a list", [TextEdit::insert(start, "["), TextEdit::insert(end, "]")]),
    }
}

fn misplaced_connective(span: Span, name: &str, negation: Negation) -> Diagnostic {
    let (message, help) = match name {
        "or" | ";" | "->" => (
            format!("`{name}` cannot stand here, where literals are caused or stated"),
            "only goals, queries, preferences and conditions have `or` and `->`".to_owned(),
        ),
        ":=" => (
            "`:=` needs a fluent with integer values".to_owned(),
            format!("a Boolean fluent is made true by `F` and false by `{}`", negation.of("F")),
        ),
        _ => (
            format!("`{name}` is no connective of a formula"),
            format!(
                "formulas have `{}`, `and`, `or` and `->`; a test of Prolog belongs in the body, after `:-`",
                negation.sign()
            ),
        ),
    };
    Diagnostic::new(Code::IllFormedLaw, span, message).help(help)
}

/// Puts `operator` in place of that of the `comparison` at `span`, with a space on either side.
pub fn spaced_operator(context: &Context, span: Span, comparison: &Term, operator: &str) -> TextEdit {
    let text = context.program.file(span.file).text();
    let range = comparison.name_range();
    let before = if text[..range.start].ends_with(char::is_whitespace) { "" } else { " " };
    let after = if text[range.end..].starts_with(char::is_whitespace) { "" } else { " " };
    TextEdit::replace(range, format!("{before}{operator}{after}"))
}

/// The written fluents in an expression that have no `^`.
pub fn unshifted_fluents(expression: &Term) -> Vec<&Term> {
    match expression.as_apply() {
        Some(("^", _)) => Vec::new(),
        Some((name, operands)) if !is_connective(name, operands.len()) => vec![expression],
        _ => expression.children().flat_map(unshifted_fluents).collect(),
    }
}

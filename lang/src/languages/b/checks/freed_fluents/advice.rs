//! The words and the fixes for a freed fluent.

use itertools::Itertools;

use super::{Freeing, Remedy, defined};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::{Span, StatementId, TextEdit};
use crate::base::wording::some_of;
use crate::languages::b::checks::Context;
use crate::languages::b::checks::flawed_instances::{spaced_operator, unshifted_fluents};
use crate::languages::b::locate::may_give;
use crate::languages::b::vocabulary::{Law, relation};
use crate::syntax::{StatementKind, Term, TermKind};
use crate::theories::transitions::{Expression, FluentId, Formula};

pub(super) fn describe(context: &Context, freeing: &Freeing) -> Diagnostic {
    let program = context.program;
    let theory = context.theory;
    let names = some_of(freeing.freed.iter().map(|&fluent| theory.fluent_name(fluent)));
    let action = theory.action_name(freeing.action);
    let earlier = format!("{}^(-1)", theory.fluent_name(freeing.freed[0]));
    if freeing.remedy == Remedy::Swap {
        let message = format!("this effect reads the new value of {names}, which `{action}` takes from this fluent");
        return Diagnostic::new(Code::FreedFluent, program.head_span(freeing.source), message)
            .label("so the two may take any one value")
            .help(format!("the value before the action is `{earlier}`"));
    }
    let is_effect = Law::stated_by(program.statement(freeing.source).1, program.language) == Some(Law::Causes);
    let (message, reason) = match is_effect {
        true => (format!("this effect lets `{action}` change {names} too"), "an effect"),
        false => (format!("this static law lets {names} change without a cause, as by `{action}`"), "its head"),
    };
    let file = program.span(freeing.source).file;
    let written = written_comparison(context, freeing);
    let span = written.map_or(program.head_span(freeing.source), |written| written.range.in_file(file));
    let diagnostic = Diagnostic::new(Code::FreedFluent, span, message)
        .label(format!("as {reason} frees every fluent that it has without a time shift"));

    let assignment = written.and_then(|written| as_assignment(context, freeing, span, written));
    let assigning = |diagnostic: Diagnostic| match assignment {
        Some(edit) => diagnostic.fix("Free only one fluent, with `:=`", [edit]),
        None => diagnostic,
    };
    match freeing.remedy {
        Remedy::ReadInEffect => {
            let help = format!("`F := Expression` frees only F, and `{earlier}` is the value before the action");
            let diagnostic = assigning(diagnostic.help(help));
            match written.and_then(|written| time_shifts(context, freeing, written)) {
                Some(edits) => diagnostic.fix("Read the value before the action, with `^(-1)`", edits),
                None => diagnostic,
            }
        }
        Remedy::DeriveSubject => assigning(diagnostic.help("`F := Expression` frees only F")),
        Remedy::Always => {
            let diagnostic = diagnostic.help("`always(Constraint)` restricts the states and frees nothing");
            match as_always(context, freeing.source) {
                Some(edit) => diagnostic.fix("Write it with `always`", [edit]),
                None => diagnostic,
            }
        }
        Remedy::Unknown if is_effect => diagnostic.help(format!("the value before the action is `{earlier}`")),
        Remedy::Unknown | Remedy::Swap => {
            diagnostic.help("`F := Expression` frees only F, and `always(Constraint)` frees nothing")
        }
    }
}

/// The comparison in the law's consequence that has the first of the freed fluents, if only one can be it.
fn written_comparison<'a>(context: &Context<'a>, freeing: &Freeing) -> Option<&'a Term> {
    let consequence = context.program.statement(freeing.source).1.head()?.children().nth(1)?;
    let has = |side: &Term, fluent: FluentId| unshifted_fluents(side).iter().any(|part| may_be(context, part, fluent));
    let mut pending = vec![consequence];
    let mut found = Vec::new();
    while let Some(term) = pending.pop() {
        match term.signature() {
            Some((name, 2)) if relation(name).is_some() => found.push(term),
            Some((":=", 2)) => {}
            _ => pending.extend(term.children()),
        }
    }
    let is_it = |comparison: &&Term| match freeing.consequence {
        Formula::Atom(_) => freeing.consequence.released().into_iter().all(|fluent| has(comparison, fluent)),
        _ => has(comparison, freeing.freed[0]),
    };
    found.into_iter().filter(is_it).exactly_one().ok()
}

fn may_be(context: &Context, written: &Term, fluent: FluentId) -> bool {
    may_give(&context.theory.terms, written, context.theory.fluents[fluent.index()].term)
}

/// Turns `F eq E` or `E eq F` into `F := E`.
fn as_assignment(context: &Context, freeing: &Freeing, span: Span, written: &Term) -> Option<TextEdit> {
    let subject = defined(freeing.consequence)?;
    let (Formula::Atom(ground), Some((_, [left, right]))) = (freeing.consequence, written.as_apply()) else {
        return None;
    };
    let text = |term: &Term| context.program.text(term.range.in_file(span.file));
    let is_infix = written.name_range().start > span.range.start;
    match (&ground.left, &ground.right) {
        (&Expression::Fluent(fluent, 0), _) if fluent == subject && is_infix => {
            Some(spaced_operator(context, span, written, ":="))
        }
        (_, &Expression::Fluent(fluent, 0)) if fluent == subject => {
            Some(TextEdit::replace(span.range, format!("{} := {}", text(right), text(left))))
        }
        _ => None,
    }
}

/// Adds `^(-1)` to the freed fluents, if all their occurrences can be told from those of the subject.
fn time_shifts(context: &Context, freeing: &Freeing, written: &Term) -> Option<Vec<TextEdit>> {
    let Formula::Atom(ground) = freeing.consequence else { return None };
    let is_on_right = ground.right.current_fluents().contains(&freeing.freed[0]);
    let side = written.children().nth(is_on_right.into())?;
    let mut parts = unshifted_fluents(side);
    parts.retain(|part| freeing.freed.iter().any(|&fluent| may_be(context, part, fluent)));
    let has_all = freeing.freed.iter().all(|&fluent| parts.iter().any(|part| may_be(context, part, fluent)));
    has_all.then(|| parts.iter().map(|part| TextEdit::insert(part.range.end, "^(-1)")).collect())
}

/// Turns `caused([], C)` into `always(C)`, if `C` is one comparison.
fn as_always(context: &Context, law: StatementId) -> Option<TextEdit> {
    let (file, statement) = context.program.statement(law);
    let StatementKind::Clause { head, .. } = &statement.kind else { return None };
    let (_, [conditions, consequence]) = head.as_apply()? else { return None };
    let has_no_conditions = matches!(&conditions.kind, TermKind::List { items, tail: None } if items.is_empty());
    let is_comparison = consequence.signature().is_some_and(|(name, arity)| arity == 2 && relation(name).is_some());
    let always = format!("always({})", context.program.text(consequence.range.in_file(file)));
    (has_no_conditions && is_comparison).then(|| TextEdit::replace(head.range, always))
}

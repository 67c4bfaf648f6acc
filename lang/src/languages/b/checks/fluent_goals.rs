//! `undefined-predicate`, for a goal that is a fluent or its negation, as where `:-` is written for `if`.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::declared_fluents::DeclaredFluents;
use super::keyword_head::KeywordHead;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::{FileId, StatementId, TextEdit, TextRange};
use crate::base::wording::abridged;
use crate::languages::b::vocabulary::{Law, prefers_keywords};
use crate::languages::clauses::Predicates;
use crate::prolog;
use crate::syntax::{Program, Statement, StatementKind, Term};

/// Replaces the `diagnostics` that say only that such a goal is not defined.
pub fn check(predicates: &Predicates, diagnostics: &mut Vec<Diagnostic>) {
    let program = predicates.program;
    if diagnostics.iter().all(|diagnostic| diagnostic.code != Code::UndefinedPredicate) {
        return;
    }
    let fluents = DeclaredFluents::new(predicates);
    let undefined = predicates.callers.iter().filter(|&(&(name, arity), calls)| {
        predicates.is_undefined((name, arity))
            && !prolog::is_lacking(name, arity)
            && !predicates.broken.contains_key(name)
            && !calls.iter().any(|(id, call)| is_meant_as_helper(program, *id, call.term))
    });
    let goals = undefined.flat_map(|(_, calls)| calls).filter(|(_, call)| {
        call.term.signature() == Some((call.name, call.arity)) && fluents.in_literal(call.term).is_some()
    });
    let goals = goals.map(|(id, call)| (*id, call.term)).sorted_by_key(|&(id, goal)| (id, goal.range)).collect_vec();
    let places: FxHashSet<_> =
        goals.iter().map(|&(id, goal)| goal.name_range().in_file(program.span(id).file)).collect();
    diagnostics.retain(|diagnostic| {
        diagnostic.code != Code::UndefinedPredicate || diagnostic.span.is_none_or(|span| !places.contains(&span))
    });
    for of_statement in goals.chunk_by(|one, next| one.0 == next.0) {
        let goals = of_statement.iter().map(|&(_, goal)| goal).collect_vec();
        diagnostics.push(describe(program, &fluents, of_statement[0].0, &goals));
    }
}

/// In `fluent on(X) :- on(X)` or `initially on(X) :- on(X)`, it is the facts that are missing.
fn is_meant_as_helper(program: &Program, caller: StatementId, goal: &Term) -> bool {
    let statement = program.statement(caller).1;
    let mut in_head = statement.head().into_iter().flat_map(Term::descendants);
    Law::stated_by(statement, program.language)
        .is_some_and(|law| law.declares_fluent() || matches!(law, Law::Initially | Law::Goal))
        && !matches!(goal.signature(), Some(("-" | "neg" | "mneg", 1)))
        && in_head.any(|term| term.signature() == goal.signature())
}

fn describe(program: &Program, fluents: &DeclaredFluents, id: StatementId, goals: &[&Term]) -> Diagnostic {
    let (file, statement) = program.statement(id);
    let span = goals[0].range.in_file(file);
    let kind = if fluents.has(goals[0]) { "a fluent" } else { "the negation of a fluent" };
    let message = format!("`{}` is {kind}, and no predicate that a body can call", abridged(program.text(span)));
    let diagnostic = Diagnostic::new(Code::UndefinedPredicate, span, message).label("so this goal always fails");
    let related = |diagnostic: Diagnostic, goal: &&Term| diagnostic.related(goal.range.in_file(file), "so does this");
    let diagnostic = goals[1..].iter().fold(diagnostic, related);

    let has_keywords = matches!(statement.kind, StatementKind::Clause { is_keyword_law: true, .. });
    let law = Law::stated_by(statement, program.language);
    let has_conditions = matches!(law, Some(Law::Causes | Law::Caused | Law::Executable | Law::Impossible));
    if !has_keywords && (has_conditions || !prefers_keywords(program.language)) {
        return diagnostic.help("a condition on a state belongs in a law's list of conditions, and not after `:-`");
    }
    let diagnostic = diagnostic.help("a condition on a state belongs after `if` in a law, and not after `:-`");
    // No law may derive the negation of a defined fluent.
    let is_derivable =
        |head| fluents.has(head) || fluents.in_literal(head).is_some_and(|fluent| !fluents.is_defined(fluent));
    let takes_conditions = has_conditions || statement.head().is_some_and(is_derivable);
    match body_as_conditions(program, file, statement, goals).filter(|_| takes_conditions) {
        Some(edit) => diagnostic.fix("Put the conditions after `if`", [edit]),
        None => diagnostic,
    }
}

/// Takes out the `:-` before a body that has only these `goals`.
fn body_as_conditions(program: &Program, file: FileId, statement: &Statement, goals: &[&Term]) -> Option<TextEdit> {
    let body = statement.body().filter(|body| body.chain(",").eq(goals.iter().copied()))?;
    let head = KeywordHead::of(program, file, statement)?;
    let neck = TextRange::new(head.range.end, body.range.start);
    (program.text(neck.in_file(file)).trim() == ":-").then(|| TextEdit::replace(neck, head.joint))
}

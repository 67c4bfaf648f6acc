//! Advice on arithmetic that a law only matches as a term, as in `count(X+1)` or `Y = X+1`.

use itertools::Itertools;

use super::Context;
use super::keyword_head::KeywordHead;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::{StatementId, TextEdit};
use crate::base::wording::abridged;
use crate::languages::b::keywords::{named_parts, ranging_head};
use crate::languages::b::vocabulary::Law;
use crate::prolog::{self, Terms};
use crate::syntax::{Term, TermKind};

/// For a keyword law without instances.
pub fn in_law(context: &Context, id: StatementId, diagnostic: Diagnostic) -> Diagnostic {
    let program = context.program;
    let (file, statement) = program.statement(id);
    let Some((law, head)) = ranging_head(statement, program.language) else { return diagnostic };
    let parts = named_parts(law, head, program.language);
    let expressions = parts.into_iter().flat_map(|(_, part)| expressions(context, part)).collect_vec();
    if !expressions.is_empty() {
        return advise(context, id, &expressions, diagnostic);
    }
    let unification = head.descendants().find_map(|term| match term.as_apply()? {
        ("=", [left, right]) => {
            let is_computed = |variable: &Term, value| variable.as_variable().is_some() && is_expression(value);
            (is_computed(left, right) || is_computed(right, left)).then_some((term, left, right))
        }
        _ => None,
    });
    let Some((whole, left, right)) = unification else { return diagnostic };
    let (variable, value) = if left.as_variable().is_some() { (left, right) } else { (right, left) };
    let [variable, value] = [variable, value].map(|side| program.text(side.range.in_file(file)));
    let right = format!("{variable} is {value}");
    diagnostic
        .help(format!("`=` does not evaluate `{}`; write `{}`", abridged(value), abridged(&right)))
        .fix("Evaluate it with `is`", [TextEdit::replace(whole.range, right)])
}

/// The arithmetic in the arguments of a fluent or an action, unless some that are declared have such terms.
pub fn expressions<'t>(context: &Context, named: &'t Term) -> Vec<&'t Term> {
    let theory = context.theory;
    let mut pending = named.children().rev().collect_vec();
    let mut found = Vec::new();
    while let Some(term) = pending.pop() {
        if is_expression(term) { found.push(term) } else { pending.extend(term.children().rev()) }
    }
    found.retain(|expression| {
        let declared =
            theory.fluents.iter().map(|fluent| fluent.term).chain(theory.actions.iter().map(|action| action.term));
        let mut namesakes = declared.filter(|&term| theory.terms.signature(term) == named.signature());
        !namesakes.any(|term| has_functor(&theory.terms, term, expression))
    });
    found
}

/// Shows how the statement computes its `expressions`, of which there is at least one, with `is`.
pub fn advise(context: &Context, id: StatementId, expressions: &[&Term], diagnostic: Diagnostic) -> Diagnostic {
    let program = context.program;
    let (file, statement) = program.statement(id);
    let text = |term: &Term| program.text(term.range.in_file(file));
    let names = ["Y", "Z"].map(String::from).into_iter().chain((1..).map(|number| format!("Y{number}")));
    let unused = names.filter(|name| statement.terms().all(|term| term.as_variable() != Some(name)));
    let variables = expressions.iter().map(|expression| text(expression)).unique().zip(unused).collect_vec();
    let goals = variables.iter().map(|(expression, variable)| format!("{variable} is {expression}")).join(", ");
    let cause = format!("`{}` is not evaluated in an argument", abridged(variables[0].0));

    let has_conditions = ranging_head(statement, program.language)
        .is_some_and(|(law, _)| matches!(law.law, Law::Causes | Law::Caused | Law::Executable | Law::Impossible));
    let Some(head) = KeywordHead::of(program, file, statement).filter(|_| has_conditions) else {
        let variable = &variables[0].1;
        return diagnostic
            .help(format!("{cause}; write `{variable}` there, and end the body with `{}`", abridged(&goals)));
    };
    let replacements = variables.iter().flat_map(|(written, variable)| {
        let copies = expressions.iter().filter(move |expression| text(expression) == *written);
        copies.map(move |expression| TextEdit::replace(expression.range, variable))
    });
    let edits = replacements.chain([TextEdit::insert(head.range.end, format!("{}{goals}", head.joint))]).collect_vec();
    let within = |edit: &TextEdit| TextEdit::replace(edit.range.shifted(-(head.range.start as isize)), &edit.text);
    let law = TextEdit::apply_all(program.text(head.range.in_file(file)), &edits.iter().map(within).collect_vec());
    diagnostic
        .help(format!("{cause}; write `{}`", abridged(&law.split_whitespace().join(" "))))
        .fix("Evaluate it with `is`", edits)
}

/// Whether it applies arithmetic functions to variables and numbers.
fn is_expression(term: &Term) -> bool {
    term.as_apply().is_some()
        && term.descendants().all(|part| match part.signature() {
            Some((name, arity)) => prolog::is_function(name, arity),
            None => !matches!(part.kind, TermKind::List { .. }),
        })
}

/// Whether a part of `term` has the name and arity of `like`.
fn has_functor(terms: &Terms, term: prolog::Term, like: &Term) -> bool {
    let mut pending = vec![term];
    while let Some(term) = pending.pop() {
        if terms.signature(term) == like.signature() {
            return true;
        }
        pending.extend(terms.as_apply(term).into_iter().flat_map(|(_, arguments)| arguments));
    }
    false
}

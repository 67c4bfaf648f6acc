//! Which written terms are goals.

use std::ops::Range;

use crate::syntax::{Statement, StatementKind, Term, TermKind};

/// A goal as written. Its arity counts the arguments that `call/N` and the like will add.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub term: &'a Term,
    pub name: &'a str,
    pub arity: usize,
}

/// The goals in a clause's body, in the order of the text, with those inside control constructs
/// and inside `findall/3` and its like.
pub fn calls(body: &Term) -> impl Iterator<Item = Call<'_>> {
    calls_unless_defined(body, |_| false)
}

/// Like [`calls`], but a predicate that the program defines itself has no goals as arguments.
pub(crate) fn calls_unless_defined<'a>(
    body: &'a Term,
    is_defined: impl Fn((&'a str, usize)) -> bool,
) -> impl Iterator<Item = Call<'a>> {
    let mut pending = vec![(body, 0)];
    std::iter::from_fn(move || {
        loop {
            let (term, added) = pending.pop()?;
            let Some((name, arguments)) = term.as_apply() else { continue };
            let arity = arguments.len() + added;
            let first = pending.len();
            pending.extend(lambda_body(term, added));
            if added == 0 {
                let goal = |(position, goal)| Some((goal, goal_argument(name, arity, position)?));
                pending.extend(arguments.iter().enumerate().rev().filter_map(goal));
            }
            if pending.len() > first && is_defined((name, arity)) {
                pending.truncate(first);
            }
            return Some(Call { term, name, arity });
        }
    })
}

/// The body of `[X, Y]>>Body`, and how many of the `added` arguments its parameters leave for it.
pub(crate) fn lambda_body(lambda: &Term, added: usize) -> Option<(&Term, usize)> {
    let (">>", [head, body]) = lambda.as_apply()? else { return None };
    let parameters = if let Some(("/", [_, parameters])) = head.as_apply() { parameters } else { head };
    let TermKind::List { items, tail: None } = &parameters.kind else { return None };
    Some((body, added.checked_sub(items.len())?))
}

/// If the argument at `position` is a goal, how many arguments the predicate adds to it.
pub(crate) fn goal_argument(name: &str, arity: usize, position: usize) -> Option<usize> {
    let (positions, added) = goal_arguments(name, arity);
    (positions.contains(&position) || (name, arity, position) == ("catch", 3, 2)).then_some(added)
}

/// The positions of a predicate's arguments that are goals, and how many arguments it adds to them.
/// Of `catch/3`, only the first.
pub fn goal_arguments(name: &str, arity: usize) -> (Range<usize>, usize) {
    match (name, arity) {
        ("," | ";" | "->" | "*->" | "forall", 2) => (0..2, 0),
        ("\\+" | "not" | "once" | "ignore" | "assertion", 1) | ("catch", 3) => (0..1, 0),
        ("^" | ":", 2) | ("findall" | "bagof" | "setof" | "aggregate" | "aggregate_all", 3) | ("findall", 4) => {
            (1..2, 0)
        }
        ("aggregate_all", 4) => (2..3, 0),
        ("call" | "maplist" | "foldl", 1..) | ("convlist" | "map_list_to_pairs", 3) | ("scanl", 4) => (0..1, arity - 1),
        ("include" | "exclude", 3) | ("partition", 4) => (0..1, 1),
        ("max_member" | "min_member", 3) => (0..1, 2),
        ("predsort", 3) => (0..1, 3),
        _ => (0..0, 0),
    }
}

/// The predicates of a directive `:- dynamic name/arity, ...`.
pub(crate) fn declared_dynamic(statement: &Statement) -> impl Iterator<Item = (&str, usize)> {
    let directive = if let StatementKind::Directive(directive) = &statement.kind { Some(directive) } else { None };
    let goals = directive.into_iter().flat_map(|directive| directive.chain(","));
    goals.filter(|goal| goal.signature() == Some(("dynamic", 1))).flat_map(Term::descendants).filter_map(indicator)
}

/// Reads `name/arity`.
pub(crate) fn indicator(term: &Term) -> Option<(&str, usize)> {
    match term.as_apply()? {
        ("/", [name, Term { kind: TermKind::Integer(arity), .. }]) => {
            Some((name.signature()?.0, (*arity).try_into().ok()?))
        }
        _ => None,
    }
}

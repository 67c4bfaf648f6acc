//! Keyword laws as plain clauses. A variable that the body leaves unbound ranges over whatever
//! makes the law's fluents and actions declared ones, and comparisons filter the instances.

use std::borrow::Cow;

use itertools::{Itertools, Position};

use super::vocabulary::{Law, LawPredicate, Role, joins_formulas, prefers_keywords};
use super::{qualified_names, spellings};
use crate::base::language::Language;
use crate::prolog;
use crate::syntax::{Statement, StatementKind, Term, TermKind};

/// The clauses that `statement` stands for. Their terms keep their places in the text.
pub fn clauses(statement: &Statement, language: Language) -> Vec<Cow<'_, Statement>> {
    let mut clauses = split(statement, language);
    if prefers_keywords(language) {
        clauses.iter_mut().for_each(spellings::accept_both);
    }
    clauses
}

fn split(statement: &Statement, language: Language) -> Vec<Cow<'_, Statement>> {
    let Some((law, head)) = ranging_head(statement, language) else { return vec![Cow::Borrowed(statement)] };
    let (name, arguments) = head.as_apply().unwrap_or_default();
    let mut arguments = arguments.to_vec();
    let mut filters = Vec::new();
    arguments.iter_mut().for_each(name_anonymous);
    for (argument, &(parameter, _)) in arguments.iter_mut().zip(law.parameters) {
        if let (TermKind::List { items, .. }, "Conditions", false) =
            (&mut argument.kind, parameter, language == Language::Bmv)
        {
            *items = items.iter().flat_map(|item| item.chain("and")).cloned().collect();
            filters = items.iter().filter_map(filter).collect();
            items.retain(|item| filter(item).is_none());
        }
    }
    // The argument in which a comma separates laws.
    let plural = match law.law {
        Law::Fluent | Law::Defined | Law::Action | Law::Initially | Law::ByDefault | Law::Executable => Some(0),
        Law::Causes | Law::Caused => Some(1),
        _ => None,
    };
    let whole = Term::apply(name, arguments.clone(), head.range);
    let clause = |arguments: Vec<Term>, is_last: bool| {
        let head = Term::apply(name, arguments, head.range);
        let named = named_parts(law, &head, language).into_iter().map(|(_, part)| part).chain(&filters);
        let ranges = connected(named_parts(law, &whole, language), named.flat_map(variables).collect());
        let (choices, calls): (Vec<_>, Vec<_>) =
            ranges.into_iter().enumerate().map(|(number, (law, part))| range_over(number, law, part, language)).unzip();
        // A cut must not take away the clauses of the later parts.
        let body = statement.body().cloned().map(|body| {
            let cuts = !is_last && body.descendants().any(|goal| goal.signature() == Some(("!", 0)));
            if cuts { Term::apply("call", vec![body], head.range) } else { body }
        });
        let goals = body.into_iter().chain(choices).chain(calls).chain(filters.iter().cloned());
        let body = goals.rev().reduce(|rest, goal| Term::apply(",", vec![goal, rest], head.range));
        Cow::Owned(Statement {
            range: statement.range,
            kind: StatementKind::Clause { head, body, is_keyword_law: false },
            error: None,
        })
    };
    match plural {
        Some(position) => arguments[position]
            .chain(",")
            .with_position()
            .map(|(place, item)| {
                let with_item =
                    [&arguments[..position], std::slice::from_ref(item), &arguments[position + 1..]].concat();
                clause(with_item, matches!(place, Position::Last | Position::Only))
            })
            .collect(),
        None => vec![clause(arguments, true)],
    }
}

/// The parts that have one of the `needed` variables, or share one with such a part.
fn connected<'a>(mut parts: Vec<(Law, &'a Term)>, mut needed: Vec<&'a str>) -> Vec<(Law, &'a Term)> {
    let is_needed = |part: &Term, needed: &[&str]| variables(part).any(|name| needed.contains(&name));
    let is_new = |part: &Term, needed: &[&str]| variables(part).any(|name| !needed.contains(&name));
    while let Some((_, part)) = parts.iter().find(|(_, part)| is_needed(part, &needed) && is_new(part, &needed)) {
        needed.extend(variables(part));
    }
    parts.retain(|(_, part)| is_needed(part, &needed));
    parts
}

/// The head of a statement whose variables range. A preference without `if` has no keyword to tell it by.
pub fn ranging_head(statement: &Statement, language: Language) -> Option<(&'static LawPredicate, &Term)> {
    let StatementKind::Clause { head, is_keyword_law, .. } = &statement.kind else { return None };
    let law = LawPredicate::find(head.signature()?, language)?;
    (*is_keyword_law || (prefers_keywords(language) && matches!(law.law, Law::Prefer | Law::PreferFinal)))
        .then_some((law, head))
}

/// The fluents and actions with variables that a head names, each with the law that would declare it.
pub fn named_parts<'a>(law: &LawPredicate, head: &'a Term, language: Language) -> Vec<(Law, &'a Term)> {
    if law.law.is_declaration() || language == Language::Bmv {
        return Vec::new();
    }
    let mut pending: Vec<_> =
        head.children().zip(law.parameters).map(|(argument, &(_, role))| (role, argument)).collect();
    pending.reverse();
    let mut parts = Vec::new();
    while let Some((role, term)) = pending.pop() {
        match (&term.kind, term.signature()) {
            (TermKind::List { .. }, _) => pending.extend(term.children().rev().map(|child| (role, child))),
            (_, Some((name, arity))) if joins_formulas(name, arity) => {
                pending.extend(term.children().rev().map(|child| (role, child)));
            }
            _ if filter(term).is_some() || term.descendants().all(|part| part.as_variable().is_none()) => {}
            _ => parts.push((if role == Role::Action { Law::Action } else { Law::Fluent }, term)),
        }
    }
    parts
}

fn variables(term: &Term) -> impl Iterator<Item = &str> {
    term.descendants().filter_map(Term::as_variable)
}

/// Each `_` must be the same variable in the head as in the goal that gives it values.
pub fn name_anonymous(term: &mut Term) {
    match &mut term.kind {
        TermKind::Variable(name) if &**name == "_" => *name = format!("_@{}", term.range.start).into(),
        TermKind::Apply { arguments: parts, .. } | TermKind::List { items: parts, .. } => {
            parts.iter_mut().for_each(name_anonymous)
        }
        _ => {}
    }
}

/// The goal that a comparison among the conditions is.
pub fn filter(condition: &Term) -> Option<Term> {
    let (name, [left, right]) = condition.as_apply()? else { return None };
    let apply =
        |name, arguments: &[&Term]| Term::apply(name, arguments.iter().copied().cloned().collect(), condition.range);
    let name = match name {
        // As numbers if they turn out to be numbers, and else as terms.
        "eq" | "neq"
            if is_arithmetic(left) && is_arithmetic(right) && left.as_apply().or(right.as_apply()).is_some() =>
        {
            let (as_numbers, as_terms) = if name == "eq" { ("=:=", "==") } else { ("=\\=", "\\==") };
            let leaves = condition.descendants().filter(|term| term.as_variable().is_some());
            // Numbers come before every atom. A program may have its own `number/1`.
            let is_number = |leaf| apply("@<", &[leaf, &apply("", &[])]);
            let test = leaves.fold(apply("true", &[]), |test, leaf| apply(",", &[&is_number(leaf), &test]));
            let first = apply("->", &[&test, &apply(as_numbers, &[left, right])]);
            return Some(apply(";", &[&first, &apply(as_terms, &[left, right])]));
        }
        "eq" => "==",
        "neq" => "\\==",
        "lt" => "<",
        "gt" => ">",
        "leq" => "=<",
        "geq" => ">=",
        "=" | "\\=" | "==" | "\\==" | "<" | ">" | "=<" | ">=" | "=:=" | "=\\=" | "@<" | "@>" | "@=<" | "@>=" | "is" => {
            name
        }
        _ => return None,
    };
    Some(apply(name, &[left, right]))
}

fn is_arithmetic(term: &Term) -> bool {
    term.descendants().all(|part| match part.signature() {
        Some((name, arity)) => prolog::is_function(name, arity),
        None => !matches!(part.kind, TermKind::List { .. }),
    })
}

/// `(term_variables(Part, []) -> G = true ; G = fluent(Part))`, and `G`. All choices come before
/// all calls, so that only what the user's own body made ground is reported if it is undeclared.
fn range_over(number: usize, declaration: Law, part: &Term, language: Language) -> (Term, Term) {
    let apply = |name, arguments: &[&Term]| Term::apply(name, arguments.iter().copied().cloned().collect(), part.range);
    let goal = Term { range: part.range, kind: TermKind::Variable(format!("${number}").into()) };
    let is_ground = apply("term_variables", &[part, &apply("[]", &[])]);
    let declared_by = |name| apply(name, &[&qualified_names::without_sign(part)]);
    let declared = match (declaration, language) {
        (Law::Action, _) => declared_by("action"),
        (_, Language::Al) => apply(";", &[&declared_by("fluent"), &declared_by("defined")]),
        _ => declared_by("fluent"),
    };
    let skip = apply("->", &[&is_ground, &apply("=", &[&goal, &apply("true", &[])])]);
    (apply(";", &[&skip, &apply("=", &[&goal, &declared])]), goal)
}

//! Keyword laws as plain clauses. A variable that the body leaves unbound ranges over whatever
//! makes the law's fluents and actions declared ones, and comparisons filter the instances.

use std::borrow::Cow;

use super::vocabulary::{Law, LawPredicate, Role};
use crate::language::Language;
use crate::syntax::{Statement, StatementKind, Term, TermKind};

/// The clauses that `statement` stands for. Their terms keep their places in the text.
pub fn clauses(statement: &Statement, language: Language) -> Vec<Cow<'_, Statement>> {
    let Some((law, head)) = ranging_head(statement, language) else { return vec![Cow::Borrowed(statement)] };
    let (name, arguments) = head.as_apply().unwrap_or_default();
    let (mut arguments, mut filters) = (arguments.to_vec(), Vec::new());
    arguments.iter_mut().for_each(name_anonymous);
    for (argument, &(parameter, _)) in arguments.iter_mut().zip(law.parameters) {
        if let (TermKind::List { items, .. }, "Conditions", false) =
            (&mut argument.kind, parameter, language == Language::Bmv)
        {
            filters = items.iter().filter_map(filter).collect();
            items.retain(|item| filter(item).is_none());
        }
    }
    // The argument in which a comma separates laws.
    let plural = match law.law {
        Law::Fluent | Law::Action | Law::Initially | Law::ByDefault | Law::Executable => Some(0),
        Law::Causes | Law::Caused => Some(1),
        _ => None,
    };
    let whole = Term::apply(name, arguments.clone(), head.range);
    let clause = |arguments: Vec<Term>| {
        let head = Term::apply(name, arguments, head.range);
        let own = named_parts(law, &head, language);
        let shares_variable = |part: &Term| {
            variables(part).any(|name| own.iter().any(|(_, own)| variables(own).any(|other| other == name)))
        };
        let ranges = named_parts(law, &whole, language).into_iter().filter(|(_, part)| shares_variable(part));
        let (choices, calls): (Vec<_>, Vec<_>) =
            ranges.enumerate().map(|(number, (law, part))| range_over(number, law, part)).unzip();
        let goals = statement.body().cloned().into_iter().chain(choices).chain(calls).chain(filters.iter().cloned());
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
            .map(|one| clause([&arguments[..position], std::slice::from_ref(one), &arguments[position + 1..]].concat()))
            .collect(),
        None => vec![clause(arguments)],
    }
}

/// The head of a statement whose variables range. A preference without `if` has no keyword to tell it by.
pub fn ranging_head(statement: &Statement, language: Language) -> Option<(&'static LawPredicate, &Term)> {
    let StatementKind::Clause { head, is_keyword_law, .. } = &statement.kind else { return None };
    let law = LawPredicate::find(head.signature()?, language)?;
    (*is_keyword_law || (language == Language::Defaults && matches!(law.law, Law::Prefer | Law::PreferFinal)))
        .then_some((law, head))
}

/// The fluents and actions with variables that a head names, each with the law that would declare it.
pub fn named_parts<'a>(law: &LawPredicate, head: &'a Term, language: Language) -> Vec<(Law, &'a Term)> {
    if matches!(law.law, Law::Fluent | Law::Action) || language == Language::Bmv {
        return Vec::new();
    }
    let mut pending: Vec<_> =
        head.children().zip(law.parameters).map(|(argument, &(_, role))| (role, argument)).collect();
    pending.reverse();
    let mut parts = Vec::new();
    while let Some((role, term)) = pending.pop() {
        match (&term.kind, term.signature()) {
            (TermKind::List { .. }, _) | (_, Some(("-" | "neg" | "mneg", 1) | ("," | "and" | "or", 2))) => {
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
fn name_anonymous(term: &mut Term) {
    match &mut term.kind {
        TermKind::Variable(name) if &**name == "_" => *name = format!("_@{}", term.range.start).into(),
        TermKind::Apply { arguments: parts, .. } | TermKind::List { items: parts, .. } => {
            parts.iter_mut().for_each(name_anonymous)
        }
        _ => {}
    }
}

/// The goal that a comparison among the conditions is.
fn filter(condition: &Term) -> Option<Term> {
    let (name, [left, right]) = condition.as_apply()? else { return None };
    let name = match name {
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
    Some(Term::apply(name, vec![left.clone(), right.clone()], condition.range))
}

/// `(term_variables(Part, []) -> G = true ; G = fluent(Part))`, and `G`. All choices come before
/// all calls, so that only what the user's own body made ground is reported if it is undeclared.
fn range_over(number: usize, declaration: Law, part: &Term) -> (Term, Term) {
    let apply = |name, arguments: &[&Term]| Term::apply(name, arguments.iter().copied().cloned().collect(), part.range);
    let goal = Term { range: part.range, kind: TermKind::Variable(format!("${number}").into()) };
    let is_ground = apply("term_variables", &[part, &apply("[]", &[])]);
    let declared = apply(if declaration == Law::Action { "action" } else { "fluent" }, &[part]);
    let skip = apply("->", &[&is_ground, &apply("=", &[&goal, &apply("true", &[])])]);
    (apply(";", &[&skip, &apply("=", &[&goal, &declared])]), goal)
}

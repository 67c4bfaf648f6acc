//! `-f` and `neg(f)` are one literal, also where a body asks for the laws that have it.

use std::borrow::Cow;

use itertools::Itertools;

use super::vocabulary::{LawPredicate, Role};
use crate::base::language::Language;
use crate::prolog;
use crate::syntax::{Statement, StatementKind, Term, TermKind};

pub fn accept_both(clause: &mut Cow<Statement>) {
    if clause.body().into_iter().flat_map(prolog::calls).any(|call| respelt(call.term).is_some())
        && let StatementKind::Clause { body: Some(body), .. } = &mut clause.to_mut().kind
    {
        respell(body);
    }
}

fn respell(goal: &mut Term) {
    if let Some(either) = respelt(goal) {
        *goal = either;
    } else if let TermKind::Apply { name, arguments, .. } = &mut goal.kind
        && let (positions, 0) = prolog::goal_arguments(name, arguments.len())
    {
        arguments[positions].iter_mut().for_each(respell);
    }
}

/// For a call of a law with a negative literal, the disjunction of that call and the one in the other spelling.
fn respelt(goal: &Term) -> Option<Term> {
    let (name, arguments) = goal.as_apply()?;
    let law = LawPredicate::find((name, arguments.len()), Language::Defaults)?;
    let respell = |(argument, &(_, role)): (&Term, &(_, Role))| match argument.as_apply() {
        Some((sign @ ("-" | "neg"), fluent @ [_])) if role == Role::Fluents => {
            Term::apply(if sign == "-" { "neg" } else { "-" }, fluent.to_vec(), argument.range)
        }
        _ => argument.clone(),
    };
    let respelt = arguments.iter().zip(law.parameters).map(respell).collect_vec();
    (respelt != arguments)
        .then(|| Term::apply(";", vec![goal.clone(), Term::apply(name, respelt, goal.range)], goal.range))
}

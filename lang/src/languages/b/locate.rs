//! From a part of a ground instance back to the text that gave it.

use std::collections::VecDeque;

use crate::base::source::{Span, StatementId};
use crate::prolog::{Symbol, Term, Terms};
use crate::syntax::{self, Program, TermKind};
use crate::theories::transitions::Theory;

/// The outermost part of `written` that came out as `part`, given that all of it came out as
/// `instance`. If `part` is inside the value of a variable, that variable.
pub fn locate<'a>(terms: &Terms, written: &'a syntax::Term, instance: Term, part: Term) -> &'a syntax::Term {
    let mut pending = VecDeque::from([(written, instance)]);
    let mut variables = Vec::new();
    while let Some((written, instance)) = pending.pop_front() {
        if instance == part {
            return written;
        }
        match (&written.kind, terms.as_apply(instance)) {
            (TermKind::Variable(_), _) => variables.push((written, instance)),
            (TermKind::Apply { arguments, .. }, Some((_, values))) => {
                pending.extend(arguments.iter().zip(values.iter().copied()))
            }
            (TermKind::List { items, tail }, _) => {
                let mut rest = instance;
                for item in items {
                    if let Some((Symbol::CONS, &[value, next])) = terms.as_apply(rest) {
                        pending.push_back((item, value));
                        rest = next;
                    }
                }
                pending.extend(tail.as_deref().map(|tail| (tail, rest)));
            }
            _ => {}
        }
    }
    variables.into_iter().find(|&(_, value)| contains(terms, value, part)).map_or(written, |(variable, _)| variable)
}

impl Theory {
    /// Where `statement` names the fluent or action that it declares.
    pub fn declaration(&self, program: &Program, statement: StatementId, declared: Term) -> Span {
        let (file, written) = program.statement(statement);
        let mut names =
            written.head().and_then(|head| head.children().next()).into_iter().flat_map(|names| names.chain(","));
        names.find(|name| may_give(&self.terms, name, declared)).map_or(written.range, |name| name.range).in_file(file)
    }
}

fn contains(terms: &Terms, whole: Term, part: Term) -> bool {
    let mut pending = vec![whole];
    while let Some(term) = pending.pop() {
        if term == part {
            return true;
        }
        pending.extend(terms.as_apply(term).into_iter().flat_map(|(_, arguments)| arguments));
    }
    false
}

/// Whether `written` could come out as `value`.
pub fn may_give(terms: &Terms, written: &syntax::Term, value: Term) -> bool {
    match (&written.kind, terms.view(value)) {
        (TermKind::Variable(_) | TermKind::List { .. }, _) => true,
        (TermKind::Integer(number), _) => value == Term::Integer(*number),
        (TermKind::Float(number), _) => value == Term::Float(number.to_bits()),
        (TermKind::Apply { name, arguments, .. }, Some((functor, values))) => {
            **name == *functor
                && arguments.len() == values.len()
                && arguments.iter().zip(values).all(|(argument, &value)| may_give(terms, argument, value))
        }
        (TermKind::Apply { .. }, None) => false,
    }
}

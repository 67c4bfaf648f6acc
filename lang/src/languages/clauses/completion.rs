//! What may be written where in a clause.

use super::vocabulary::argument;
use super::{Argument, Signature, Vocabulary};
use crate::ide::{Cursor, Expectation, SymbolKind, Template};
use crate::prolog;

/// A call that is being typed has no arity yet, so all up to this are tried.
const MOST_ARGUMENTS: usize = 5;

/// For those of `predicates` that are no operators.
pub fn library_templates(predicates: impl Iterator<Item = Signature<'static>>) -> impl Iterator<Item = Template> {
    predicates.filter(|(name, _)| name.starts_with(char::is_alphabetic)).map(|(name, arity)| Template {
        kind: SymbolKind::Library,
        name,
        parameters: prolog::parameter_names(name, arity),
        statement: None,
        documentation: "",
    })
}

pub fn directive_templates() -> impl Iterator<Item = Template> {
    let directives = [
        ("include", "File", ":- include('$1').", "Reads another file here."),
        ("dynamic", "Predicate", ":- dynamic ${1:name}/${2:1}.", "The predicate need have no clauses."),
    ];
    directives.into_iter().map(|(name, parameter, statement, documentation)| Template {
        kind: SymbolKind::Law,
        name,
        parameters: vec![parameter.to_owned()],
        statement: Some(statement),
        documentation,
    })
}

pub fn expectation(vocabulary: &dyn Vocabulary, cursor: &Cursor) -> Expectation {
    use SymbolKind::{Action, Connective, Fluent, Law, Library, Object, Predicate, Variable};
    let place = |(name, position): (&str, usize)| {
        let mut all = (position + 1..=MOST_ARGUMENTS).map(|arity| argument(vocabulary, (name, arity), position));
        all.find(|&place| place != Argument::Other).unwrap_or(Argument::Other)
    };
    let is_goal = |&call: &(&str, usize)| cursor.in_body && matches!(place(call), Argument::Goal(_) | Argument::Clause);
    let mut calls = cursor.calls().skip_while(is_goal);
    let kinds = match calls.next().map(place) {
        None if !cursor.in_body => {
            return Expectation { starts_statement: cursor.tokens.is_empty(), kinds: vec![Predicate] };
        }
        None if cursor.brackets.iter().all(|bracket| bracket.functor.is_some()) && !cursor.follows_operator() => {
            vec![Predicate, Law, Variable, Library]
        }
        // A bracket without a name groups goals, or is a list.
        None if !cursor.follows_operator() => vec![Predicate, Law, Variable, Library, Fluent, Action],
        Some(Argument::Named { kind, .. }) if calls.all(|(inner, _)| vocabulary.is_connective((inner, 1))) => {
            if kind == Fluent { vec![Fluent, Connective, Variable] } else { vec![kind, Variable] }
        }
        Some(Argument::Named { .. }) => vec![Variable, Object],
        _ => vec![Variable, Object, Fluent, Action],
    };
    Expectation { starts_statement: false, kinds }
}

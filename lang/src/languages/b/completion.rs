//! What may be written where.

use super::vocabulary::{Law, LawPredicate, Role, is_connective, prefers_keywords};
use crate::base::language::Language;
use crate::ide::{Cursor, Expectation, SymbolKind, Template};
use crate::languages::clauses::{self, directive_templates, library_templates};
use crate::prolog;
use crate::syntax::SOFT_KEYWORDS;

const KEYWORDS: &[&str] = &["fluent", "action", "causes", "if", "executable_if", "initially", "goal", "query", "after"];

pub fn is_keyword(word: &str) -> bool {
    let is_operator = word == "by_default" || is_connective(word, 1) || is_connective(word, 2);
    is_operator || KEYWORDS.contains(&word) || clauses::KEYWORDS.contains(&word)
}

pub fn templates(language: Language) -> Vec<Template> {
    let laws = LawPredicate::all(language).map(|law| Template {
        kind: SymbolKind::Law,
        name: law.name,
        parameters: law.parameters.iter().map(|&(name, _)| name.to_owned()).collect(),
        statement: Some(law.law.keyword_snippet().filter(|_| prefers_keywords(language)).unwrap_or(law.snippet)),
        documentation: law.documentation,
    });
    let connectives: &[_] = match language {
        Language::Bmv => &[
            ("neg", "Constraint", "The constraint does not hold."),
            ("abs", "Expression", "The absolute value."),
            ("rei", "Constraint", "1 if the constraint holds, else 0."),
        ],
        _ => &[("neg", "Fluent", "The fluent is false.")],
    };
    let connectives = connectives.iter().map(|&(name, parameter, documentation)| Template {
        kind: SymbolKind::Connective,
        name,
        parameters: vec![parameter.to_owned()],
        statement: None,
        documentation,
    });
    laws.chain(directive_templates())
        .chain(connectives)
        .chain(library_templates(prolog::provided_predicates()))
        .collect()
}

fn last_keyword<'a>(cursor: &'a Cursor) -> Option<&'a str> {
    let mut words = cursor.tokens.iter().map(|token| token.text);
    let opening = words.clone().next().filter(|first| SOFT_KEYWORDS.contains(first));
    words.rfind(|word| KEYWORDS.contains(word)).or(opening)
}

pub fn expectation(language: Language, cursor: &Cursor) -> Expectation {
    use SymbolKind::{Action, Connective, Fluent, Library, Object, Predicate, Variable};
    let is_goal_argument = |&(name, position): &(&str, usize)| {
        (1..=4).any(|arity| prolog::goal_arguments(name, arity).0.contains(&position))
    };
    let mut calls = cursor.calls().skip_while(|call| cursor.in_body && is_goal_argument(call));
    let kinds = match calls.next() {
        None if !cursor.in_body => match last_keyword(cursor) {
            Some("fluent" | "defined" | "action") => Vec::new(),
            Some("after" | "impossible") => vec![Action, Variable],
            Some(_) => vec![Fluent, Variable],
            None => {
                let kinds = if prefers_keywords(language) { vec![Action, Fluent, Predicate] } else { vec![Predicate] };
                return Expectation { starts_statement: cursor.tokens.is_empty(), kinds };
            }
        },
        None if cursor.follows_operator() => vec![Variable, Object, Fluent, Action],
        None => vec![Predicate, SymbolKind::Law, Variable, Library],
        Some((name, position)) => {
            let law = LawPredicate::all(language).find(|law| law.name == name && position < law.parameters.len());
            let is_in_name = calls.any(|(inner, _)| !is_connective(inner, 1));
            match law.map(|law| (law.law, law.parameters[position].1)) {
                _ if is_in_name => vec![Variable, Object],
                Some((law, _)) if law.is_declaration() && !cursor.in_body => vec![Variable],
                Some((_, Role::Action)) => vec![Action, Variable],
                Some((Law::Fluent | Law::Defined | Law::NonInertial, Role::Fluents)) => vec![Fluent, Variable],
                Some((_, Role::Fluents)) => vec![Fluent, Connective, Variable],
                Some((_, Role::Name)) => vec![SymbolKind::Rule, Variable],
                Some((_, Role::Other)) if language == Language::Prioritized => vec![Object, Variable],
                Some((_, Role::Other)) => vec![Variable],
                None => vec![Variable, Object, Fluent, Action],
            }
        }
    };
    Expectation { starts_statement: false, kinds }
}

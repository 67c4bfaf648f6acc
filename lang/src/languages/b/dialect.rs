//! Tells the dialects apart by the statements that a program has.

use super::vocabulary::relation;
use crate::base::language::Language;
use crate::prolog;
use crate::syntax::{Program, SOFT_KEYWORDS, Statement, StatementKind, Term, starts_with_soft_keyword};

pub fn of(program: &Program, named: Option<Language>) -> Language {
    let heads = || program.statements().filter_map(|(.., statement)| statement.head());
    // A predicate that a body calls is the user's own helper, whatever its name.
    let states = |signatures: &[(&str, usize)]| {
        let calls = || program.statements().filter_map(|(.., statement)| statement.body()).flat_map(prolog::calls);
        let is_defined = |signature| heads().any(|head| head.signature() == Some(signature));
        signatures
            .iter()
            .any(|&signature| is_defined(signature) && calls().all(|call| (call.name, call.arity) != signature))
    };
    let has_actions =
        heads().any(|head| matches!(head.signature(), Some(("fluent", 1..=3) | ("action", 1) | ("causes", 3))));
    let has_keywords = || {
        program
            .statements()
            .any(|(.., statement)| matches!(statement.kind, StatementKind::Clause { is_keyword_law: true, .. }))
    };
    let is_prioritized = || {
        !has_actions
            && heads().any(|head| matches!(head.signature(), Some(("holds" | "axioms", 1) | ("rule" | "default", 3))))
    };
    let leans_to_values = || heads().map(lean_to_values).sum::<i64>() > 0;
    match named {
        None if is_named(program, Language::Al) || has_keywords_of_al(program) && !leans_to_values() => Language::Al,
        None | Some(Language::Defaults) if is_prioritized() => Language::Prioritized,
        Some(language) => language,
        None if leans_to_values() => Language::Bmv,
        None if has_keywords()
            || states(&[("by_default", 1), ("prefer", 2), ("prefer_final", 2), ("query", 2), ("max_length", 1)]) =>
        {
            Language::Defaults
        }
        None if is_named(program, Language::Bmv) && heads().all(|head| lean_to_values(head) == 0) => Language::Bmv,
        None => Language::B,
    }
}

fn is_named(program: &Program, language: Language) -> bool {
    program.files.iter().any(|file| language.is_extension_of(&file.source.path))
}

/// Whether it is an `impossible` or `defined` statement, and no clause for a predicate of that name.
pub fn has_keyword_of_al(statement: &Statement) -> bool {
    matches!(&statement.kind, StatementKind::Clause { head, is_keyword_law: true, .. }
        if head.signature().is_some_and(|(name, _)| SOFT_KEYWORDS.contains(&name)))
}

/// A statement with a mistake counts too, or else that mistake would bring all the warnings of another dialect.
fn has_keywords_of_al(program: &Program) -> bool {
    program.statements().any(|(_, file, statement)| {
        let file = program.file(file);
        let may_have = || SOFT_KEYWORDS.iter().any(|keyword| statement.range.of(file.text()).starts_with(keyword));
        has_keyword_of_al(statement)
            || statement.error.is_some() && may_have() && starts_with_soft_keyword(&file.tokens(statement.range))
    })
}

/// Above zero for a head in the style of B^MV, below for one in that of B.
fn lean_to_values(head: &Term) -> i64 {
    let is_comparison = |term: &Term| {
        term.signature().is_some_and(|(name, arity)| arity == 2 && (name == ":=" || relation(name).is_some()))
    };
    match head.as_apply() {
        Some(("fluent", [_])) => -2,
        Some(("fluent", [_, _] | [_, _, _])) => 2,
        Some(("initially" | "goal", [part]) | ("causes", [_, part, _]) | ("caused", [_, part])) => {
            match part.as_apply() {
                _ if is_comparison(part) => 1,
                Some(("neg" | "-", [inner])) if is_comparison(inner) => 1,
                Some(("and" | "or" | "," | ";" | "->", _)) | None => 0,
                Some(_) => -1,
            }
        }
        _ => 0,
    }
}

//! Tells the dialects apart by the statements that a program has.

use super::vocabulary::relation;
use crate::base::language::Language;
use crate::prolog;
use crate::syntax::{Program, StatementKind, Term};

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
    match named {
        None | Some(Language::Defaults) if is_prioritized() => Language::Prioritized,
        Some(language) => language,
        None if heads().map(lean_to_values).sum::<i64>() > 0 => Language::Bmv,
        None if has_keywords()
            || states(&[("by_default", 1), ("prefer", 2), ("prefer_final", 2), ("query", 2), ("max_length", 1)]) =>
        {
            Language::Defaults
        }
        None if is_named_bmv(program) && heads().all(|head| lean_to_values(head) == 0) => Language::Bmv,
        None => Language::B,
    }
}

fn is_named_bmv(program: &Program) -> bool {
    program.files.iter().any(|file| Language::Bmv.is_extension_of(&file.source.path))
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

//! `unknown-name` and `name-clash`

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::Context;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::wording::nearest;
use crate::languages::b::locate::may_give;
use crate::languages::b::vocabulary::Law;
use crate::theories::defaults::Conditional;

pub fn check(context: &mut Context) {
    let (program, terms, theory) = (context.program, &context.theory.terms, &context.grounding.default_theory);
    let names = |all: &[Conditional]| all.iter().map(|one| (one.name, one.source)).collect::<FxHashMap<_, _>>();
    let (rules, defaults) = (names(&theory.rules), names(&theory.defaults));
    let place = |statement, name| {
        let (file, written) = program.statement(statement);
        let mut parts = written.head().into_iter().flat_map(|head| head.descendants().skip(1));
        (file, parts.find(|part| part.as_apply().is_some() && may_give(terms, part, name)))
    };
    let span = |statement, name| match place(statement, name) {
        (file, Some(written)) => written.range.in_file(file),
        _ => program.head_span(statement),
    };
    for default in theory.defaults.iter().filter(|default| rules.contains_key(&default.name)) {
        let message = format!("`{}` names both a rule and a default", terms.brief(default.name));
        context.report(
            Diagnostic::new(Code::NameClash, span(default.source, default.name), message)
                .related(span(rules[&default.name], default.name), "the rule"),
        );
    }
    let mut first_named = FxHashMap::default();
    for default in &theory.defaults {
        let first = *first_named.entry(default.name).or_insert(default);
        if first.head != default.head {
            let message = format!("`{}` names several defaults", terms.brief(default.name));
            context.report(
                Diagnostic::new(Code::NameClash, span(default.source, default.name), message)
                    .label("so what defeats one defeats all")
                    .help("give each a name of its own, with the variables of its conclusion as arguments"),
            );
        }
    }

    let conclusions = theory
        .facts
        .iter()
        .map(|fact| (fact.source, fact.what))
        .chain(theory.rules.iter().chain(&theory.defaults).map(|one| (one.source, one.head)));
    let preferences = conclusions.filter_map(|(source, literal)| match terms.view(literal.atom)? {
        ("prefer", &[better, worse]) => Some((source, (better, worse))),
        _ => None,
    });
    let pairs = preferences.chain(theory.conflicts.iter().map(|conflict| (conflict.source, conflict.what)));
    let of_defaults =
        pairs.flat_map(|(source, (one, other))| [(source, one, Law::Default), (source, other, Law::Default)]);
    for (source, name, law) in
        of_defaults.chain(theory.blocks.iter().map(|block| (block.source, block.what.0, Law::Rule)))
    {
        let (known, noun) = if law == Law::Rule { (&rules, "rule") } else { (&defaults, "default") };
        if known.contains_key(&name) || context.doubt.may_lack_any(law) {
            continue;
        }
        let diagnostic = Diagnostic::new(
            Code::UnknownName,
            span(source, name),
            format!("there is no {noun} `{}`", terms.brief(name)),
        )
        .label("so this has no effect");
        let (own, arity) = terms.signature(name).unwrap_or_default();
        let others = known
            .keys()
            .filter_map(|&other| terms.signature(other))
            .filter(|other| other.1 == arity)
            .map(|(name, _)| name)
            .sorted()
            .dedup();
        context.report(
            match nearest(own, others, |name| name).filter(|&meant| meant != own).zip(place(source, name).1) {
                Some((meant, written)) => {
                    diagnostic.suggesting(meant, &crate::prolog::quoted(meant), [written.name_range()])
                }
                None => diagnostic,
            },
        );
    }
}

//! `unknown-name` and `name-clash`

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::Context;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::{Span, StatementId};
use crate::base::wording::nearest;
use crate::languages::b::locate::may_give;
use crate::languages::b::vocabulary::Law;
use crate::prolog::{Term, quoted};
use crate::syntax;
use crate::theories::defaults::Conditional;

/// The statement that gives each name.
type Names = FxHashMap<Term, StatementId>;

pub fn check(context: &mut Context) {
    let theory = &context.grounding.default_theory;
    let names = |all: &[Conditional]| all.iter().map(|named| (named.name, named.source)).collect::<Names>();
    let rules = names(&theory.rules);
    let defaults = names(&theory.defaults);
    check_clashes(context, &rules);

    let facts = theory.facts.iter().map(|fact| (fact.source, fact.what));
    let heads = theory.rules.iter().chain(&theory.defaults).map(|conditional| (conditional.source, conditional.head));
    let terms = &context.theory.terms;
    let preferences = facts.chain(heads).filter_map(|(source, literal)| match terms.view(literal.atom)? {
        ("prefer", &[better, worse]) => Some((source, (better, worse))),
        _ => None,
    });
    let conflicts = theory.conflicts.iter().map(|conflict| (conflict.source, conflict.what));
    for (source, (first, second)) in preferences.chain(conflicts) {
        check_known(context, source, first, Law::Default, &defaults);
        check_known(context, source, second, Law::Default, &defaults);
    }
    for block in &theory.blocks {
        check_known(context, block.source, block.what.0, Law::Rule, &rules);
    }
}

fn check_clashes(context: &mut Context, rules: &Names) {
    let terms = &context.theory.terms;
    let defaults = &context.grounding.default_theory.defaults;
    for default in defaults {
        let Some(&rule) = rules.get(&default.name) else { continue };
        let message = format!("`{}` names both a rule and a default", terms.brief(default.name));
        let diagnostic = Diagnostic::new(Code::NameClash, span(context, default.source, default.name), message);
        context.report(diagnostic.related(span(context, rule, default.name), "the rule"));
    }
    let mut first_named = FxHashMap::default();
    for default in defaults {
        let first = *first_named.entry(default.name).or_insert(default);
        if first.head != default.head {
            let message = format!("`{}` names several defaults", terms.brief(default.name));
            context.report(
                Diagnostic::new(Code::NameClash, span(context, default.source, default.name), message)
                    .label("so what defeats one defeats all")
                    .help("give each a name of its own, with the variables of its conclusion as arguments"),
            );
        }
    }
}

/// The statement `source` refers to a rule or a default by `name`.
fn check_known(context: &mut Context, source: StatementId, name: Term, law: Law, known: &Names) {
    if known.contains_key(&name) || context.doubt.may_lack_any(law) {
        return;
    }
    let terms = &context.theory.terms;
    let noun = if law == Law::Rule { "rule" } else { "default" };
    let message = format!("there is no {noun} `{}`", terms.brief(name));
    let mut diagnostic =
        Diagnostic::new(Code::UnknownName, span(context, source, name), message).label("so this has no effect");
    let (functor, arity) = terms.signature(name).unwrap_or_default();
    let signatures = known.keys().filter_map(|&known| terms.signature(known));
    let candidates = signatures.filter(|signature| signature.1 == arity).map(|(functor, _)| functor).sorted().dedup();
    if let Some(meant) = nearest(functor, candidates, |candidate| candidate).filter(|&meant| meant != functor)
        && let Some(written) = written(context, source, name)
    {
        diagnostic = diagnostic.suggesting(meant, &quoted(meant), [written.name_range()]);
    }
    context.report(diagnostic);
}

/// The part of the statement's head that gives `name`.
fn written<'a>(context: &Context<'a>, statement: StatementId, name: Term) -> Option<&'a syntax::Term> {
    let (_, statement) = context.program.statement(statement);
    let mut parts = statement.head()?.descendants().skip(1);
    parts.find(|part| part.as_apply().is_some() && may_give(&context.theory.terms, part, name))
}

fn span(context: &Context, statement: StatementId, name: Term) -> Span {
    let head = context.program.head_span(statement);
    written(context, statement, name).map_or(head, |written| written.range.in_file(head.file))
}

//! `initial-inconsistent` and `initial-incomplete`

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::Context;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::StatementId;
use crate::base::wording::{MAKE_THE_REST_FALSE, some_of, wrapped};
use crate::languages::b::vocabulary::Law;
use crate::syntax::StatementKind;
use crate::theories::transitions::{Dialect, FluentId, Formula, Literal, State, StaticLaw, Theory};

const MOST_RELATED: usize = 12;
const MOST_COMPLETED: usize = 1_000;
const MOST_FACTS_IN_ALL_FIXES: usize = 100_000;

pub fn check(context: &mut Context) {
    if context.diagnostics.iter().any(|diagnostic| diagnostic.code == Code::OutOfDomain && diagnostic.is_error()) {
        return;
    }
    match context.theory.initial_states(&|_| true, 1) {
        (states, true) if states.is_empty() => inconsistent(context),
        (states, _) => incomplete(context, states.first()),
    }
}

/// The statements that bear on state 0, in the order of the text.
fn statements(theory: &Theory) -> Vec<StatementId> {
    let sources: Vec<_> = match &theory.dialect {
        Dialect::Boolean(theory) => theory
            .laws
            .initially
            .iter()
            .map(|fact| fact.source)
            .chain(theory.laws.statics.iter().map(|law| law.source))
            .collect(),
        Dialect::MultiValued(theory) => {
            let stated = theory.laws.initially.iter().chain(&theory.always).map(|stated| stated.source);
            let timed = theory.timed.iter().filter(|timed| timed.what.0 == 0).map(|timed| timed.source);
            stated.chain(timed).chain(theory.laws.statics.iter().map(|law| law.source)).collect()
        }
    };
    sources.into_iter().dedup().sorted_unstable().dedup().collect()
}

fn inconsistent(context: &mut Context) {
    let theory = context.theory;
    let all = statements(theory);
    // Each round finds the shortest start of the text that clashes with the statements found so far.
    let mut clash = Vec::new();
    let mut candidates = &all[..];
    while clash.len() <= MOST_RELATED {
        let is_consistent = |length: &usize| {
            let included = |id| clash.contains(&id) || candidates[..*length].binary_search(&id).is_ok();
            theory.initial_states(&included, 1) != (Vec::new(), true)
        };
        let Some(last) = (0..candidates.len()).collect_vec().partition_point(is_consistent).checked_sub(1) else {
            break;
        };
        clash.push(candidates[last]);
        candidates = &candidates[..last];
    }
    let Some((&last, others)) = clash.split_first() else { return without_stable_values(context) };
    let defined = defined_fluents(theory, &clash);
    // A defined fluent may be false only because its law has a mistake, which has its own message.
    if !defined.is_empty() && context.doubt.may_lack_any(Law::Caused) {
        return;
    }
    if let Dialect::MultiValued(theory) = &theory.dialect {
        let timed = theory.timed.iter().map(|timed| (timed.source, &timed.what.1));
        let mut constraints = theory.always.iter().map(|always| (always.source, &always.what)).chain(timed);
        if constraints.any(|(source, constraint)| source == last && *constraint == Formula::FALSE) {
            // It names an undeclared fluent, which has its own message.
            return;
        }
    }
    let message = match (contradicted(theory, &clash), others.len()) {
        (Some(fluent), _) => {
            format!("there is no initial state: `{}` would be both true and false", theory.fluent_name(fluent))
        }
        (None, 0) => "there is no initial state: no state satisfies this statement".to_owned(),
        (None, 1) => "there is no initial state: this statement clashes with an earlier one".to_owned(),
        (None, _) => "there is no initial state: this statement clashes with earlier ones".to_owned(),
    };
    let mut diagnostic = Diagnostic::new(Code::InitialInconsistent, context.program.head_span(last), message);
    let mut written = context.program.statement(last).1.head().into_iter().flat_map(|head| head.descendants());
    if written.any(|term| term.signature() == Some(("^", 2))) {
        diagnostic = diagnostic.help("a comparison that looks back before the initial state is false there");
    }
    if let Some(&stated) = stated_facts(theory, &clash).find(|&&fact| fact.value() && theory.is_defined(fact)) {
        let name = theory.literal_name(stated);
        diagnostic = diagnostic
            .help(format!("`initially` cannot make the defined fluent `{name}` true; static laws have to derive it"));
    }
    let related = |diagnostic: Diagnostic, &id| diagnostic.related(context.program.head_span(id), "part of the clash");
    diagnostic = others.iter().rev().fold(diagnostic, related);
    let definitions = static_laws(theory).iter().filter(|law| defined.contains(&law.head.fluent()));
    for law in definitions.unique_by(|law| law.source).take(MOST_RELATED) {
        let message = format!("a law for `{}`", theory.literal_name(law.head));
        diagnostic = diagnostic.related(context.program.head_span(law.source), message);
    }
    context.report(diagnostic);
}

/// The laws for defined fluents clash on their own, which takes a negation among them.
fn without_stable_values(context: &mut Context) {
    let theory = context.theory;
    let warned = context.diagnostics.iter().find(|diagnostic| diagnostic.code == Code::NotWellFounded);
    let first = || static_laws(theory).iter().find(|law| theory.is_defined(law.head));
    let span = warned.and_then(|warned| warned.span).or_else(|| Some(context.program.head_span(first()?.source)));
    let message = "there is no initial state: no values of the defined fluents fit their laws";
    context.diagnostics.extend(span.map(|span| Diagnostic::new(Code::InitialInconsistent, span, message)));
}

fn static_laws(theory: &Theory) -> &[StaticLaw<Literal>] {
    if let Dialect::Boolean(boolean) = &theory.dialect { &boolean.laws.statics } else { &[] }
}

/// The initial literals of the `statements`.
fn stated_facts<'a>(theory: &'a Theory, statements: &[StatementId]) -> impl Iterator<Item = &'a Literal> {
    let facts = if let Dialect::Boolean(boolean) = &theory.dialect { &boolean.laws.initially[..] } else { &[] };
    facts.iter().filter(|fact| statements.contains(&fact.source)).map(|fact| &fact.what)
}

/// Those that the `statements` mention.
fn defined_fluents(theory: &Theory, statements: &[StatementId]) -> FxHashSet<FluentId> {
    let laws = static_laws(theory).iter().filter(|law| statements.contains(&law.source));
    let mentioned = stated_facts(theory, statements).chain(laws.flat_map(|law| &law.conditions));
    mentioned.filter(|&&literal| theory.is_defined(literal)).map(|literal| literal.fluent()).collect()
}

/// A fluent that the statements derive both ways, if that takes no reasoning by cases.
fn contradicted(theory: &Theory, statements: &[StatementId]) -> Option<FluentId> {
    let Dialect::Boolean(boolean) = &theory.dialect else { return None };
    let facts = stated_facts(theory, statements).copied();
    let derived = theory.closure_under(boolean, &|source| statements.contains(&source)).derived(facts);
    theory.fluent_ids().find(|&fluent| derived(Literal::new(fluent, true)) && derived(Literal::new(fluent, false)))
}

fn incomplete(context: &mut Context, example: Option<&State>) {
    let theory = context.theory;
    let program = context.program;
    let last_stated = |law| context.stating(law).last().map(|(id, _)| id);
    let Some(last) = last_stated(Law::Initially).or_else(|| last_stated(Law::Goal)) else {
        // A domain with neither is meant to be used with another file.
        return;
    };
    let mut open = theory.open_fluents();
    open.retain(|fluent| {
        let name = theory.terms.signature(theory.fluents[fluent.index()].term).unwrap_or_default().0;
        let may_lack = |law| context.doubt.may_lack(law, name);
        !([Law::Initially, Law::Caused, Law::NonInertial, Law::ByDefault].into_iter().any(may_lack)
            || context.doubt.was_intended(name))
    });
    let declarations = open.iter().copied().into_group_map_by(|fluent| {
        let declared = &theory.fluents[fluent.index()];
        theory.declaration(program, declared.source, declared.term)
    });

    // Each diagnostic carries the one fix that completes all the declarations.
    let is_small = open.len() <= MOST_COMPLETED && open.len() * declarations.len() <= MOST_FACTS_IN_ALL_FIXES;
    let completion =
        example.filter(|_| is_small && !open.is_empty() && !context.has_cut(Law::Initially)).map(|state| {
            if theory.can_start_without(&open) {
                return (MAKE_THE_REST_FALSE, context.insert_after(last, denials(context, last, &open)));
            }
            let facts = open.iter().map(|&fluent| initial_fact(theory, fluent, state[fluent.index()]));
            ("Complete the initial state", context.insert_after(last, facts))
        });
    for (span, fluents) in declarations {
        let names = some_of(fluents.iter().map(|&fluent| theory.fluent_name(fluent)));
        let diagnostic =
            Diagnostic::new(Code::InitialIncomplete, span, format!("the initial state leaves {names} open"))
                .label("so a plan may start from whatever values suit it");
        context.report(match &completion {
            Some((title, edit)) => diagnostic.fix_in(program.span(last).file, *title, [edit.clone()]),
            None => diagnostic,
        });
    }
}

/// The initial facts that these `fluents` are false, in the style of the statement that they will follow.
fn denials(context: &Context, after: StatementId, fluents: &[FluentId]) -> Vec<String> {
    let (file, statement) = context.program.statement(after);
    let spelling = context.theory.spelling_in(context.program).spaced();
    let literals = fluents.iter().map(|&fluent| spelling.literal(Literal::new(fluent, false)));
    if !matches!(statement.kind, StatementKind::Clause { is_keyword_law: true, .. }) {
        return literals.map(|literal| format!("initially({literal}).")).collect();
    }
    let line_break = format!("{}    ", context.program.file(file).source.line_end());
    vec![format!("initially {}.", wrapped(literals, ",", &line_break))]
}

fn initial_fact(theory: &Theory, fluent: FluentId, value: i64) -> String {
    match theory.dialect {
        Dialect::Boolean(_) => format!("initially({}).", theory.literal_name(Literal::new(fluent, value == 1))),
        Dialect::MultiValued(_) => {
            format!("initially({} eq {value}).", theory.terms.spaced(theory.fluents[fluent.index()].term))
        }
    }
}

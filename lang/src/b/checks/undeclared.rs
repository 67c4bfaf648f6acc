//! `undeclared-fluent` and `undeclared-action`

use indexmap::IndexSet;
use itertools::Itertools;

use super::Context;
use crate::b::flaws::{Finding, Flaw};
use crate::b::locate::may_give;
use crate::b::vocabulary::Law;
use crate::diagnostic::{Code, Diagnostic};
use crate::language::Language;
use crate::program::StatementId;
use crate::prolog::{self, Term, quoted};
use crate::syntax;
use crate::wording::{grouped, nearest};

/// The declared fluents, or the declared actions.
struct Declared<'a> {
    law: Law,
    terms: Vec<Term>,
    signatures: IndexSet<(&'a str, usize)>,
    last: Option<StatementId>,
}

pub fn check(context: &mut Context) {
    let theory = context.theory;
    let declared = |law, all: Vec<(Term, StatementId)>| Declared {
        law,
        signatures: all.iter().filter_map(|&(term, _)| theory.terms.signature(term)).dedup().collect(),
        last: all.iter().map(|&(_, source)| source).max(),
        terms: all.into_iter().map(|(term, _)| term).collect(),
    };
    let fluents = declared(Law::Fluent, theory.fluents.iter().map(|fluent| (fluent.term, fluent.source)).collect());
    let actions = declared(Law::Action, theory.actions.iter().map(|action| (action.term, action.source)).collect());
    for finding in context.grounding.findings.iter() {
        let diagnostic = match finding.flaw {
            Flaw::UndeclaredFluent => describe(context, finding, &fluents),
            Flaw::UndeclaredAction => describe(context, finding, &actions),
            _ => None,
        };
        context.diagnostics.extend(diagnostic);
    }
}

/// For what is more likely meant as a part of the language than as a fluent.
fn misused(name: &str, arity: usize) -> Option<&'static str> {
    Some(match (name, arity) {
        (";", 2) => "conditions have no disjunction; write one law for each case",
        ("false", 0) => "to rule a state out, have a static law deny one of its own conditions",
        ("min" | "max", 2) => "a constraint has no `min` or `max`; write one law for each case",
        _ => return None,
    })
}

fn describe(context: &mut Context, finding: &Finding, declared: &Declared) -> Option<Diagnostic> {
    let terms = &context.theory.terms;
    let (name, arity) = terms.signature(finding.culprit)?;
    if context.doubt.may_lack(declared.law, name) {
        return None;
    }
    let (code, noun, article) = match declared.law {
        Law::Fluent => (Code::UndeclaredFluent, "fluent", "a"),
        _ => (Code::UndeclaredAction, "action", "an"),
    };
    let is_known = declared.signatures.contains(&(name, arity));
    let (statement, written) = where_written(context, finding, is_known)?;
    let file = context.program.span(statement).file;
    let message = match (is_known, arity) {
        (true, _) => format!("`{}` is not a declared {noun}", terms.brief(finding.culprit)),
        (false, 0) => format!("`{name}` is not {article} {noun}"),
        (false, _) => format!("`{name}/{arity}` is not {article} {noun}"),
    };
    let mut diagnostic =
        Diagnostic::new(code, written.range.in_file(file), message).label(consequence(context, finding));
    let same_arity = declared.signatures.iter().filter(|signature| signature.1 == arity);
    if written.as_variable().is_some() {
        return Some(diagnostic);
    } else if let Some(help) = misused(name, arity).filter(|_| !is_known && declared.law == Law::Fluent) {
        return Some(diagnostic.help(help));
    } else if is_known {
        if let Some((argument, meant)) = misspelt_argument(context, written, declared) {
            context.doubt.note_intended(name);
            diagnostic = diagnostic.suggesting(meant, &quoted(meant), [argument.range]);
        }
    } else if let Some((_, other)) = declared.signatures.iter().find(|signature| signature.0 == name) {
        context.doubt.note_intended(name);
        return Some(diagnostic.help(format!("there is `{name}/{other}`, with another number of arguments")));
    } else if let Some(&(meant, _)) = nearest(name, same_arity, |signature| signature.0) {
        context.doubt.note_intended(meant);
        let shown = if arity == 0 { meant.to_owned() } else { format!("{meant}/{arity}") };
        diagnostic = diagnostic.suggesting(&shown, &quoted(meant), [written.name_range()]);
    }
    Some(match declaration(context, statement, written, noun) {
        Some(text) => {
            let after = declared.last.filter(|&last| context.program.span(last).file == file).unwrap_or(statement);
            diagnostic.fix(
                format!("Declare `{}` as {article} {noun}", context.program.text(written.range.in_file(file))),
                [context.insert_after(after, [text])],
            )
        }
        None => diagnostic,
    })
}

/// Where the name stands. If it reaches the law through a variable, that may be in a helper.
fn where_written<'a>(
    context: &Context<'a>,
    finding: &Finding,
    is_known: bool,
) -> Option<(StatementId, &'a syntax::Term)> {
    let (program, terms) = (context.program, &context.theory.terms);
    let in_law = program.statement(finding.statement).1.terms().filter(|term| term.range == finding.range).last()?;
    if in_law.as_variable().is_none() {
        return Some((finding.statement, in_law));
    }
    let in_helper = context.predicates.used_by(finding.statement).into_iter().find_map(|id| {
        let statement = program.statement(id).1;
        let goals = statement
            .head()
            .into_iter()
            .chain(statement.body().into_iter().flat_map(prolog::calls).map(|call| call.term));
        let goals: Vec<_> = goals.map(|goal| goal.range).collect();
        // A pattern with variables may be right for other values, unless its very name is unknown.
        let is_sure = |term: &syntax::Term| !is_known || term.descendants().all(|part| part.as_variable().is_none());
        let gives = |term: &&syntax::Term| term.as_apply().is_some() && may_give(terms, term, finding.culprit);
        statement
            .terms()
            .filter(gives)
            .find(|term| !goals.contains(&term.range) && is_sure(term))
            .map(|term| (id, term))
    });
    Some(in_helper.unwrap_or((finding.statement, in_law)))
}

fn consequence(context: &Context, finding: &Finding) -> String {
    let all = context.grounding.instances.get(&finding.statement).copied().unwrap_or_default();
    match Law::stated_by(context.program.statement(finding.statement).1, context.program.language) {
        _ if all.total == 0 => "so this law has no instances".into(),
        Some(Law::Goal) if context.program.language != Language::Bmv => {
            "so this part of the goal can never hold".into()
        }
        Some(Law::Query) if finding.flaw == Flaw::UndeclaredAction => "so the actions cannot be done".into(),
        _ if all.dropped < finding.instances => "so what is said of it is false, or is dropped".into(),
        _ if all.total == 1 => "so this law has no effect".into(),
        _ if all.total == finding.instances => format!("so these {} laws have no effect", grouped(all.total)),
        _ if finding.instances == 1 => format!("so 1 of these {} laws has no effect", grouped(all.total)),
        _ => format!("so {} of these {} laws have no effect", grouped(finding.instances), grouped(all.total)),
    }
}

/// A written argument that no declared instance has at its position, with the nearest that one has.
fn misspelt_argument<'a, 'w>(
    context: &Context<'a>,
    written: &'w syntax::Term,
    declared: &Declared,
) -> Option<(&'w syntax::Term, &'a str)> {
    let terms = &context.theory.terms;
    written.children().enumerate().find_map(|(position, argument)| {
        let (name, 0) = argument.signature()? else { return None };
        let instances = declared.terms.iter().filter(|&&term| terms.signature(term) == written.signature());
        let values = instances.filter_map(|&term| terms.view(terms.view(term)?.1[position]));
        let atoms: IndexSet<_> = values.filter(|(_, arguments)| arguments.is_empty()).map(|(name, _)| name).collect();
        Some((argument, nearest(name, atoms, |atom| atom).filter(|&meant| meant != name)?))
    })
}

/// A declaration of `written`, with the law's own body if that is needed for its variables.
fn declaration(context: &Context, statement: StatementId, written: &syntax::Term, noun: &str) -> Option<String> {
    let (file, statement) = context.program.statement(statement);
    let text = |term: &syntax::Term| context.program.text(term.range.in_file(file));
    let domain = if noun == "fluent" && context.program.language == Language::Bmv { ", 0, 1" } else { "" };
    let head = format!("{noun}({}{domain})", text(written));
    if written.descendants().all(|term| term.as_variable().is_none()) {
        return Some(format!("{head}."));
    }
    let body = statement.body().filter(|body| prolog::calls(body).all(|call| call.name != noun))?;
    Some(format!("{head} :- {}.", text(body)))
}

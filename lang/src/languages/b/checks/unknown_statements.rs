//! `unknown-statement`

use itertools::Itertools;

use super::near_statements::{self, NearStatement};
use crate::base::diagnostic::{Code, Diagnostic, Severity};
use crate::base::language::Language;
use crate::base::source::TextEdit;
use crate::languages::b::vocabulary::{Law, LawPredicate};
use crate::languages::clauses::{Predicates, Signature};
use crate::syntax::{Program, Term, TermKind};

pub fn check(predicates: &Predicates, diagnostics: &mut Vec<Diagnostic>) {
    let program = predicates.program;
    diagnostics.extend(called_preference(predicates));
    for ((name, arity), near) in near_statements::all(predicates) {
        // A fix edits one file, so each file has a diagnostic of its own.
        let clauses = predicates.clauses[&(name, arity)].iter().map(|&id| program.statement(id));
        for (file, heads) in clauses.filter_map(|(file, clause)| Some((file, clause.head()?))).into_group_map() {
            let message =
                format!("`{name}/{arity}` is no statement of {}, and nothing calls it", program.language.title());
            let diagnostic = Diagnostic::new(Code::UnknownStatement, heads[0].name_range().in_file(file), message)
                .label("so it has no effect");
            diagnostics.push(match near {
                NearStatement::Law(meant) => advise(program, diagnostic, (name, arity), meant, &heads),
                NearStatement::Foreign(advice) => diagnostic.help(advice),
                NearStatement::SignedKeyword => match near_statements::signed_keyword(heads[0], program.language) {
                    Some((cause, help)) => Diagnostic { message: cause.to_owned(), ..diagnostic }.help(help),
                    None => diagnostic,
                },
                NearStatement::ShapedLikeALaw => {
                    let laws = LawPredicate::all(program.language).map(|law| format!("`{}`", law.name)).dedup();
                    diagnostic.help(format!("the statements are {}", { laws }.join(", ")))
                }
            });
        }
    }
}

fn advise(
    program: &Program,
    diagnostic: Diagnostic,
    (name, arity): Signature,
    meant: &LawPredicate,
    heads: &[&Term],
) -> Diagnostic {
    let Some(in_dialect) =
        LawPredicate::all(program.language).find(|law| law.name == meant.name && law.law == meant.law)
    else {
        let shown = if meant.signature() == (name, arity) { "it".to_owned() } else { format!("`{}`", meant.pattern()) };
        return diagnostic.help(format!("only {} has {shown}", meant.dialects[0].title()));
    };
    if LawPredicate::find((meant.name, arity), program.language).is_some() {
        return diagnostic.suggesting(meant.name, meant.name, heads.iter().map(|head| head.name_range()));
    }
    let diagnostic = if (name, arity, in_dialect.law) == (meant.name, 1, Law::Impossible) {
        let message = "with brackets, `impossible` needs a list of conditions after the action".to_owned();
        Diagnostic { message, ..diagnostic }
            .label("so this is a Prolog fact, and forbids nothing")
            .help("write `impossible Action` without brackets, or `impossible(Action, [])`")
    } else {
        diagnostic.help(format!("write `{}`", in_dialect.pattern()))
    };
    let edits: Option<Vec<_>> = heads.iter().map(|head| empty_conditions(in_dialect.law, head)).collect();
    match edits.filter(|_| name == meant.name) {
        Some(edits) => diagnostic.fix("Add an empty list of conditions", edits),
        None => diagnostic,
    }
}

/// Adds the conditions to a head that lacks only those.
fn empty_conditions(law: Law, head: &Term) -> Option<TextEdit> {
    let (_, arguments) = head.as_apply()?;
    if arguments.is_empty() || arguments.iter().any(|argument| matches!(argument.kind, TermKind::List { .. })) {
        return None;
    }
    let inside_start = head.name_range().end + 1;
    let inside_end = head.range.end - 1;
    match (law, arguments.len()) {
        (Law::Causes | Law::Rule | Law::Default, 2) | (Law::Executable | Law::Impossible, 1) => {
            Some(TextEdit::insert(inside_end, ", []"))
        }
        (Law::Caused, 1) => Some(TextEdit::insert(inside_start, "[], ")),
        _ => None,
    }
}

/// A `prefer/2` that a body calls is the user's own helper, which may surprise where it ranks actions.
fn called_preference(predicates: &Predicates) -> Option<Diagnostic> {
    let program = predicates.program;
    let prefer = ("prefer", 2);
    if program.language != Language::B || program.files.iter().any(|file| Language::declaration(&file.source).is_some())
    {
        return None;
    }
    let first = predicates.clauses.get(&prefer)?[0];
    let (caller, call) = predicates.callers.get(&prefer)?[0];
    let arguments = |clause| program.statement(clause).1.head().into_iter().flat_map(Term::children);
    let actions = predicates.clauses.get(&("action", 1))?.iter().flat_map(|&clause| arguments(clause));
    let actions: Vec<_> = actions.filter_map(Term::signature).collect();
    let ranks_actions =
        arguments(first).all(|ranked| ranked.signature().is_some_and(|signature| actions.contains(&signature)));
    ranks_actions.then(|| {
        Diagnostic::new(
            Code::UnknownStatement,
            program.head_span(first),
            "`prefer/2` is read as a helper, and ranks no plans",
        )
        .severity(Severity::Information)
        .related(call.term.range.in_file(program.span(caller).file), "since it is called here")
        .help("start the file with `% language: defaults` for a preference, or with `% language: b` for a helper")
    })
}

//! `unknown-statement`

use crate::b::vocabulary::{LAW_PREDICATES, LawPredicate};
use crate::clauses::{Predicates, Signature};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::language::Language;
use crate::syntax::Term;

/// The predicates that nothing calls and that look like a kind of law, with that kind.
pub fn misnamed<'a>(predicates: &Predicates<'a>) -> impl Iterator<Item = (Signature<'a>, &'static LawPredicate)> {
    let is_unread = |signature: &Signature<'a>| {
        LawPredicate::find(*signature, predicates.program.language).is_none()
            && !predicates.callers.contains_key(signature)
    };
    predicates.clauses.keys().copied().filter(is_unread).filter_map(|(name, arity)| {
        let own = || LawPredicate::all(predicates.program.language);
        let distance = |law: &LawPredicate| strsim::osa_distance(law.name, name);
        let same_signature = LAW_PREDICATES
            .iter()
            .find(|law| law.signature() == (name, arity) && law.dialects != [Language::Prioritized]);
        let misspelt = || own().find(|law| law.parameters.len() == arity && distance(law) <= 1 + law.name.len() / 8);
        Some(((name, arity), same_signature.or_else(|| own().find(|law| law.name == name)).or_else(misspelt)?))
    })
}

pub fn check(predicates: &Predicates, diagnostics: &mut Vec<Diagnostic>) {
    let program = predicates.program;
    diagnostics.extend(called_preference(predicates));
    for ((name, arity), meant) in misnamed(predicates) {
        let clauses = &predicates.clauses[&(name, arity)];
        let (file, statement) = program.statement(clauses[0]);
        let range = statement.head().map_or(statement.range, |head| head.name_range());
        let message = format!("`{name}/{arity}` is no statement of {}, and nothing calls it", program.language.title());
        let diagnostic =
            Diagnostic::new(Code::UnknownStatement, range.in_file(file), message).label("so it has no effect");
        diagnostics.push(match meant.dialects.first() {
            Some(other) if !meant.dialects.contains(&program.language) && name != "fluent" => {
                diagnostic.help(format!("only {} has it", other.title()))
            }
            _ if meant.name == name => {
                let own = LawPredicate::all(program.language).find(|law| law.name == name).unwrap_or(meant);
                diagnostic.help(format!("write `{}`", own.pattern()))
            }
            _ => {
                let heads = clauses.iter().map(|&id| program.statement(id)).filter(|&(other, _)| other == file);
                diagnostic.suggesting(
                    meant.name,
                    meant.name,
                    heads.filter_map(|(_, clause)| Some(clause.head()?.name_range())),
                )
            }
        });
    }
}

/// A `prefer/2` that a body calls is the user's own helper, which may surprise where it ranks actions.
fn called_preference(predicates: &Predicates) -> Option<Diagnostic> {
    let (program, prefer) = (predicates.program, ("prefer", 2));
    if program.language != Language::B || program.files.iter().any(|file| Language::declaration(&file.source).is_some())
    {
        return None;
    }
    let (first, (caller, call)) = (predicates.clauses.get(&prefer)?[0], predicates.callers.get(&prefer)?[0]);
    let arguments = |clause| program.statement(clause).1.head().into_iter().flat_map(Term::children);
    let actions = predicates.clauses.get(&("action", 1))?.iter().flat_map(|&clause| arguments(clause));
    let actions: Vec<_> = actions.filter_map(Term::signature).collect();
    let ranks_actions = arguments(first).all(|one| one.signature().is_some_and(|own| actions.contains(&own)));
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

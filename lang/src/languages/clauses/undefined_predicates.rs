//! `undefined-predicate`

use itertools::Itertools;

use super::{Predicates, Signature};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::Span;
use crate::base::wording::nearest;
use crate::prolog::{self, Fault, UndefinedCall, quoted};

pub fn check(predicates: &Predicates, diagnostics: &mut Vec<Diagnostic>) {
    let program = predicates.program;
    if program.lacks_text() {
        return;
    }
    // A fix edits one file, so each file has a diagnostic of its own.
    let file_of = |&(id, _): &(_, _)| program.span(id).file;
    let undefined = predicates.callers.iter().filter(|&(&called, _)| predicates.is_undefined(called));
    let by_file = undefined.flat_map(|(&called, calls)| {
        calls.iter().into_group_map_by(|call| file_of(call)).into_values().map(move |calls| (called, calls))
    });
    for ((name, arity), calls) in by_file {
        if predicates.broken.contains_key(name) {
            continue;
        }
        let mut places = calls.iter().map(|(id, call)| call.term.name_range().in_file(program.span(*id).file));
        let Some(first) = places.next() else { continue };
        if prolog::is_lacking(name, arity) {
            let message = Fault::Lacking(format!("{name}/{arity}")).to_string();
            let warning = |place| Diagnostic::new(Code::UndefinedPredicate, place, &message);
            diagnostics.extend(
                [first]
                    .into_iter()
                    .chain(places)
                    .map(|place| warning(place).label("so it is an error to run this goal")),
            );
            continue;
        }
        let mut diagnostic = not_defined(first, (name, arity)).label("so this goal always fails");
        let mut renamed = vec![first.range];
        for place in places {
            diagnostic = diagnostic.related(place, "called here too");
            renamed.push(place.range);
        }
        // A predicate whose only clause called itself in place of the missing one would never end.
        let is_caller =
            |known: &Signature| predicates.clauses.get(known).is_some_and(|clauses| *clauses == [calls[0].0]);
        let provided: Vec<Signature> = prolog::provided_predicates().collect();
        let known = || predicates.clauses.keys().chain(&predicates.vocabulary).chain(&provided).copied();
        if let Some((_, known_arity)) = known().find(|&(known_name, _)| known_name == name) {
            diagnostic = diagnostic.help(format!("there is `{name}/{known_arity}`, with another number of arguments"));
        } else if let Some((meant, _)) =
            nearest(name, known().filter(|known| known.1 == arity && !is_caller(known)), |known| known.0)
        {
            diagnostic = diagnostic.suggesting(&format!("{meant}/{arity}"), &quoted(meant), renamed);
        }
        diagnostics.push(diagnostic);
    }
}

/// For the `calls` that an evaluation made of goals that are not written as such, as in `G =.. [p, X], call(G)`.
pub fn undefined_in_built_goals(predicates: &Predicates, calls: &[UndefinedCall]) -> Vec<Diagnostic> {
    let diagnostic = |call: &UndefinedCall| {
        let signature = (&*call.name, call.arity);
        let is_reported = predicates.program.lacks_text()
            || predicates.callers.contains_key(&signature)
            || predicates.broken.contains_key(signature.0);
        let goal = call.goal.filter(|_| !is_reported && !predicates.vocabulary.contains(&signature))?;
        Some(not_defined(goal, signature).label("so its call from this goal fails"))
    };
    calls.iter().filter_map(diagnostic).collect()
}

fn not_defined(place: Span, (name, arity): Signature) -> Diagnostic {
    Diagnostic::new(Code::UndefinedPredicate, place, format!("`{name}/{arity}` is not defined"))
}

/// Where a call of a lacking predicate was run, its error says all that the warning would.
pub fn drop_warnings_of_errors(diagnostics: &mut Vec<Diagnostic>) {
    let errors = diagnostics.iter().filter(|diagnostic| diagnostic.code == Code::EvaluationError);
    let messages: Vec<_> = errors.map(|error| error.message.clone()).collect();
    diagnostics
        .retain(|diagnostic| diagnostic.code != Code::UndefinedPredicate || !messages.contains(&diagnostic.message));
}

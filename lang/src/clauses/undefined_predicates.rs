//! `undefined-predicate`

use super::{Predicates, Signature};
use crate::diagnostic::{Code, Diagnostic};
use crate::prolog::{self, quoted};
use crate::wording::nearest;

pub fn check(predicates: &Predicates, diagnostics: &mut Vec<Diagnostic>) {
    let program = predicates.program;
    if program.lacks_text() {
        return;
    }
    for (&(name, arity), calls) in &predicates.callers {
        if !predicates.is_undefined((name, arity)) || predicates.broken.contains_key(name) {
            continue;
        }
        let mut places = calls.iter().map(|(id, call)| call.term.name_range().in_file(program.span(*id).file));
        let Some(first) = places.next() else { continue };
        let mut diagnostic =
            Diagnostic::new(Code::UndefinedPredicate, first, format!("`{name}/{arity}` is not defined"))
                .label("so this goal always fails");
        let mut renamed = vec![first.range];
        for place in places {
            diagnostic = diagnostic.related(place, "called here too");
            renamed.extend((place.file == first.file).then_some(place.range));
        }
        let provided: Vec<Signature> = prolog::provided_predicates().collect();
        let known = || predicates.clauses.keys().chain(&predicates.vocabulary).chain(&provided).copied();
        if let Some((_, other)) = known().find(|&(other, _)| other == name) {
            diagnostic = diagnostic.help(format!("there is `{name}/{other}`, with another number of arguments"));
        } else if let Some((meant, _)) = nearest(name, known().filter(|&(_, other)| other == arity), |known| known.0) {
            diagnostic = diagnostic.suggesting(&format!("{meant}/{arity}"), &quoted(meant), renamed);
        }
        diagnostics.push(diagnostic);
    }
}

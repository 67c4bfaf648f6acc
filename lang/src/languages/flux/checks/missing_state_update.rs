//! `missing-state-update`

use itertools::Itertools;

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::wording::nearest;
use crate::languages::flux::names::{Names, actions};
use crate::prolog::quoted;

pub fn check(names: &Names, diagnostics: &mut Vec<Diagnostic>) {
    let program = names.program;
    let updated = actions(program, &["state_update", "complex_action"]).map(|(_, action)| action.signature());
    // An axiom with a variable for its action may be about any.
    let Some(updated) = updated.collect::<Option<Vec<_>>>() else { return };
    if program.lacks_text() || names.predicates.broken.contains_key("state_update") {
        return;
    }
    for (id, action) in actions(program, &["poss"]).unique_by(|(_, action)| action.signature()) {
        let Some((name, arity)) = action.signature().filter(|signature| !updated.contains(signature)) else { continue };
        let message = format!("`{}/{arity}` has `poss` but no `state_update`", quoted(name));
        let diagnostic =
            Diagnostic::new(Code::MissingStateUpdate, action.range.in_file(program.span(id).file), message)
                .label("so it leads to no state");
        diagnostics.push(match nearest(name, &updated, |other| other.0) {
            Some(&(meant, other)) if other == arity => {
                diagnostic.suggesting(meant, &quoted(meant), [action.name_range()])
            }
            Some((meant, other)) => diagnostic.help(format!("there is one for `{meant}/{other}`")),
            None => diagnostic,
        });
    }
}

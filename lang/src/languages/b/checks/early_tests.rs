//! `unbound-variable`, for a test in the body of a keyword law that runs before its variable has a value.

use rustc_hash::FxHashSet;

use crate::base::diagnostic::{Code, Diagnostic, Severity};
use crate::languages::b::keywords::{named_parts, ranging_head};
use crate::syntax::{Program, Term};

pub fn check(program: &Program, diagnostics: &mut Vec<Diagnostic>) {
    for (_, file, statement) in program.statements() {
        let Some(((law, head), body)) = ranging_head(statement, program.language).zip(statement.body()) else {
            continue;
        };
        let ranging = named_parts(law, head, program.language).into_iter().flat_map(|(_, part)| part.descendants());
        let mut unbound: FxHashSet<_> = ranging.filter_map(Term::as_variable).filter(|&name| name != "_").collect();
        for goal in body.chain(",") {
            let mut variables = goal.descendants().filter_map(|term| Some((term.as_variable()?, term.range)));
            if !matches!(
                goal.signature(),
                Some(("\\+" | "not", 1) | ("\\=" | "\\==" | "==" | "neq" | "diff" | "@<" | "@>", 2))
            ) {
                for (name, _) in variables {
                    unbound.remove(name);
                }
            } else if let Some((name, range)) = variables.find(|(name, _)| unbound.contains(name)) {
                let message = format!("`{name}` has no value yet in this test");
                diagnostics.push(
                    Diagnostic::new(Code::UnboundVariable, range.in_file(file), message)
                        .severity(Severity::Warning)
                        .label("as it ranges over the declarations only after the body")
                        .help("put a comparison among the conditions, or bind the variable earlier in the body"),
                );
                break;
            }
        }
    }
}

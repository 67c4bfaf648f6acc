//! What the languages whose files are Prolog programs share: includes, the call graph, symbols,
//! completion, and the checks of names.

mod completion;
mod directives;
mod predicates;
mod singletons;
mod symbols;
mod undefined_predicates;
mod vocabulary;

pub use completion::{directive_templates, expectation, library_templates};
pub use directives::{declares_operators, includes, path_of, query};
pub use predicates::{Predicates, Signature, defined_by, words};
pub use symbols::symbols;
pub use undefined_predicates::{drop_warnings_of_errors, undefined_in_built_goals};
pub use vocabulary::{Argument, Vocabulary};

use crate::base::diagnostic::{Code, Diagnostic};
use crate::syntax::Term;

/// These mean something wherever a goal or a condition can stand.
pub const KEYWORDS: &[&str] = &["true", "false", "fail", "not", "call", "is"];

/// `accepts` tells the further goals that a directive may have.
pub fn check(predicates: &Predicates, accepts: fn(&Term) -> bool) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    directives::check(predicates, accepts, &mut diagnostics);
    singletons::check(predicates.program, &mut diagnostics);
    undefined_predicates::check(predicates, &mut diagnostics);
    for (_, file, statement) in predicates.program.statements() {
        let Some(head) = statement.head().filter(|_| defined_by(statement).is_none()) else { continue };
        let (range, message) = match head.signature() {
            Some((",", 2)) => {
                (head.name_range(), "a head cannot have a comma; end each statement with a full stop".into())
            }
            Some(("->" | "<", 2)) if is_arrow(&predicates.program.file(file).text()[head.name_range().start..]) => (
                head.name_range(),
                "a statement has no arrow; write `Head :- Body`, or in a law `Head if Conditions`".into(),
            ),
            Some((name, arity)) => {
                (head.name_range(), format!("`{name}/{arity}` is built in, so a statement cannot define it"))
            }
            None => (head.range, "a statement must start with a name in lower case".into()),
        };
        diagnostics.push(Diagnostic::new(Code::IllFormedLaw, range.in_file(file), message));
    }
    diagnostics
}

fn is_arrow(text: &str) -> bool {
    text.starts_with("->") || text.starts_with("<-")
}

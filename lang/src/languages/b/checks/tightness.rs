//! `not-tight`

use super::Context;
use crate::base::cycles::cycles;
use crate::base::diagnostic::Code;
use crate::theories::transitions::Dialect;

pub fn check(context: &mut Context) {
    let Dialect::Boolean(theory) = &context.theory.dialect else { return };
    let edges = theory
        .laws
        .statics
        .iter()
        // A recursive definition is what defined fluents are for.
        .filter(|law| !context.theory.is_defined(law.head))
        .flat_map(|law| law.conditions.iter().map(|&condition| (condition, law.head, law.source)));
    for cycle in cycles(edges) {
        let message = format!(
            "the static laws form a cycle: {}",
            cycle.written("→", |&literal| context.theory.literal_name(literal))
        );
        let diagnostic = context.on_cycle(Code::NotTight, &cycle, message);
        context.report(
            diagnostic
                .help("a cycle never supports itself, so its literals hold only when something outside it causes one"),
        );
    }
}

//! `static-law-on-default`

use itertools::Itertools;

use super::Context;
use crate::base::diagnostic::{Code, Diagnostic};
use crate::languages::b::vocabulary::Law;
use crate::theories::transitions::Dialect;

pub fn check(context: &mut Context) {
    let theory = context.theory;
    let program = context.program;
    let Dialect::Boolean(boolean) = &theory.dialect else { return };
    let offending = boolean.laws.statics.iter().filter_map(|law| {
        let default = theory.fluents[law.head.fluent().index()].default?;
        (Law::stated_by(program.statement(default.source).1, program.language) == Some(Law::ByDefault))
            .then_some((law, default.source))
    });
    for (law, default) in offending.unique_by(|(law, _)| law.source) {
        let message =
            format!("`{}` has a default, so a static law cannot change it", theory.fluent_name(law.head.fluent()));
        let diagnostic = Diagnostic::new(Code::StaticLawOnDefault, program.head_span(law.source), message)
            .related(program.head_span(default), "the default");
        context.report(
            diagnostic.help("for a fluent that is false unless a law derives it, write `non_inertial(F).` instead"),
        );
    }
}

//! A formula in a default theory, which has only literals and would take it for an atom.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::Context;
use crate::base::diagnostic::{Code, Diagnostic, Severity};
use crate::base::source::{Span, StatementId};
use crate::languages::b::connectives::is_logical;
use crate::languages::b::locate::may_give;
use crate::prolog::Term;
use crate::syntax;

pub fn check(context: &mut Context) {
    let terms = &context.theory.terms;
    let theory = &context.grounding.default_theory;
    let conditionals = || theory.rules.iter().chain(&theory.defaults);
    let facts = theory.facts.iter().map(|fact| (fact.source, fact.what.atom));
    let conclusions =
        facts.chain(conditionals().map(|conditional| (conditional.source, conditional.head.atom))).collect_vec();
    let bodies = conditionals().map(|conditional| (conditional.source, &conditional.body));
    let bodies = bodies.chain(theory.blocks.iter().map(|block| (block.source, &block.what.1)));
    let premises =
        bodies.flat_map(|(source, body)| body.iter().map(move |literal| (source, literal.atom))).collect_vec();

    // A theory that both concludes and asks for `and(G1, G2)` uses it as an ordinary atom.
    let functors = |atoms: &[(StatementId, Term)]| -> FxHashSet<_> {
        atoms.iter().filter_map(|&(_, atom)| terms.signature(atom)).collect()
    };
    let sides = [
        (&premises, functors(&conclusions), "so this is an atom, which nothing concludes"),
        (&conclusions, functors(&premises), "so this is an atom, and nothing follows for its parts"),
    ];
    for (atoms, of_other_side, label) in sides {
        for &(source, atom) in atoms.iter().unique_by(|&&(source, atom)| (source, terms.signature(atom))) {
            let Some((name, arity)) = terms.signature(atom).filter(|functor| !of_other_side.contains(functor)) else {
                continue;
            };
            let (code, help) = match (name, arity) {
                ("not" | "\\+", 1) => (
                    Code::ForeignNegation,
                    "write `-L` for the contrary of L; for an exception, write a preferred default or a `block`",
                ),
                ("true", 0) => (Code::IllFormedLaw, "an empty body is written `[]`"),
                ("and", 2) => {
                    (Code::IllFormedLaw, "put the literals of a body in its list, and conclude one at a time")
                }
                _ if (name, arity) == ("or", 2) || is_logical(name, arity) => {
                    (Code::IllFormedLaw, "write one rule or default for each case")
                }
                _ => continue,
            };
            let message = format!("a default theory has literals only, and no `{name}`");
            let diagnostic = Diagnostic::new(code, place(context, source, atom), message);
            context.report(diagnostic.severity(Severity::Warning).label(label).help(help));
        }
    }
}

fn place(context: &Context, statement: StatementId, atom: Term) -> Span {
    let (file, written) = context.program.statement(statement);
    let gives = |part: &&syntax::Term| part.as_apply().is_some() && may_give(&context.theory.terms, part, atom);
    let part = written.head().into_iter().flat_map(syntax::Term::descendants).find(gives);
    part.map_or(context.program.head_span(statement), |part| part.range.in_file(file))
}

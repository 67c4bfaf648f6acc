//! A condition such as `locked = false` in a keyword law. A comparison there filters the instances by their
//! terms, so it never looks at the state.

use super::Context;
use crate::base::diagnostic::{Code, Diagnostic, Severity};
use crate::base::language::Language;
use crate::base::source::{Span, StatementId, TextEdit};
use crate::base::wording::abridged;
use crate::languages::b::keywords::ranging_head;
use crate::syntax::{Program, Term, TermKind};
use crate::theories::transitions::Theory;

pub struct TruthComparison<'a> {
    pub statement: StatementId,
    span: Span,
    fluent: &'a Term,
    /// The value that the fluent is meant to have.
    value: bool,
}

pub fn check(context: &mut Context) {
    for &TruthComparison { span, fluent, value, .. } in context.truth_comparisons {
        let name = context.program.text(fluent.range.in_file(span.file));
        let literal = if value { name.to_owned() } else { format!("-{name}") };
        let message = format!("this compares the term `{}`, not its value", abridged(name));
        let diagnostic = Diagnostic::new(Code::IllFormedLaw, span, message).severity(Severity::Warning);
        let title = format!("Write `{}`", abridged(&literal));
        context.report(
            diagnostic.label("so it is the same in every state").fix(title, [TextEdit::replace(span.range, literal)]),
        );
    }
}

pub fn find<'a>(program: &'a Program, theory: &Theory) -> Vec<TruthComparison<'a>> {
    if program.language == Language::Bmv {
        return Vec::new();
    }
    let is_fluent = |term: &Term| {
        term.signature().is_some()
            && theory.fluents.iter().any(|fluent| theory.terms.signature(fluent.term) == term.signature())
    };
    let mut found = Vec::new();
    for (statement, file, written) in program.statements() {
        let lists = ranging_head(written, program.language).into_iter().flat_map(|(_, head)| head.children());
        let conditions = lists.filter(|list| matches!(list.kind, TermKind::List { .. })).flat_map(Term::children);
        for condition in conditions.flat_map(|condition| condition.chain("and")) {
            let Some((relation, [left, right])) = condition.as_apply() else { continue };
            let is_equation = match relation {
                "=" | "==" | "eq" => true,
                "\\=" | "\\==" | "neq" => false,
                _ => continue,
            };
            for (fluent, operand) in [(left, right), (right, left)] {
                if let Some(truth) = truth_value(operand).filter(|_| is_fluent(fluent)) {
                    let span = condition.range.in_file(file);
                    found.push(TruthComparison { statement, span, fluent, value: truth == is_equation });
                }
            }
        }
    }
    found
}

fn truth_value(term: &Term) -> Option<bool> {
    match (&term.kind, term.signature()) {
        (TermKind::Integer(1), _) | (_, Some(("true", 0))) => Some(true),
        (TermKind::Integer(0), _) | (_, Some(("false", 0))) => Some(false),
        _ => None,
    }
}

//! `foreign-negation`: a negation that is written as in Prolog or in a paper.

use crate::base::diagnostic::{Code, Diagnostic, Severity};
use crate::base::language::Language;
use crate::base::source::{Span, TextEdit, TextRange};
use crate::languages::b::vocabulary::{Law, is_connective, prefers_keywords, relation};
use crate::syntax::{Program, Term};

/// For `not` or `\+` in a formula. `written` stands at `span`, and is a variable if a helper has the negation.
pub fn foreign(program: &Program, span: Span, written: &Term) -> Diagnostic {
    let in_laws = if prefers_keywords(program.language) { "-F" } else { "neg(F)" };
    let Some((name @ ("not" | "\\+"), [operand])) = written.as_apply() else {
        let message = format!("this has Prolog's negation, where a law has `{in_laws}`");
        return Diagnostic::new(Code::ForeignNegation, span, message).label("and it is read as that");
    };
    let diagnostic =
        Diagnostic::new(Code::ForeignNegation, span, format!("`{name}` is Prolog's negation; a law has `{in_laws}`"));

    // Without brackets, Prolog reads `not p and q` as `not (p and q)`, which few would mean.
    let mut negated = operand;
    let mut replaced = written.range;
    let is_bare = |term: &Term| {
        let between = TextRange::new(written.name_range().end, term.range.start);
        !program.text(between.in_file(span.file)).contains('(')
    };
    while let Some(("and" | "or", [left, _])) = negated.as_apply()
        && is_bare(left)
    {
        (negated, replaced.end) = (left, left.range.end);
    }
    let diagnostic = match (negated.signature(), replaced == written.range) {
        (Some(("and" | "or", 2)), _) if is_bare(negated) => {
            return diagnostic.severity(Severity::Error).label("and here it would negate all of this");
        }
        (_, true) => diagnostic.label("and it is read as that"),
        (_, false) => diagnostic.severity(Severity::Error).label("and here it would negate all of this"),
    };

    let text = program.text(negated.range.in_file(span.file));
    let is_set_off = program.file(span.file).text()[..span.range.start].ends_with([' ', '\t', '\n', '(', '[', ',']);
    let respelt = match negated.signature() {
        Some((",", 2)) => format!("{}(({text}))", if is_set_off { program.language.negation().sign() } else { "neg" }),
        Some((name, arity)) if prefers_keywords(program.language) && is_set_off && !is_connective(name, arity) => {
            format!("-{text}")
        }
        _ if is_set_off => program.language.negation().of(text),
        _ => format!("neg({text})"),
    };
    let title = format!("Write `{}`", crate::base::wording::abridged(&respelt));
    diagnostic.fix(title, [TextEdit::replace(replaced, respelt)])
}

/// In B^MV, `¬level eq 1` would be read as `(-level) eq 1`.
pub fn check_signs(program: &Program, diagnostics: &mut Vec<Diagnostic>) {
    if program.language != Language::Bmv {
        return;
    }
    for (id, file, statement) in program.statements() {
        if !program.text(program.head_span(id)).contains('¬') || Law::stated_by(statement, program.language).is_none()
        {
            continue;
        }
        let is_comparison =
            |term: &&Term| term.signature().is_some_and(|(name, arity)| arity == 2 && relation(name).is_some());
        for comparison in statement.head().into_iter().flat_map(Term::descendants).filter(is_comparison) {
            let span = comparison.range.in_file(file);
            let Some(rest) = program.text(span).strip_prefix('¬') else { continue };
            let respelt = format!("neg({})", rest.trim_start());
            diagnostics.push(
                Diagnostic::new(Code::ForeignNegation, span, "`¬` would be a minus sign on the left side here")
                    .severity(Severity::Error)
                    .help("to negate the comparison, write `neg(...)` or `¬(...)` around it")
                    .fix("Negate the comparison", [TextEdit::replace(span.range, respelt)]),
            );
        }
    }
}

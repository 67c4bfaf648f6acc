//! `foreign-law`: a law of AL in another dialect, or one of B in AL. To pass over it would give plans that it forbids.

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::language::Language;
use crate::languages::b::dialect::has_keyword_of_al;
use crate::languages::clauses::Predicates;
use crate::syntax::{Statement, StatementKind};

pub fn check(predicates: &Predicates, diagnostics: &mut Vec<Diagnostic>) {
    let program = predicates.program;
    for (_, file, statement) in program.statements() {
        let Some((help, head)) = advice(predicates, statement).zip(statement.head()) else { continue };
        let keyword = head.name_range().in_file(file);
        let message = format!("{} has no `{}`", program.language.title(), program.text(keyword));
        diagnostics.push(Diagnostic::new(Code::ForeignLaw, keyword, message).help(help));
    }
}

/// What to write instead, if the statement is such a law.
pub fn advice(predicates: &Predicates, statement: &Statement) -> Option<&'static str> {
    let StatementKind::Clause { head, is_keyword_law, .. } = &statement.kind else { return None };
    let signature = head.signature()?;
    let language = predicates.program.language;
    if language != Language::Al {
        return has_keyword_of_al(statement).then_some(match (signature.0, language) {
            (_, Language::Prioritized) => "only AL has it, and a default theory has no actions",
            ("impossible", _) => {
                "only AL has it; say when the action can be done, with `Action executable_if Conditions`"
            }
            (_, Language::Bmv) => "only AL has it; derive the fluent by a static law with `:=`",
            _ => "only AL has it; declare the fluent, and add `non_inertial(Fluent).`",
        });
    }
    let help = match signature {
        ("executable", 2) => {
            "in AL an action can be done unless a law forbids it; write `impossible Action if Conditions` \
             for each case in which it cannot"
        }
        ("by_default" | "non_inertial", 1) => {
            "a fluent of AL is inertial, or else declared by `defined Fluent` and false unless static laws derive it"
        }
        _ => return None,
    };
    // A predicate that a body calls is the user's own helper.
    (*is_keyword_law || !predicates.callers.contains_key(&signature)).then_some(help)
}

//! `ill-formed-law`, for a law whose conditions have changed places with another argument.

use itertools::Itertools;

use crate::base::diagnostic::{Code, Diagnostic, Severity};
use crate::base::language::Language;
use crate::base::source::{TextEdit, TextRange};
use crate::languages::b::vocabulary::{Law, LawPredicate};
use crate::syntax::{Program, Statement, StatementKind, Term, TermKind};

pub struct Swap<'a> {
    law: &'static LawPredicate,
    /// What stands in the place of the conditions.
    intruder: &'a Term,
    conditions: &'a Term,
}

impl<'a> Swap<'a> {
    /// The conditions are no list, and exactly one other argument is.
    pub fn find(statement: &'a Statement, language: Language) -> Option<Self> {
        let StatementKind::Clause { head, is_keyword_law: false, .. } = &statement.kind else { return None };
        let law = LawPredicate::find(head.signature()?, language)?;
        let (_, arguments) = head.as_apply()?;
        let place = law.parameters.iter().position(|&(name, _)| matches!(name, "Conditions" | "Body"))?;
        let intruder = &arguments[place];
        intruder.as_apply()?;
        let list_length = |term: &Term| match &term.kind {
            TermKind::List { items, .. } => Some(items.len()),
            _ => None,
        };
        let conditions = arguments.iter().filter(|argument| list_length(argument).is_some()).exactly_one().ok()?;
        // B^MV takes a list of effects and a lone condition.
        let may_be_effects = language == Language::Bmv && law.law == Law::Causes && list_length(conditions) > Some(1);
        (!may_be_effects).then_some(Self { law, intruder, conditions })
    }
}

pub fn check(program: &Program, diagnostics: &mut Vec<Diagnostic>) {
    for (_, file, statement) in program.statements() {
        let Some(Swap { law, intruder, conditions }) = Swap::find(statement, program.language) else { continue };
        let message = format!("the conditions are in the wrong place: the order is `{}`", law.pattern());
        let mut diagnostic = Diagnostic::new(Code::IllFormedLaw, conditions.range.in_file(file), message);
        let text = |range: TextRange| program.text(range.in_file(file));
        if program.language == Language::Bmv && law.law != Law::Executable {
            let label =
                format!("so `{}` is read as the condition", crate::base::wording::abridged(text(intruder.range)));
            diagnostic = diagnostic.severity(Severity::Warning).label(label);
        }
        // The brackets of `(p, q)` are no part of its range.
        let moved = match intruder.signature() {
            Some((",", 2)) => format!("({})", text(intruder.range)),
            _ => text(intruder.range).to_owned(),
        };
        let edits =
            [TextEdit::replace(intruder.range, text(conditions.range)), TextEdit::replace(conditions.range, moved)];
        diagnostics.push(diagnostic.fix("Swap the arguments", edits));
    }
}

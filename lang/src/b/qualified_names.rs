//! A fluent may be named with a colon, as `lamp:1` is. Prolog reads `-lamp:1` as `(-lamp):1`, and `lamp:1 + 1` as
//! `lamp:(1+1)`. Where a law's head has a literal or an expression, the name is kept together instead.

use std::borrow::Cow;

use super::vocabulary::{LawPredicate, Role, is_connective, joins_formulas};
use crate::language::Language;
use crate::source::TextRange;
use crate::syntax::{Statement, StatementKind, Term, TermKind};

pub fn regrouped(statement: &Statement, language: Language) -> Cow<'_, Statement> {
    let mut statement = Cow::Borrowed(statement);
    let has_colon = |head: &&Term| head.descendants().any(|term| term.signature() == Some((":", 2)));
    let law = statement.head().filter(has_colon).and_then(|head| LawPredicate::find(head.signature()?, language));
    if let Some(law) = law
        && let StatementKind::Clause { head, .. } = &mut statement.to_mut().kind
        && let TermKind::Apply { arguments, .. } = &mut head.kind
    {
        // The literals of a default theory are no fluents.
        let holds_literals = |role| role == Role::Fluents || (language == Language::Prioritized && role == Role::Other);
        for (argument, _) in arguments.iter_mut().zip(law.parameters).filter(|(_, (_, role))| holds_literals(*role)) {
            regroup(argument, language);
        }
    }
    statement
}

fn regroup(term: &mut Term, language: Language) {
    match &mut term.kind {
        TermKind::Apply { name, name_range, arguments } if &**name == ":" && arguments.len() == 2 => {
            let (colon, whole) = (*name_range, term.range);
            let [left, right] = &mut arguments[..] else { return };
            let is_parenthesized = [left.range.start > whole.start, right.range.end < whole.end];
            if !is_parenthesized[0] {
                regroup(left, language);
            }
            if !is_parenthesized[1] {
                regroup(right, language);
            }
            *term = Join { colon, language }.apply(left.clone(), right.clone(), whole);
        }
        TermKind::Apply { name, arguments, .. }
            if is_connective(name, arguments.len()) || joins_formulas(name, arguments.len()) =>
        {
            arguments.iter_mut().for_each(|part| regroup(part, language));
        }
        TermKind::List { items, .. } => items.iter_mut().for_each(|item| regroup(item, language)),
        _ => {}
    }
}

/// Puts a colon between the last operand of one term and the first operand of another.
struct Join {
    colon: TextRange,
    language: Language,
}

impl Join {
    /// `whole` is the text of both, with any parentheses around either.
    fn apply(&self, mut left: Term, mut right: Term, whole: TextRange) -> Term {
        let left_priority = self.priority(&left).filter(|_| left.range.start == whole.start);
        let right_priority =
            self.priority(&right).filter(|_| right.range.end == whole.end && right.children().count() == 2);
        // The loosest operator ends up outermost; of equals the later one, as they associate to the left.
        if right_priority.is_some()
            && right_priority >= left_priority
            && let TermKind::Apply { name_range, arguments, .. } = &mut right.kind
        {
            let end =
                if arguments[0].range.start > right.range.start { name_range.start } else { arguments[0].range.end };
            arguments[0] = self.apply(left, arguments[0].clone(), TextRange::new(whole.start, end));
            return Term { range: whole, ..right };
        }
        if left_priority.is_some()
            && let TermKind::Apply { name_range, arguments, .. } = &mut left.kind
            && let Some(last) = arguments.last_mut()
        {
            let start = if last.range.end < left.range.end { name_range.end } else { last.range.start };
            *last = self.apply(last.clone(), right, TextRange::new(start, whole.end));
            return Term { range: whole, ..left };
        }
        Term {
            range: whole,
            kind: TermKind::Apply { name: ":".into(), name_range: self.colon, arguments: vec![left, right] },
        }
    }

    /// Of an operator that combines fluents in this language.
    fn priority(&self, term: &Term) -> Option<u16> {
        match (term.signature()?, self.language) {
            (("-", 1), _) => Some(200),
            (("+" | "-", 2), Language::Bmv) => Some(500),
            (("@", 2), Language::Bmv) => Some(450),
            (("*" | "/" | "//" | "mod", 2), Language::Bmv) => Some(400),
            (("^", 2), Language::Bmv) => Some(100),
            _ => None,
        }
    }
}

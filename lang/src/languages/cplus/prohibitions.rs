//! `impossible(p & q).` To the grammar that is a constant with its argument, which it is in a program that declares one.

use super::syntax::{PROHIBITIONS, directive};
use crate::base::source::TextRange;
use crate::syntax::{Program, Term, TermKind};

/// Those of the [`PROHIBITIONS`] that a program's declarations use as names.
pub struct DeclaredWords(Vec<&'static str>);

impl DeclaredWords {
    pub fn of(program: &Program) -> Self {
        let directives = program.statements().filter_map(|(.., statement)| directive(statement));
        let items = directives.filter(|(keyword, _)| matches!(*keyword, "constants" | "macros" | "objects"));
        let terms = items.flat_map(|(_, items)| items).flat_map(Term::descendants);
        let word = |term: &Term| {
            PROHIBITIONS.iter().copied().find(|&word| Some(word) == term.signature().map(|found| found.0))
        };
        Self(terms.filter_map(word).collect())
    }

    /// The law as if there were a space after its first word, if that is the keyword of a prohibition.
    pub fn as_prohibition(&self, law: &Term) -> Option<Term> {
        let [first, others @ ..] = law.as_apply()?.1 else { return None };
        let ("", [subject]) = first.as_apply()? else { return None };
        let (keyword, formula) = self.without_keyword(subject)?;
        let named = |arguments, range| {
            let name_range = TextRange::new(law.range.start, law.range.start + keyword.len());
            Term { range, kind: TermKind::Apply { name: keyword.into(), name_range, arguments } }
        };
        Some(named([&[named(vec![formula], first.range)], others].concat(), law.range))
    }

    fn without_keyword<'a>(&self, term: &'a Term) -> Option<(&'a str, Term)> {
        let TermKind::Apply { name, name_range, arguments } = &term.kind else { return None };
        let (first, others) = arguments.split_first()?;
        if PROHIBITIONS.contains(&&**name) && !self.0.contains(&&**name) {
            let join = |left: Term, right: &Term| {
                let range = TextRange::new(left.range.start, right.range.end);
                Term::apply(",", vec![left, right.clone()], range)
            };
            return Some((name, others.iter().fold(first.clone(), join)));
        }
        // Only the left operand of an infix operator starts where its term does.
        let (keyword, first) = self.without_keyword(first).filter(|_| first.range.start == term.range.start)?;
        let arguments = [&[first], others].concat();
        Some((
            keyword,
            Term { kind: TermKind::Apply { name: name.clone(), name_range: *name_range, arguments }, ..*term },
        ))
    }
}

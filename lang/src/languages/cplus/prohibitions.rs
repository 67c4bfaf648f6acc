//! `impossible` and `never` open a law, unless the program declares them as names. The grammar cannot know that, so it
//! goes by whether a bracket follows at once, and is corrected here.

use itertools::Itertools;

use super::syntax::{Causal, PROHIBITIONS, directive};
use crate::base::source::{StatementId, TextRange};
use crate::syntax::{Program, Term, TermKind, parse_clean};

/// Those of the [`PROHIBITIONS`] that a program's declarations use as names.
pub struct DeclaredWords(Vec<&'static str>);

impl DeclaredWords {
    pub fn of(program: &Program) -> Self {
        let directives = program.statements().filter_map(|(.., statement)| directive(statement));
        let declarations =
            directives.filter(|(keyword, _)| matches!(*keyword, "constants" | "macros" | "objects" | "variables"));
        let parts = program.statements().filter_map(|(.., statement)| statement.head()).flat_map(Term::children);
        let abnormalities = parts.filter(|part| part.signature() == Some(("unless", 1)));
        let terms = declarations.flat_map(|(_, items)| items).chain(abnormalities).flat_map(Term::descendants);
        let word = |term: &Term| {
            PROHIBITIONS.iter().copied().find(|&word| Some(word) == term.signature().map(|found| found.0))
        };
        Self(terms.filter_map(word).unique().collect())
    }

    /// The law of a statement, if it is not as the grammar read it.
    pub fn corrected(&self, program: &Program, statement: StatementId) -> Option<Term> {
        let law = program.statement(statement).1.head()?;
        match law.signature() {
            Some((keyword, _)) if self.0.contains(&keyword) => with_name(program, statement, keyword),
            _ => self.as_prohibition(law),
        }
    }

    /// The law as if there were a space after its first word, if that is the keyword of a prohibition.
    fn as_prohibition(&self, law: &Term) -> Option<Term> {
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

/// Reads a statement that starts with `word` again, with a name of the same length in its place that is no keyword.
fn with_name(program: &Program, statement: StatementId, word: &str) -> Option<Term> {
    let span = program.span(statement);
    let text = format!("_{}", program.text(span).strip_prefix(word).map(|_| &program.text(span)[1..])?);
    let mut law = parse_clean(&Causal, &text, span.range.start)?.pop()?.head()?.clone();
    let mut leftmost = &mut law;
    while let TermKind::Apply { name, name_range, arguments } = &mut leftmost.kind {
        if *name_range == TextRange::new(span.range.start, span.range.start + word.len()) && name.starts_with('_') {
            *name = word.into();
            break;
        }
        leftmost = arguments.first_mut()?;
    }
    Some(law)
}

//! A problem names its domain, and no file.

use super::syntax::lexer::{self, Kind};
use super::syntax::starts_define;
use super::syntax::terms::in_lower_case;
use crate::base::source::TextRange;
use crate::languages::{Pairing, Part};
use crate::syntax::ParsedFile;

pub struct ByDomainName;

impl Pairing for ByDomainName {
    fn noun(&self) -> &'static str {
        "domain"
    }

    fn filler_words(&self) -> &'static [&'static str] {
        &["domain", "dom", "d", "problem", "prob", "p", "pfile", "instance", "task"]
    }

    fn part(&self, file: &ParsedFile) -> Part {
        let text = &**file.text();
        let mut domain = None;
        let mut wanted = None;
        let mut has_problem = false;
        // By tokens, so that a forgotten bracket does not part a problem from its domain.
        for statement in &file.statements {
            if starts_define(text, statement.range) {
                domain = domain.or_else(|| name_after(text, statement.range, &["(", "define", "(", "domain"]));
                has_problem |= name_after(text, statement.range, &["(", "define", "(", "problem"]).is_some();
            } else {
                wanted = wanted.or_else(|| name_after(text, statement.range, &["(", ":domain"]));
            }
        }
        let name = |range: TextRange| in_lower_case(range.of(text));
        match (domain, wanted) {
            (Some(domain), None) if !has_problem => Part::Offers(name(domain)),
            (None, Some(range)) => Part::Wants { name: name(range), range },
            _ => Part::Neither,
        }
    }

    fn part_by_start(&self, start: &str) -> Option<Part> {
        /// More than any header has, with an `in-package` before it.
        const MOST_TOKENS: usize = 64;
        let lexemes: Vec<_> = lexer::code(start, TextRange::new(0, start.len())).take(MOST_TOKENS).collect();
        // The last token may have been cut, so a name must have another after it.
        lexemes.windows(4).find_map(|window| {
            let [open, keyword, name, _] = window else { return None };
            let range = name.range;
            let name = in_lower_case(range.of(start));
            match open.kind {
                Kind::Open if keyword.is("domain", start) => Some(Part::Offers(name)),
                Kind::Open if keyword.is(":domain", start) => Some(Part::Wants { name, range }),
                _ => None,
            }
        })
    }
}

/// The name that follows `words`, if `range` starts with these.
fn name_after(text: &str, range: TextRange, words: &[&str]) -> Option<TextRange> {
    let mut lexemes = lexer::code(text, range);
    let has_words = words.iter().all(|word| lexemes.next().is_some_and(|lexeme| lexeme.is(word, text)));
    lexemes.next().filter(|name| has_words && matches!(name.kind, Kind::Name | Kind::Number)).map(|name| name.range)
}

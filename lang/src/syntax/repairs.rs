//! Tries the likely repairs of a broken statement on the grammar. A word that reads as a keyword is named as the cause, and
//! a fix is kept only if the statement can be read after it.

use itertools::Itertools;

use super::{Mistake, Syntax, SyntaxError, Token, TokenKind, parse_clean};
use crate::base::source::{SourceFile, TextEdit, TextRange};
use crate::base::wording::{are_opposites, nearest};

/// Other languages have these between or before terms, so a comma beside one mends nothing.
const FOREIGN_WORDS: &[&str] =
    &["caused", "causes", "executable", "executable_if", "goal", "initially", "neg", "never", "possible"];

/// Each place costs a parse of the statement.
const MOST_PLACES_FOR_A_BRACKET: usize = 40;

pub struct Repairs<'a> {
    pub syntax: &'a dyn Syntax,
    pub source: &'a SourceFile,
    pub tokens: &'a [Token<'a>],
}

impl Repairs<'_> {
    /// `mistake` with a better cause or fix, if there is one. `ends_arguments` tells the tokens that no argument has.
    pub fn improve(
        &self,
        mistake: Option<Mistake>,
        keywords: &[&str],
        ends_arguments: impl Fn(&Token) -> bool,
    ) -> Option<Mistake> {
        let start = mistake.as_ref().map_or(0, |mistake| mistake.error.range.start);
        let place = self.tokens.partition_point(|token| token.range.start < start);
        let suspects = [0, place.saturating_sub(1), place, place + 1].into_iter().dedup();
        // What starts a line after a forgotten full stop is no part of this statement.
        let line_of = |index: usize| self.source.line_of(self.tokens[index].range.start);
        let next_statement = mistake.as_ref().and_then(|mistake| mistake.next_statement);
        let end = next_statement.filter(|&next| next < self.tokens.len() && line_of(next) > line_of(next - 1));
        let suspects = suspects.filter(|&index| end.is_none_or(|end| index < end));
        if let Some(error) = suspects.filter_map(|index| self.misspelt_keyword(index, keywords)).next() {
            return Some(Mistake { error, next_statement: Some(self.tokens.len()), repair: None });
        }
        let mut mistake = mistake?;
        let statement = &self.tokens[..mistake.next_statement.unwrap_or(self.tokens.len())];
        if let Some(word) = self.foreign_word(&mistake, keywords) {
            let error = SyntaxError::new(word.range, format!("`{}` is no keyword of this language", word.text));
            return Some(Mistake { error, next_statement: Some(self.tokens.len()), repair: None });
        }
        let is_unclosed = statement.get(place).is_some_and(|token| token.kind == TokenKind::Open)
            && mistake.error.message.ends_with("is never closed");
        mistake.error.fix = match is_unclosed {
            true => self.closing(statement, place, ends_arguments),
            false => mistake.error.fix.filter(|(_, edit)| self.is_readable(statement, std::slice::from_ref(edit))),
        };
        Some(mistake)
    }

    /// Whether `statement`, which is some of the tokens, can be read after `edits`.
    pub fn is_readable(&self, statement: &[Token], edits: &[TextEdit]) -> bool {
        let (Some(first), Some(last)) = (statement.first(), statement.last()) else { return false };
        let range = TextRange::new(first.range.start, last.range.end);
        edits.iter().all(|edit| range.covers(edit.range))
            && parse_clean(self.syntax, &self.edited(range, edits), range.start).is_some()
    }

    /// The text of `range` after `edits`, which are within it.
    pub fn edited(&self, range: TextRange, edits: &[TextEdit]) -> String {
        let within = |edit: &TextEdit| TextEdit::replace(edit.range.shifted(-(range.start as isize)), &edit.text);
        TextEdit::apply_all(range.of(&self.source.text), &edits.iter().map(within).collect_vec())
    }

    /// The word beside the comma that `mistake` would add, if it is a keyword elsewhere.
    fn foreign_word(&self, mistake: &Mistake, keywords: &[&str]) -> Option<&Token<'_>> {
        let (_, comma) =
            mistake.error.fix.as_ref().filter(|(_, edit)| edit.text == "," && edit.range.start == edit.range.end)?;
        let after = self.tokens.partition_point(|token| token.range.start < comma.range.start);
        let mut beside = self.tokens.get(after.checked_sub(1)?..=after)?.iter();
        beside.find(|word| {
            let is_denial = keywords.iter().any(|keyword| are_opposites(word.text, keyword));
            (is_denial || FOREIGN_WORDS.contains(&word.text)) && !keywords.contains(&word.text)
        })
    }

    fn misspelt_keyword(&self, index: usize, keywords: &[&str]) -> Option<SyntaxError> {
        let word = self.tokens.get(index).filter(|word| matches!(word.kind, TokenKind::Name | TokenKind::Variable))?;
        if keywords.contains(&word.text) || self.source.text[word.range.end..].starts_with('(') {
            return None;
        }
        let edit = |keyword: &str| TextEdit::replace(word.range, keyword);
        // Any two words of two letters are alike, and `in` is no slip for `if`.
        let is_alike = |keyword: &&&str| {
            word.text != "in"
                && !are_opposites(word.text, keyword)
                && nearest(word.text, [keyword], |keyword| keyword).is_some()
        };
        let alike = keywords.iter().filter(is_alike);
        let fitting = alike.filter(|keyword| self.is_readable(self.tokens, &[edit(keyword)]));
        let meant = nearest(word.text, fitting, |keyword| keyword)?;
        // After a forgotten full stop, what is left of a sentence may be right as it is.
        if self.is_readable(self.tokens, &[]) {
            return None;
        }
        let error = SyntaxError::new(word.range, format!("`{}` is no keyword; did you mean `{meant}`?", word.text));
        Some(error.fix(format!("Change to `{meant}`"), edit(meant)))
    }

    /// The fix that closes the bracket at `open`, if there is just one way to.
    fn closing(
        &self,
        statement: &[Token],
        open: usize,
        ends_arguments: impl Fn(&Token) -> bool,
    ) -> Option<(String, TextEdit)> {
        let closer = match statement[open].text {
            "(" => ")",
            "[" => "]",
            _ => "}",
        };
        let has_arguments = statement[..open]
            .last()
            .is_some_and(|name| name.kind == TokenKind::Name && name.range.end == statement[open].range.start);
        let inside = statement[open + 1..].iter().take_while(|token| !(has_arguments && ends_arguments(token)));
        let ends_operand = |token: &&Token| {
            matches!(token.kind, TokenKind::Name | TokenKind::Variable | TokenKind::Constant | TokenKind::Close)
                || token.text == "*"
        };
        // `f(g(x)` is the same whichever `)` is the new one.
        let is_repeated = |token: &&Token| self.source.text[token.range.end..].trim_start().starts_with(closer);
        let places = inside
            .filter(ends_operand)
            .filter(|token| !is_repeated(token))
            .take(MOST_PLACES_FOR_A_BRACKET + 1)
            .collect_vec();
        if places.len() > MOST_PLACES_FOR_A_BRACKET {
            return None;
        }
        let edits = places.into_iter().map(|token| TextEdit::insert(token.range.end, closer));
        let edit = edits.filter(|edit| self.is_readable(statement, std::slice::from_ref(edit))).exactly_one().ok()?;
        Some((format!("Add `{closer}`"), edit))
    }
}

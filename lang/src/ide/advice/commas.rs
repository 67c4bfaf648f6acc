//! Where a comma between two terms is what was meant. The grammar takes one nearly anywhere.

use super::usage::Usage;
use super::words::Words;
use crate::base::source::TextEdit;
use crate::base::wording::abridged;
use crate::syntax::{OPENING_KEYWORDS, ParsedFile, SyntaxError, TokenKind, starts_with_soft_keyword};

/// After these, as after the opening keywords, commas separate the parts of a keyword law.
const KEYWORDS_BEFORE_LISTS: &[&str] = &["causes", "if", "executable_if"];
const LAWS_WITH_LISTS: &[&str] = &["causes", "caused", "executable", "initially", "goal"];

pub fn is_insertion(edit: &TextEdit) -> bool {
    edit.text == "," && edit.range.start == edit.range.end
}

/// For a missing separator that is no comma.
pub fn without_comma(error: &SyntaxError, file: &ParsedFile) -> SyntaxError {
    let found = abridged(error.range.of(file.text()));
    SyntaxError::new(error.range, format!("`{found}` is no operator, and none stands before it"))
}

pub fn fits(words: &Words, comma: &TextEdit, usage: &Usage) -> bool {
    let Some(at) = words.tokens.iter().position(|token| token.range.start >= comma.range.start) else { return false };
    let is_outermost = words.depths[at] == 0;
    if is_outermost && words.is_in_head(at) {
        // After `impossible` a comma would make a set of actions, where `if` is more likely meant.
        let follows_keyword = words.text(0) == "defined" && starts_with_soft_keyword(&words.tokens)
            || OPENING_KEYWORDS
                .iter()
                .chain(KEYWORDS_BEFORE_LISTS)
                .any(|keyword| words.in_outer_head(keyword).any(|other| other < at));
        let lists_subjects =
            ["executable_if", "by_default"].iter().any(|keyword| words.in_outer_head(keyword).next().is_some());
        if !follows_keyword && !lists_subjects {
            return false;
        }
    }

    // A number or a variable on its own is no goal and no condition.
    let opener = (0..at)
        .rev()
        .find(|&before| words.tokens[before].kind == TokenKind::Open && words.depths[before] < words.depths[at]);
    let is_in_conditions = words.is_in_head(at)
        && LAWS_WITH_LISTS.contains(&words.text(0))
        && opener.is_some_and(|opener| words.text(opener) == "[");
    let ends_there = words.tokens.get(at + 1).is_none_or(|next| {
        matches!(next.kind, TokenKind::Comma | TokenKind::Close | TokenKind::FullStop | TokenKind::Neck)
    });
    let is_value = match words.tokens[at].kind {
        TokenKind::Constant => words.text(at) != "!",
        TokenKind::Variable => is_outermost,
        _ => false,
    };
    let follows_lone_variable = is_outermost
        && words.tokens[at - 1].kind == TokenKind::Variable
        && words.tokens[..at - 1].last().is_none_or(|token| matches!(token.kind, TokenKind::Comma | TokenKind::Neck));
    if (is_outermost || is_in_conditions) && is_value && ends_there || follows_lone_variable {
        return false;
    }

    // In `p despite q`, a word that the file has nowhere else is meant as an operator.
    let is_unknown = |at: usize| words.tokens[at].kind == TokenKind::Name && !usage.has_name(words.text(at));
    let is_between_terms = words.is_bare_word(at) && words.starts_operand(at + 1);
    let are_all_new_names = words.is_bare_word(at - 1) && is_unknown(at - 1);
    !(is_between_terms && is_unknown(at) && !are_all_new_names)
}

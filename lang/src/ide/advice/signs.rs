//! The signs of logic, as the papers and other languages write them.

use itertools::Itertools;

use super::usage::Usage;
use super::words::Words;
use crate::base::source::{TextEdit, TextRange};
use crate::base::wording::abridged;
use crate::syntax::{SyntaxError, TokenKind};

/// Each sign, with its spelling in a law and in a body.
const INFIX: &[(&str, &str, &str)] = &[
    ("∧", "and", ","),
    ("&&", "and", ","),
    ("&", "and", ","),
    ("∨", "or", ";"),
    ("||", "or", ";"),
    ("⊃", "->", "->"),
    ("⇒", "->", "->"),
    ("⟹", "->", "->"),
];
const EQUIVALENCES: &[&str] = &["↔", "⇔", "≡", "<->", "<=>"];
/// A negation without brackets reaches up to one of these.
const AFTER_LITERAL: &[&str] =
    &["and", "or", ";", "->", "if", "causes", "after", "by_default", "executable_if", "∧", "∨", "&", "|"];

/// The slip that the token at `at` is, if it is one.
pub fn at(words: &Words, at: usize, usage: &Usage) -> Option<SyntaxError> {
    let token = words.tokens[at];
    // The tokens of a broken statement may be cut anywhere in a sign.
    let sign = |text: &str| {
        let range = TextRange::new(token.range.start, token.range.start + text.len());
        words.file.text()[token.range.start..].starts_with(text).then_some(range)
    };
    if words.follows_operand(at) {
        if let Some((range, in_law, in_body)) =
            INFIX.iter().find_map(|&(text, law, body)| Some((sign(text)?, law, body)))
        {
            return Some(words.respelt(range, if words.is_in_head(at) { in_law } else { in_body }));
        }
        if let Some(range) = EQUIVALENCES.iter().find_map(|text| sign(text)).filter(|_| words.is_in_head(at)) {
            return Some(SyntaxError::new(range, "an equivalence is written `(F -> G) and (G -> F)`"));
        }
        if let Some(range) = sign("=>").filter(|_| words.is_in_head(at)) {
            let is_numeric = |at: usize| {
                words
                    .tokens
                    .get(at)
                    .is_some_and(|token| matches!(token.kind, TokenKind::Constant | TokenKind::Variable))
            };
            let after = words.tokens.iter().position(|token| token.range.start >= range.end)?;
            let message = "`=>` is written `>=` between numbers, and `->` between formulas";
            return (!is_numeric(at - 1) && !is_numeric(after)).then(|| SyntaxError::new(range, message));
        }
        return sign("≺").or_else(|| sign("≻")).map(|range| preference(words, range, usage));
    }
    match token.text {
        "⊤" => Some(words.respelt(token.range, "true")),
        "⊥" => Some(words.respelt(token.range, "false")),
        "neg" | "mneg" | "~" | "!" if words.starts_operand(at + 1) && words.text(at + 1) != "(" => negation(words, at),
        _ if is_worded_negation(words, at, usage) => negation(words, at),
        "~" | "!" if words.text(at + 1) == "(" && words.is_in_head(at) => Some(words.respelt(token.range, "-")),
        _ if token.kind == TokenKind::Variable && words.is_functor(at) => Some(capitalised_name(words, at, usage)),
        _ => None,
    }
}

/// As in `NOT lit` or `no lit`. A comma after the word would turn the condition round.
fn is_worded_negation(words: &Words, at: usize, usage: &Usage) -> bool {
    let word = words.text(at);
    let is_negation = match words.tokens[at].kind {
        TokenKind::Variable => matches!(&*word.to_lowercase(), "not" | "neg" | "no" | "non"),
        _ => matches!(word, "no" | "non" | "isnt") && !usage.declares("fluent", word),
    };
    let precedes_name =
        words.tokens.get(at + 1).is_some_and(|next| next.kind == TokenKind::Name) && !words.is_infix_word(at + 1);
    let is_object = words.tokens[at].kind == TokenKind::Name && usage.has_name(word);
    is_negation && precedes_name && words.is_in_head(at) && !is_object
}

/// For `neg p`, `~p` and `!p`.
fn negation(words: &Words, at: usize) -> Option<SyntaxError> {
    let sign = words.text(at);
    // In a body, `!` is a cut that lacks its comma.
    if sign == "!" && !words.is_in_head(at) || words.text(at + 1) == "-" {
        return None;
    }
    let ends_literal = |&next: &usize| {
        let is_end = matches!(
            words.tokens[next].kind,
            TokenKind::Comma | TokenKind::Close | TokenKind::Bar | TokenKind::Neck | TokenKind::FullStop
        );
        words.depths[next] == words.depths[at] && (is_end || AFTER_LITERAL.contains(&words.text(next)))
    };
    let end = (at + 2..words.len()).find(ends_literal).unwrap_or(words.len());
    let literal = words.quote(at + 1..end);
    let right = match sign {
        "~" if !words.is_in_head(at) && words.depths[at] == 0 => format!("\\+ {literal}"),
        "mneg" => format!("mneg({literal})"),
        _ => words.language.negation().of(literal),
    };
    let range = words.span(at..end);
    let shown = abridged(&right);
    let error = SyntaxError::new(range, format!("this negation is written `{shown}`"));
    Some(error.fix(format!("Write `{shown}`"), TextEdit::replace(range, right)))
}

/// Son and Pontelli write `F ≺ G` for "F is preferred to G".
fn preference(words: &Words, sign: TextRange, usage: &Usage) -> SyntaxError {
    let unfixed = SyntaxError::new(
        sign,
        "a preference is written `prefer(Better, Worse)`, or `prefer_final(Better, Worse)` between formulas",
    );
    let end = words.in_outer_head("if").next().unwrap_or(words.head_end);
    let signs = words.in_outer_head("≺").filter(|&at| at < end).collect_vec();
    let starts = [0].into_iter().chain(signs.iter().map(|at| at + 1));
    let sides = starts.zip(signs.iter().copied().chain([end])).map(|(start, end)| start..end).collect_vec();
    let is_declared_by = |kind| {
        let mut names =
            words.tokens[..end].iter().zip(&words.depths).filter(|(token, _)| token.kind == TokenKind::Name);
        names.any(|(token, &depth)| (depth == 0 || kind == "fluent") && usage.declares(kind, token.text))
    };
    let predicate = match (is_declared_by("action") || is_declared_by("default"), is_declared_by("fluent")) {
        _ if signs.is_empty() || sides.iter().any(std::ops::Range::is_empty) => return unfixed,
        (true, _) => "prefer",
        (false, true) => "prefer_final",
        (false, false) => return unfixed,
    };
    let argument = |side: &std::ops::Range<usize>| match words.in_outer_head(",").any(|comma| side.contains(&comma)) {
        true => format!("({})", words.quote(side.clone())),
        false => words.quote(side.clone()).to_owned(),
    };
    let has_tail = words.tokens.get(end).is_some_and(|token| token.kind != TokenKind::FullStop);
    if has_tail && sides.len() > 2 {
        return unfixed;
    }
    let mut pairs =
        sides.iter().map(argument).tuple_windows().map(|(better, worse)| format!("{predicate}({better}, {worse})"));
    let right = pairs.join(". ");
    let shown = abridged(&right);
    SyntaxError::new(sign, format!("this preference is written `{shown}`"))
        .fix(format!("Write `{shown}`"), TextEdit::replace(words.span(0..end), right))
}

fn capitalised_name(words: &Words, at: usize, usage: &Usage) -> SyntaxError {
    let token = words.tokens[at];
    let message = format!("`{}` is a variable, so it takes no arguments; a name starts in lower case", token.text);
    let error = SyntaxError::new(token.range, message);
    let mut letters = token.text.chars();
    let first = letters.next().unwrap_or_default();
    let spellings = [format!("{}{}", first.to_lowercase(), letters.as_str()), token.text.to_lowercase()];
    match spellings.into_iter().find(|name| first != '_' && usage.has_name(name)) {
        Some(name) => error.fix(format!("Change to `{name}`"), TextEdit::replace(token.range, name)),
        None => error,
    }
}

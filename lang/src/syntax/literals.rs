//! The values of the tokens for numbers and quoted text.

use std::borrow::Cow;

use super::ast::{SyntaxError, TermKind};
use crate::base::source::TextRange;
use crate::base::wording::abridged;

/// The atom that a name, a symbol or a quoted text stands for.
pub(super) fn name(token: &str) -> Cow<'_, str> {
    match token.chars().next() {
        Some(quote @ ('\'' | '"')) => unescape(&token[1..token.len() - 1], quote).into(),
        Some('¬') if token == "¬" => "-".into(),
        _ => token.into(),
    }
}

/// Reads a token that the grammar takes for a number.
pub(super) fn number(token: &str, range: TextRange) -> Result<TermKind, SyntaxError> {
    let mistake = |reason: &str| SyntaxError::new(range, format!("`{}` {reason}", abridged(token)));
    let too_large = || mistake("does not fit in 64 bits");
    let (sign, unsigned) = token.strip_prefix('-').map_or((1, token), |unsigned| (-1, unsigned));
    if let Some(character) = unsigned.strip_prefix("0'") {
        let code = unescape(character, '\'').chars().next().unwrap_or('\'');
        return Ok(TermKind::Integer(sign * i64::from(u32::from(code))));
    }
    let (radix, digits) = match (unsigned.split_once('\''), unsigned.split_at_checked(2)) {
        (Some((radix, digits)), _) => (radix.parse().unwrap_or(0), digits),
        (_, Some(("0x", digits))) => (16, digits),
        (_, Some(("0o", digits))) => (8, digits),
        (_, Some(("0b", digits))) => (2, digits),
        _ if unsigned.contains(['.', 'e', 'E']) => {
            return token.parse().ok().filter(|real: &f64| real.is_finite()).map(TermKind::Float).ok_or_else(too_large);
        }
        _ => (10, unsigned),
    };
    let digits = digits.replace('_', "");
    if !(2..=36).contains(&radix) {
        return Err(mistake("needs a base from 2 to 36"));
    }
    if !digits.chars().all(|digit| digit.is_digit(radix)) {
        return Err(mistake(&format!("has a digit that base {radix} lacks")));
    }
    let value = i128::from_str_radix(&digits, radix).ok().and_then(|value| (i128::from(sign) * value).try_into().ok());
    value.map(TermKind::Integer).ok_or_else(too_large)
}

fn unescape(mut text: &str, quote: char) -> String {
    let mut unescaped = String::new();
    while let Some(start) = text.find(['\\', quote]) {
        unescaped += &text[..start];
        let (escape, rest) = text[start..].split_at(1);
        let (character, rest) =
            if escape == "\\" { escaped(rest) } else { (Some(quote), rest.strip_prefix(quote).unwrap_or(rest)) };
        unescaped.extend(character);
        text = rest;
    }
    unescaped + text
}

/// Reads what follows a backslash, and gives the rest. A line break there stands for nothing.
fn escaped(text: &str) -> (Option<char>, &str) {
    if let Some((character, rest)) = by_number(text) {
        return (Some(character), rest);
    }
    let mut characters = text.chars();
    let letter = characters.next();
    let rest = characters.as_str();
    match letter {
        Some('\r') => (None, rest.strip_prefix('\n').unwrap_or(rest)),
        Some('\n') => (None, rest),
        _ => {
            let mut named = "abefnrstv".chars().zip("\x07\x08\x1b\x0c\n\r \t\x0b".chars());
            (named.find(|&(name, _)| Some(name) == letter).map(|(_, character)| character).or(letter), rest)
        }
    }
}

/// Reads what follows the backslash in `\u00e9`, `\xe9\` or `\351\`, and gives the rest.
fn by_number(text: &str) -> Option<(char, &str)> {
    let open = |text: &'_ str, radix| text.find(|digit: char| !digit.is_digit(radix)).unwrap_or(text.len());
    let (start, length, radix) = match text.chars().next()? {
        'u' => (1, 4, 16),
        'U' => (1, 8, 16),
        'x' => (1, open(&text[1..], 16), 16),
        _ => (0, open(text, 8), 8),
    };
    let (digits, rest) = text[start..].split_at_checked(length)?;
    digits.starts_with(|first: char| first.is_digit(radix)).then_some(())?;
    let character = char::from_u32(u32::from_str_radix(digits, radix).ok()?)?;
    Some((character, if text.starts_with(['u', 'U']) { rest } else { rest.strip_prefix('\\').unwrap_or(rest) }))
}

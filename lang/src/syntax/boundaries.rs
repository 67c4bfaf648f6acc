//! Finds the full stops and comments of a text, without parsing it.

use crate::base::source::TextRange;

#[derive(Default)]
pub struct Layout {
    /// From the first token after a full stop to the next full stop, or to the last token.
    pub sentences: Vec<TextRange>,
    pub comments: Vec<TextRange>,
    pub unclosed_comment: Option<usize>,
}

pub fn scan(text: &str) -> Layout {
    let bytes = text.as_bytes();
    let mut layout = Layout::default();
    let mut open: Option<TextRange> = None;
    let mut depth = 0usize;
    let mut at = 0;
    while let Some(character) = text[at..].chars().next() {
        let rest = &text[at..];
        let mut end = at + character.len_utf8();
        if character == '%' || rest.starts_with("/*") {
            let length = match character {
                '%' => Some(rest.find(['\r', '\n']).unwrap_or(rest.len())),
                _ => rest[2..].find("*/").map(|close| close + 4),
            };
            let Some(length) = length else {
                layout.unclosed_comment = Some(at);
                break;
            };
            end = at + length;
            layout.comments.push(TextRange::new(at, end));
        } else if !is_blank(character) {
            match character {
                // Most of a text is words, and this runs on every keystroke.
                'a'..='z' | 'A'..='Z' => {
                    end += bytes[end..].iter().take_while(|byte| byte.is_ascii_alphabetic()).count()
                }
                '(' | '[' | '{' => depth += 1,
                ')' | ']' | '}' => depth = depth.saturating_sub(1),
                '\'' | '"' => end = at + quoted_length(rest).unwrap_or(1),
                '=' if rest.starts_with("=..") => end = at + 3,
                '.' if rest.starts_with("...") && (depth > 0 || !is_doubled_full_stop(&rest[1..])) => end = at + 3,
                '.' if rest.starts_with("..") && !is_doubled_full_stop(rest) => end = at + 2,
                '0'..='9' if !text[..at].ends_with(|c: char| c.is_alphanumeric() || c == '_') => {
                    end = at + quoted_number_length(rest).unwrap_or(1)
                }
                _ => {}
            }
            let sentence = TextRange::new(open.map_or(at, |range| range.start), end);
            open = Some(sentence);
            let before_blank = bytes.get(end).is_none_or(|&next| next == b'%' || is_blank(char::from(next)));
            let is_full_stop = character == '.' && end == at + 1 && (before_blank || is_doubled_full_stop(rest));
            if is_full_stop && !(depth > 0 && closes_bracket_on_line(&text[end..])) {
                layout.sentences.push(sentence);
                (open, depth) = (None, 0);
            }
        }
        at = end;
    }
    layout.sentences.extend(open);
    layout
}

/// At the end of a line, `..` is a slip and not the operator of ranges.
fn is_doubled_full_stop(text: &str) -> bool {
    let next = text.strip_prefix("..").map(|rest| rest.trim_start_matches([' ', '\t']).chars().next());
    matches!(next, Some(None | Some('\r' | '\n' | '%')))
}

fn is_blank(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\r' | '\n' | '\u{b}' | '\u{c}' | '\u{feff}')
}

/// The length of the quoted text at the start of `text`, if it ends on its line or its line ends in a backslash.
fn quoted_length(text: &str) -> Option<usize> {
    let quote = text.chars().next()?;
    let mut at = 1;
    loop {
        at += text[at..].find([quote, '\\', '\r', '\n'])?;
        match text.as_bytes()[at] {
            b'\r' | b'\n' => return None,
            b'\\' => at += escape_length(&text[at..]),
            _ => return Some(at + 1),
        }
    }
}

/// Of the escape at the start of `text`. One with a character's number may end in a second backslash.
fn escape_length(text: &str) -> usize {
    let after_digits = match text[1..].chars().next() {
        Some('x') => text[2..].trim_start_matches(|digit: char| digit.is_ascii_hexdigit()),
        Some('0'..='7') => text[1..].trim_start_matches(|digit: char| digit.is_digit(8)),
        Some('\r') if text[2..].starts_with('\n') => return 3,
        other => return 1 + other.map_or(0, char::len_utf8),
    };
    text.len() - after_digits.strip_prefix('\\').unwrap_or(after_digits).len()
}

/// Of a number such as `0'a` or `16'ff` at the start of `text`, up to where no quote of it can be mistaken.
fn quoted_number_length(text: &str) -> Option<usize> {
    let rest = text.trim_start_matches(|digit: char| digit.is_ascii_digit()).strip_prefix('\'')?;
    let further = match rest.chars().next()? {
        first if !text.starts_with("0'") => first.is_ascii_alphanumeric().then_some(0)?,
        '\\' => escape_length(rest),
        '\'' if rest.starts_with("''") => 2,
        other => other.len_utf8(),
    };
    Some(text.len() - rest.len() + further)
}

/// Tells a full stop typed for a comma, as in `on(a. b)`, from one after a forgotten bracket.
fn closes_bracket_on_line(text: &str) -> bool {
    let mut depth = 0;
    for byte in text.bytes().take_while(|byte| !b"\r\n%.".contains(byte)) {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' if depth == 0 => return true,
            b')' | b']' | b'}' => depth -= 1,
            _ => {}
        }
    }
    false
}

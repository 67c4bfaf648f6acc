//! Finds the full stops and comments of a text, without parsing it.

use crate::source::TextRange;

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
                '.' if rest.starts_with("..") && !is_doubled_full_stop(rest) => end = at + 2,
                '0' if rest.starts_with("0'") && !text[..at].ends_with(|c: char| c.is_alphanumeric() || c == '_') => {
                    let is_escaped = rest[2..].starts_with('\\') || rest[2..].starts_with("''");
                    end = at + rest.chars().take(3 + usize::from(is_escaped)).map(char::len_utf8).sum::<usize>();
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

/// The length of the quoted text at the start of `text`, if it ends on its line.
fn quoted_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut escaped = false;
    for (index, &byte) in bytes.iter().enumerate().skip(1) {
        match byte {
            b'\r' | b'\n' => return None,
            _ if escaped => escaped = false,
            b'\\' => escaped = true,
            _ if byte == bytes[0] => return Some(index + 1),
            _ => {}
        }
    }
    None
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

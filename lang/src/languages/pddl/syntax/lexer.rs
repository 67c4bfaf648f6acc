//! The tokens of PDDL. They are those of the tree-sitter grammar, and the slips that it has no token for.

use crate::base::source::TextRange;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Open,
    Close,
    Name,
    /// As `:action`.
    Keyword,
    Variable,
    Number,
    /// As `-`, `>=` or `#t`.
    Sign,
    Comment,
    /// The rest of a line from `%`, `//` or `#`.
    ForeignComment,
    /// Only Lisp's `in-package` may have one.
    Quoted,
    /// A character that starts no token.
    Unknown,
}

#[derive(Clone, Copy, Debug)]
pub struct Lexeme {
    pub kind: Kind,
    pub range: TextRange,
}

impl Lexeme {
    /// `word` is in lower case.
    pub fn is(self, word: &str, text: &str) -> bool {
        self.range.of(text).eq_ignore_ascii_case(word)
    }

    pub fn is_slip(self) -> bool {
        matches!(self.kind, Kind::ForeignComment | Kind::Quoted | Kind::Unknown)
    }

    /// How it changes the number of open brackets.
    pub fn nesting(self) -> isize {
        match self.kind {
            Kind::Open => 1,
            Kind::Close => -1,
            _ => 0,
        }
    }
}

/// Those in `range`, with the comments.
pub fn lexemes(text: &str, range: TextRange) -> impl Iterator<Item = Lexeme> {
    let text = &text[..range.end];
    let mut at = range.start;
    std::iter::from_fn(move || {
        let start = at + length_while(&text[at..], is_blank);
        let (kind, length) = first_token(&text[start..])?;
        at = start + length;
        Some(Lexeme { kind, range: TextRange::new(start, at) })
    })
}

/// Those in `range`, without the comments.
pub fn code(text: &str, range: TextRange) -> impl Iterator<Item = Lexeme> {
    lexemes(text, range).filter(|lexeme| lexeme.kind != Kind::Comment)
}

pub fn is_in_name(character: char) -> bool {
    starts_name(character) || matches!(character, '-' | '.')
}

fn starts_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Files from DOS end in U+001A.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{1a}')
}

fn length_while(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|character| !belongs(character)).unwrap_or(text.len())
}

/// Its kind and its length.
fn first_token(text: &str) -> Option<(Kind, usize)> {
    let first = text.chars().next()?;
    let rest = &text[first.len_utf8()..];
    let line = || length_while(text, |character| !matches!(character, '\r' | '\n'));
    let word = || first.len_utf8() + length_while(rest, is_in_name);
    Some(match first {
        '(' => (Kind::Open, 1),
        ')' => (Kind::Close, 1),
        ';' => (Kind::Comment, line()),
        '?' if rest.starts_with(starts_name) => (Kind::Variable, word()),
        ':' if rest.starts_with(starts_name) => (Kind::Keyword, word()),
        '0'..='9' | '-' | '.' if is_number(&text[..word()]) => (Kind::Number, word()),
        _ if starts_name(first) => (Kind::Name, word()),
        '#' if text[..word()].eq_ignore_ascii_case("#t") => (Kind::Sign, 2),
        '%' | '#' => (Kind::ForeignComment, line()),
        '/' if rest.starts_with('/') => (Kind::ForeignComment, line()),
        '<' | '>' if rest.starts_with('=') => (Kind::Sign, 2),
        '-' | '+' | '*' | '/' | '=' | '<' | '>' => (Kind::Sign, 1),
        '"' => match rest.find(['"', '\r', '\n']).filter(|&end| rest[end..].starts_with('"')) {
            Some(end) => (Kind::Quoted, end + 2),
            None => (Kind::Unknown, 1),
        },
        _ => (Kind::Unknown, first.len_utf8()),
    })
}

fn is_number(word: &str) -> bool {
    let unsigned = word.strip_prefix('-').unwrap_or(word);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    whole.len() + fraction.len() > 0 && whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit())
}

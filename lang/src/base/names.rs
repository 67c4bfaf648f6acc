//! The names of results, taken apart and put in order.

use std::cmp::Ordering;

use itertools::Itertools;

/// A name such as `on(b1,table)`. Whatever is not of that shape, such as `a-b` or a list, has no arguments.
#[derive(Clone, Debug)]
pub struct GroundName<'a> {
    pub name: &'a str,
    pub arguments: Vec<&'a str>,
}

impl<'a> GroundName<'a> {
    pub fn read(text: &'a str) -> Self {
        let whole = Self { name: text, arguments: Vec::new() };
        let mut separators = Vec::new();
        let mut depth = 0_usize;
        for (offset, character) in unquoted(text) {
            match (character, depth) {
                ('(', 0) if offset > 0 && separators.is_empty() => separators.push(offset),
                ('(' | '[' | '{', 0) => return whole,
                (',' | ')', 1) => separators.push(offset),
                _ => {}
            }
            match character {
                '(' | '[' | '{' => depth += 1,
                ')' | ']' | '}' => depth = depth.saturating_sub(1),
                _ => {}
            }
        }
        match separators[..] {
            [first, .., last] if last + 1 == text.len() => Self {
                name: &text[..first],
                arguments: separators.iter().tuple_windows().map(|(start, end)| &text[start + 1..*end]).collect(),
            },
            _ => whole,
        }
    }

    /// Also takes apart a list if `name` is `[]`, and `2-3` if it is `-`.
    pub fn read_as(name: &'a str, text: &'a str) -> Self {
        let term = Self::read(text);
        if name == "[]"
            && let Some(items) = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'))
        {
            let ends = outermost(items, ",").chain([items.len()]);
            let item = |start: &mut usize, end: usize| Some(&items[std::mem::replace(start, end + 1)..end]);
            return Self { name, arguments: ends.scan(0, item).collect() };
        }
        let is_operator = term.name != name && name.starts_with(|character: char| character.is_ascii_punctuation());
        let inner = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let split = |text: &'a str| {
            let offset = outermost(text, name).filter(|&offset| offset > 0).last()?;
            Some(Self { name, arguments: vec![&text[..offset], &text[offset + name.len()..]] })
        };
        is_operator.then(|| split(text).or_else(|| split(inner?))).flatten().unwrap_or(term)
    }
}

/// The offsets at which `sign` stands outside all brackets and quotes.
fn outermost(text: &str, sign: &str) -> impl Iterator<Item = usize> {
    let mut depth = 0_isize;
    unquoted(text).filter_map(move |(offset, character)| {
        depth += isize::from("([{".contains(character)) - isize::from(")]}".contains(character));
        (depth == 0 && text[offset..].starts_with(sign)).then_some(offset)
    })
}

/// The characters outside quotes, with their offsets.
fn unquoted(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut quote = None;
    let mut is_escaped = false;
    text.char_indices().filter(move |&(_, character)| {
        let was_quoted = quote.is_some();
        match (quote, character) {
            _ if is_escaped => is_escaped = false,
            (Some(_), '\\') => is_escaped = true,
            (Some(open), _) if open == character => quote = None,
            (None, '\'' | '"') => quote = Some(character),
            _ => {}
        }
        !was_quoted && quote.is_none()
    })
}

/// An order in which `b2` comes before `b10`, and `-2` before `-1`.
pub fn natural_order(one: &str, other: &str) -> Ordering {
    match (one.parse::<i64>(), other.parse::<i64>()) {
        (Ok(one), Ok(other)) => one.cmp(&other),
        (Ok(_), Err(_)) => Ordering::Less,
        (Err(_), Ok(_)) => Ordering::Greater,
        (Err(_), Err(_)) => runs(one).cmp(runs(other)),
    }
}

/// Runs of digits, each with its length so that longer numbers are greater, and runs of other characters.
fn runs(text: &str) -> impl Iterator<Item = (usize, &[u8])> {
    let runs = text.as_bytes().chunk_by(|one, next| one.is_ascii_digit() == next.is_ascii_digit());
    runs.map(|run| (if run[0].is_ascii_digit() { run.len() } else { 0 }, run))
}

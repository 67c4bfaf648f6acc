//! Tokens to S-expressions.

use std::sync::Arc;

use super::lexer::{Kind, Lexeme};
use crate::base::source::TextRange;
use crate::syntax::excerpt::shared;
use crate::syntax::lower::{DEEPEST_NESTING, too_deep};
use crate::syntax::{SyntaxError, Term, TermKind};

/// The list that `lexemes` start with. It ends where they do, whether they close it earlier or never. Slips are left out.
pub fn list(text: &str, lexemes: &[Lexeme]) -> Result<Term, SyntaxError> {
    let mut builder = Builder::default();
    let mut end = 0;
    for &lexeme in lexemes {
        end = lexeme.range.end;
        match lexeme.kind {
            Kind::Open if builder.open.len() == DEEPEST_NESTING => return Err(too_deep(lexeme.range)),
            Kind::Open => builder.open.push(OpenList { start: lexeme.range.start, first_item: builder.items.len() }),
            Kind::Close if builder.open.len() <= 1 => {}
            Kind::Close => builder.close(end),
            _ => builder.items.extend(word(text, lexeme)),
        }
    }
    while !builder.open.is_empty() {
        builder.close(end);
    }
    builder.items.pop().ok_or_else(|| SyntaxError::new(TextRange::empty(end), "a list is missing here"))
}

#[derive(Default)]
struct Builder {
    /// Those of all the open lists, so that each list is allocated once, at its final size.
    items: Vec<Term>,
    open: Vec<OpenList>,
}

struct OpenList {
    start: usize,
    first_item: usize,
}

impl Builder {
    fn close(&mut self, end: usize) {
        if let Some(OpenList { start, first_item }) = self.open.pop() {
            let items = self.items.drain(first_item..).collect();
            self.items.push(Term { range: TextRange::new(start, end), kind: TermKind::List { items, tail: None } });
        }
    }
}

fn word(text: &str, Lexeme { kind, range }: Lexeme) -> Option<Term> {
    let written = range.of(text);
    let kind = match kind {
        Kind::Name | Kind::Keyword | Kind::Sign => {
            TermKind::Apply { name: in_lower_case(written), name_range: range, arguments: Vec::new() }
        }
        Kind::Variable => TermKind::Variable(in_lower_case(written)),
        Kind::Number => {
            written.parse().map(TermKind::Integer).or_else(|_| written.parse().map(TermKind::Float)).ok()?
        }
        _ => return None,
    };
    Some(Term { range, kind })
}

pub fn in_lower_case(written: &str) -> Arc<str> {
    let is_lower = written.bytes().all(|byte| byte.is_ascii() && !byte.is_ascii_uppercase());
    if is_lower { shared(written) } else { shared(&written.to_lowercase()) }
}

//! Terms as the names of fluents and actions, and as they stand in messages. The text reads back as the same term.

mod standard;

use std::borrow::Cow;
use std::fmt::Write;

use super::terms::{Symbol, Term, Terms};
pub use standard::{Style, float_text};

/// An atom, in quotes if it needs them.
pub fn quoted(name: &str) -> Cow<'_, str> {
    let is_word = name.starts_with(char::is_lowercase) && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    if is_word || matches!(name, "[]" | "{}") {
        return name.into();
    }
    let escaped = name.chars().map(|character| match character {
        '\\' | '\'' | '\n' | '\r' | '\t' => character.escape_default().to_string(),
        _ if character.is_control() => format!("\\u{:04x}", u32::from(character)),
        _ => character.to_string(),
    });
    format!("'{}'", escaped.collect::<String>()).into()
}

/// An operator's priority, and the highest that its left and right operands may have.
fn infix(name: &str) -> Option<(u16, u16, u16)> {
    Some(match name {
        "," => (1000, 999, 1000),
        "or" => (740, 739, 740),
        "and" => (720, 719, 720),
        ":=" => (705, 704, 704),
        "=" | "\\=" | "<" | ">" | "=<" | ">=" => (700, 699, 699),
        "eq" | "neq" | "leq" | "geq" | "lt" | "gt" => (600, 599, 599),
        ":" => (575, 574, 575),
        "+" | "-" => (500, 500, 499),
        "@" => (450, 449, 449),
        "*" | "/" | "//" | "mod" => (400, 400, 399),
        "^" => (200, 199, 200),
        _ => return None,
    })
}

impl Terms {
    /// Without spaces, as results name fluents and actions.
    pub fn compact(&self, term: Term) -> String {
        Writer::new(self, false).finish(term)
    }

    /// As a person would write it.
    pub fn spaced(&self, term: Term) -> String {
        Writer::new(self, true).finish(term)
    }

    /// The start of the term, for a message.
    pub fn brief(&self, term: Term) -> String {
        match self.view(term) {
            Some((name, _)) if self.size(term) > 10_000 => format!("{}(…)", quoted(name)),
            _ => crate::base::wording::abridged(&self.spaced(term)),
        }
    }
}

struct Writer<'a> {
    terms: &'a Terms,
    spaced: bool,
    text: String,
}

impl<'a> Writer<'a> {
    fn new(terms: &'a Terms, spaced: bool) -> Self {
        Self { terms, spaced, text: String::new() }
    }

    fn finish(mut self, term: Term) -> String {
        self.term(term, 999);
        self.text
    }

    fn term(&mut self, term: Term, highest: u16) {
        let (name, arguments) = match term {
            Term::Integer(number) if number < 0 && highest < 500 => return self.show(format_args!("({number})")),
            Term::Integer(number) => return self.show(number),
            Term::Float(bits) => return self.show(format_args!("{:?}", f64::from_bits(bits))),
            Term::Variable(_) => return self.show('_'),
            Term::Atom(name) => return self.show(quoted(self.terms.name(name))),
            Term::Compound(id) => self.terms.parts(id),
        };
        let text = self.terms.name(name);
        let operator = infix(text).filter(|_| self.spaced || !text.starts_with(char::is_alphabetic));
        match (name, arguments, operator) {
            (Symbol::CONS, [_, _], _) => {
                let (items, tail) = self.terms.items(term);
                self.show('[');
                self.sequence(&items);
                if tail != Term::Atom(Symbol::NIL) {
                    self.show('|');
                    self.term(tail, 999);
                }
                self.show(']');
            }
            (Symbol::BRACES, &[content], _) => {
                self.show('{');
                self.term(content, 1200);
                self.show('}');
            }
            (Symbol::MINUS, &[operand], _) => {
                let is_plain = self.terms.view(operand).is_some_and(|(name, _)| name.starts_with(char::is_lowercase));
                let (open, close) = if highest < 200 { ("(", ")") } else { ("", "") };
                self.show(open);
                self.show(if is_plain { "-" } else { "-(" });
                self.term(operand, if is_plain { 0 } else { 999 });
                self.show(if is_plain { "" } else { ")" });
                self.show(close);
            }
            (_, &[left, right], Some((priority, highest_left, highest_right))) => {
                let (open, close) = if priority > highest { ("(", ")") } else { ("", "") };
                let after = if self.spaced && priority > 200 && !matches!(text, "@" | ":") { " " } else { "" };
                let before = if name == Symbol::COMMA { "" } else { after };
                self.show(open);
                self.term(left, highest_left);
                self.show(format_args!("{before}{text}{after}"));
                // `:` and a sign would make `:-`.
                let is_signed = matches!(right, Term::Integer(..0));
                self.term(right, if text == ":" && is_signed { 0 } else { highest_right });
                self.show(close);
            }
            _ => {
                self.show(format_args!("{}(", quoted(text)));
                self.sequence(arguments);
                self.show(')');
            }
        }
    }

    fn sequence(&mut self, terms: &[Term]) {
        for (index, &term) in terms.iter().enumerate() {
            if index > 0 {
                self.show(if self.spaced { ", " } else { "," });
            }
            self.term(term, 999);
        }
    }

    fn show(&mut self, value: impl std::fmt::Display) {
        write!(self.text, "{value}").expect("writing to a string succeeds");
    }
}

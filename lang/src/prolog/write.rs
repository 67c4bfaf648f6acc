//! Terms as text that reads back as the same term.

use std::borrow::Cow;
use std::fmt::Write;

use itertools::Itertools;

use super::terms::{Symbol, Term, Terms};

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
        "+" | "-" => (500, 500, 499),
        "@" => (450, 449, 449),
        "*" | "/" | "//" | "mod" => (400, 400, 399),
        "^" | ":" => (200, 199, 200),
        _ => return None,
    })
}

/// The further operators of an agent's output.
fn infix_of_goals(name: &str) -> Option<(u16, u16, u16)> {
    Some(match name {
        ":-" => (1200, 1199, 1199),
        ";" => (1100, 1099, 1100),
        ".." => (550, 549, 549),
        "->" => (1050, 1049, 1050),
        "==" | "\\==" | "=:=" | "=\\=" | "#=" | "#\\=" | "#<" | "#>" | "#=<" | "#>=" => (700, 699, 699),
        _ => return None,
    })
}

/// How an agent's terms are written.
#[derive(Clone, Copy)]
pub struct Style<'a> {
    pub has_quotes: bool,
    /// The names of the variables, by their numbers.
    pub variables: &'a [String],
}

impl Terms {
    pub(super) fn styled(&self, term: Term, style: Style) -> String {
        Writer { style: Some(style), repeated: self.repeated_variables(term), ..Writer::new(self, false) }.finish(term)
    }

    fn repeated_variables(&self, term: Term) -> Vec<usize> {
        let (mut pending, mut variables) = (vec![term], Vec::new());
        while let Some(term) = pending.pop() {
            match term {
                Term::Variable(number) => variables.push(number),
                Term::Compound(id) => pending.extend(self.parts(id).1.iter().rev()),
                _ => {}
            }
        }
        variables.into_iter().duplicates().collect()
    }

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
            _ => crate::wording::abridged(&self.spaced(term)),
        }
    }
}

struct Writer<'a> {
    terms: &'a Terms,
    spaced: bool,
    style: Option<Style<'a>>,
    /// The variables that `_` cannot stand for.
    repeated: Vec<usize>,
    text: String,
}

impl<'a> Writer<'a> {
    fn new(terms: &'a Terms, spaced: bool) -> Self {
        Self { terms, spaced, style: None, repeated: Vec::new(), text: String::new() }
    }

    fn finish(mut self, term: Term) -> String {
        self.term(term, if self.style.is_some() { 1200 } else { 999 });
        self.text
    }

    fn name<'n>(&self, name: &'n str) -> Cow<'n, str> {
        if self.style.is_none_or(|style| style.has_quotes) { quoted(name) } else { name.into() }
    }

    fn term(&mut self, term: Term, highest: u16) {
        let (name, arguments) = match term {
            Term::Integer(number) if number < 0 && highest < 500 => return self.show(format_args!("({number})")),
            Term::Integer(number) => return self.show(number),
            Term::Float(bits) => return self.show(format_args!("{:?}", f64::from_bits(bits))),
            Term::Variable(number) => {
                return match self.style.and_then(|style| style.variables.get(number)) {
                    Some(name) => self.show(name),
                    None if let Some(position) = self.repeated.iter().position(|&own| own == number) => {
                        self.show(format_args!("_A{}", position + 1))
                    }
                    None => self.show('_'),
                };
            }
            Term::Atom(name) => return self.show(self.name(self.terms.name(name))),
            Term::Compound(id) => self.terms.parts(id),
        };
        let text = self.terms.name(name);
        let operator = infix(text)
            .or_else(|| self.style.and(infix_of_goals(text)))
            .filter(|_| self.spaced || !text.starts_with(char::is_alphabetic));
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
                let after = if self.spaced && priority > 200 && text != "@" { " " } else { "" };
                let before = if name == Symbol::COMMA { "" } else { after };
                self.show(open);
                self.term(left, highest_left);
                self.show(format_args!("{before}{text}{after}"));
                self.term(right, highest_right);
                self.show(close);
            }
            _ => {
                self.show(format_args!("{}(", self.name(text)));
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

//! Terms as Prolog's `write/1` and `writeq/1` give them.

use std::borrow::Cow;

use itertools::Itertools;

use super::quoted;
use crate::prolog::terms::{Symbol, Term, Terms};
use crate::syntax::OperatorTable;
use crate::syntax::operator_table::{ARGUMENT_PRIORITY, Fixity, HIGHEST_PRIORITY, Operator};

#[derive(Clone, Copy)]
pub struct Style<'a> {
    pub has_quotes: bool,
    /// The names of the variables, by their numbers.
    pub variables: &'a [String],
    pub operators: &'a OperatorTable,
}

impl Terms {
    pub(in crate::prolog) fn styled(&self, term: Term, style: Style) -> String {
        let mut writer = Writer { terms: self, style, repeated: self.repeated_variables(term), text: String::new() };
        writer.term(term, HIGHEST_PRIORITY);
        writer.text
    }

    fn repeated_variables(&self, term: Term) -> Vec<usize> {
        let mut pending = vec![term];
        let mut variables = Vec::new();
        while let Some(term) = pending.pop() {
            match term {
                Term::Variable(number) => variables.push(number),
                Term::Compound(id) => pending.extend(self.parts(id).1.iter().rev()),
                _ => {}
            }
        }
        variables.into_iter().duplicates().collect()
    }
}

/// For a universal variable of a schema, which stands for any value.
fn variable_name(number: usize, repeated: &[usize]) -> String {
    repeated.iter().position(|&other| other == number).map_or("_".to_owned(), |position| format!("_A{}", position + 1))
}

pub fn float_text(number: f64) -> String {
    if number == 0.0 || (1e-4..1e15).contains(&number.abs()) {
        return format!("{number:?}");
    }
    let text = format!("{number:e}");
    let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let point = if digits.contains('.') { "" } else { ".0" };
    let sign = if exponent.starts_with('-') { "" } else { "+" };
    format!("{digits}{point}e{sign}{exponent}")
}

fn is_symbolic(character: char) -> bool {
    "+-*/\\^<>=~:.?@#&$".contains(character)
}

fn is_alphanumeric(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

struct Writer<'a> {
    terms: &'a Terms,
    style: Style<'a>,
    /// The variables that `_` cannot stand for.
    repeated: Vec<usize>,
    text: String,
}

impl<'a> Writer<'a> {
    fn term(&mut self, term: Term, highest: u16) {
        match term {
            Term::Integer(number) => self.token(&number.to_string()),
            Term::Float(bits) => self.token(&float_text(f64::from_bits(bits))),
            Term::Variable(number) => match self.style.variables.get(number) {
                Some(name) => self.token(name),
                None => self.token(&variable_name(number, &self.repeated)),
            },
            Term::Atom(name) => self.token(&self.name(name)),
            Term::Compound(id) => self.compound(term, self.terms.parts(id), highest),
        }
    }

    fn compound(&mut self, whole: Term, (name, arguments): (Symbol, &[Term]), highest: u16) {
        let operator = match arguments {
            [_, _] => self.operator(name, Fixity::Infix),
            // `-1` would be a number.
            [Term::Integer(_) | Term::Float(_)] if name == Symbol::MINUS => None,
            [_] => self.operator(name, Fixity::Prefix).or(self.operator(name, Fixity::Postfix)),
            _ => None,
        };
        match (name, arguments, operator) {
            (Symbol::CONS, [_, _], _) => {
                let (items, tail) = self.terms.items(whole);
                self.sequence('[', &items);
                if tail != Term::Atom(Symbol::NIL) {
                    self.text.push('|');
                    self.term(tail, ARGUMENT_PRIORITY);
                }
                self.text.push(']');
            }
            (Symbol::BRACES, &[content], _) => {
                self.text.push('{');
                self.term(content, HIGHEST_PRIORITY);
                self.text.push('}');
            }
            (.., Some(operator)) if operator.priority > highest => self.parenthesized(whole),
            (.., Some(operator)) => self.operation(name, arguments, operator),
            _ => {
                self.token(&self.name(name));
                self.sequence('(', arguments);
                self.text.push(')');
            }
        }
    }

    fn operation(&mut self, name: Symbol, operands: &[Term], operator: Operator) {
        if operator.fixity != Fixity::Prefix {
            self.operand(operands[0], operator.left);
        }
        let name = if name == Symbol::COMMA { ",".into() } else { self.name(name) };
        let is_spaced = self.would_merge(&name);
        self.token(&name);
        let end = self.text.len();
        match operator.fixity {
            Fixity::Infix => {
                self.text += if is_spaced { " " } else { "" };
                self.operand(operands[1], operator.right);
            }
            Fixity::Prefix => {
                self.operand(operands[0], operator.right);
                if self.text[end..].starts_with(|first: char| first == '(' || first.is_ascii_digit()) {
                    self.text.insert(end, ' ');
                }
            }
            Fixity::Postfix => {}
        }
    }

    fn operand(&mut self, term: Term, highest: u16) {
        let fixities = [Fixity::Infix, Fixity::Prefix, Fixity::Postfix];
        match term {
            Term::Atom(name) if fixities.into_iter().any(|fixity| self.operator(name, fixity).is_some()) => {
                self.parenthesized(term)
            }
            _ => self.term(term, highest),
        }
    }

    fn parenthesized(&mut self, term: Term) {
        self.text.push('(');
        self.term(term, HIGHEST_PRIORITY);
        self.text.push(')');
    }

    fn sequence(&mut self, opener: char, terms: &[Term]) {
        for (index, &term) in terms.iter().enumerate() {
            self.text.push(if index == 0 { opener } else { ',' });
            self.term(term, ARGUMENT_PRIORITY);
        }
    }

    /// The words of the action languages are no operators of Prolog, and are good names for fluents: `in(a, b)`.
    fn operator(&self, name: Symbol, fixity: Fixity) -> Option<Operator> {
        let name = self.terms.name(name);
        let operators = self.style.operators;
        let is_of_prolog = !name.starts_with(char::is_alphabetic)
            || matches!(name, "is" | "mod" | "rem" | "div" | "rdiv" | "xor" | "as")
            || operators.is_declared(name);
        is_of_prolog.then(|| operators.find(name, fixity)).flatten()
    }

    fn name(&self, name: Symbol) -> Cow<'a, str> {
        let name = self.terms.name(name);
        let is_symbol = name.chars().all(is_symbolic) && !matches!(name, "" | ".") && !name.starts_with("/*");
        if !self.style.has_quotes || is_symbol || matches!(name, "!" | ";") { name.into() } else { quoted(name) }
    }

    fn would_merge(&self, token: &str) -> bool {
        [is_symbolic, is_alphanumeric].into_iter().any(|class| self.text.ends_with(class) && token.starts_with(class))
    }

    fn token(&mut self, token: &str) {
        self.text += if self.would_merge(token) { " " } else { "" };
        self.text += token;
    }
}

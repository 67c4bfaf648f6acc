//! The user's terms as clingo's, so that different names stay different.

use crate::prolog::{Term, Terms};
use crate::theories::transitions::Theory;

const USUAL_LENGTH: usize = 24;

/// Written as clingo prints them.
#[derive(Debug)]
pub struct Names {
    pub fluents: Vec<String>,
    pub actions: Vec<String>,
    /// The parameter of the incremental parts.
    pub time: String,
    /// The constant that bounds the length.
    pub bound: String,
}

impl Names {
    pub fn new(theory: &Theory) -> Self {
        let (mut time, mut bound) = ("t".to_owned(), "max_length".to_owned());
        // clingo would replace a user's constant of the same name.
        let mut avoid = |constant: &str| {
            [&mut time, &mut bound].into_iter().filter(|own| *own == constant).for_each(|own| own.push('\''));
        };
        let fluents = theory.fluents.iter().map(|fluent| write(&theory.terms, fluent.term, &mut avoid)).collect();
        let actions = theory.actions.iter().map(|action| write(&theory.terms, action.term, &mut avoid)).collect();
        Self { fluents, actions, time, bound }
    }
}

/// Whether clingo reads it as the name of a constant or a function.
pub fn is_identifier(name: &str) -> bool {
    name != "not"
        && name.starts_with(|c: char| c.is_ascii_lowercase())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

/// A term as clingo prints it.
pub fn write_term(terms: &Terms, term: Term) -> String {
    write(terms, term, &mut |_| ())
}

fn write(terms: &Terms, term: Term, on_constant: &mut impl FnMut(&str)) -> String {
    let mut text = String::with_capacity(USUAL_LENGTH);
    append(&mut text, terms, term, on_constant);
    text
}

/// What clingo has no syntax for becomes a string of its Prolog text.
fn append(text: &mut String, terms: &Terms, term: Term, on_constant: &mut impl FnMut(&str)) {
    match (term, terms.view(term)) {
        (Term::Integer(number), _) if number.unsigned_abs() <= i32::MAX as u64 => *text += &number.to_string(),
        (_, Some((name, []))) if is_identifier(name) => {
            on_constant(name);
            *text += name;
        }
        (_, Some((name, arguments))) if is_identifier(name) => {
            *text += name;
            for (position, &argument) in arguments.iter().enumerate() {
                text.push(if position == 0 { '(' } else { ',' });
                append(text, terms, argument, on_constant);
            }
            text.push(')');
        }
        _ => {
            let escaped = terms.compact(term).replace('\0', "\\0\\").replace('\\', "\\\\").replace('"', "\\\"");
            text.extend(["\"", &escaped, "\""]);
        }
    }
}

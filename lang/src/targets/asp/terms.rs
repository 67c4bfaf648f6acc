//! The user's terms as clingo's, so that different names stay different.

use crate::prolog::{Term, Terms};

const USUAL_LENGTH: usize = 24;

/// Whether clingo reads it as the name of a constant or a function.
pub fn is_identifier(name: &str) -> bool {
    name != "not"
        && name.starts_with(|c: char| c.is_ascii_lowercase())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

/// A term as clingo prints it.
pub fn write_term(terms: &Terms, term: Term) -> String {
    write_noting_constants(terms, term, &mut |_| ())
}

/// Like [`write_term`], and tells `on_constant` of each constant in the term.
pub(super) fn write_noting_constants(terms: &Terms, term: Term, on_constant: &mut impl FnMut(&str)) -> String {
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

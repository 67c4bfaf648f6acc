//! The user's terms as clingo's, so that different names stay different.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::prolog::{Term, Terms};
use crate::theory::Theory;

/// Written as clingo prints them.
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
        let mut constants = FxHashSet::default();
        let fluents = theory.fluents.iter().map(|fluent| write(&theory.terms, fluent.term, &mut constants)).collect();
        let actions = theory.actions.iter().map(|action| write(&theory.terms, action.term, &mut constants)).collect();
        // clingo would replace a user's constant of the same name.
        let fresh = |name: &str| if constants.contains(name) { format!("{name}'") } else { name.to_owned() };
        Self { fluents, actions, time: fresh("t"), bound: fresh("max_length") }
    }
}

/// A term as clingo prints it.
pub fn write_term(terms: &Terms, term: Term) -> String {
    write(terms, term, &mut FxHashSet::default())
}

/// What clingo has no syntax for becomes a string of its Prolog text.
fn write<'a>(terms: &'a Terms, term: Term, constants: &mut FxHashSet<&'a str>) -> String {
    let is_identifier = |name: &str| {
        name != "not"
            && name.starts_with(|c: char| c.is_ascii_lowercase())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    };
    match (term, terms.view(term)) {
        (Term::Integer(number), _) if number.unsigned_abs() <= i32::MAX as u64 => number.to_string(),
        (_, Some((name, []))) if is_identifier(name) => {
            constants.insert(name);
            name.to_owned()
        }
        (_, Some((name, arguments))) if is_identifier(name) => {
            format!("{name}({})", arguments.iter().map(|&argument| write(terms, argument, constants)).join(","))
        }
        _ => format!("\"{}\"", terms.compact(term).replace('\0', "\\0\\").replace('\\', "\\\\").replace('"', "\\\"")),
    }
}

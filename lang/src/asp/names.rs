//! The user's terms as clingo's, so that different names stay different.

use itertools::Itertools;

use crate::prolog::{Term, Terms};
use crate::theory::Theory;

/// Written as clingo prints them.
pub struct Names {
    pub fluents: Vec<String>,
    pub actions: Vec<String>,
    /// The parameter of the incremental parts. clingo would replace a user's constant of that name.
    pub time: &'static str,
}

impl Names {
    pub fn new(theory: &Theory) -> Self {
        let mut uses_t = false;
        let fluents = theory.fluents.iter().map(|fluent| write(&theory.terms, fluent.term, &mut uses_t)).collect();
        let actions = theory.actions.iter().map(|action| write(&theory.terms, action.term, &mut uses_t)).collect();
        Self { fluents, actions, time: if uses_t { "t'" } else { "t" } }
    }
}

/// What clingo has no syntax for becomes a string of its Prolog text.
fn write(terms: &Terms, term: Term, uses_t: &mut bool) -> String {
    let is_identifier = |name: &str| {
        name != "not"
            && name.starts_with(|c: char| c.is_ascii_lowercase())
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    };
    match (term, terms.view(term)) {
        (Term::Integer(number), _) if number.unsigned_abs() <= i32::MAX as u64 => number.to_string(),
        (_, Some((name, []))) if is_identifier(name) => {
            *uses_t |= name == "t";
            name.to_owned()
        }
        (_, Some((name, arguments))) if is_identifier(name) => {
            format!("{name}({})", arguments.iter().map(|&argument| write(terms, argument, uses_t)).join(","))
        }
        _ => format!("\"{}\"", terms.compact(term).replace('\0', "\\0\\").replace('\\', "\\\\").replace('"', "\\\"")),
    }
}

//! The connectives of formulas and constraints.

use super::flaws::Flaw;
use super::reader::Reader;
use crate::prolog::Term;

/// A formula, by its outermost connective.
#[derive(Clone, Copy)]
pub enum Connective {
    Truth(bool),
    Not(Term),
    And(Term, Term),
    Or(Term, Term),
    Implies(Term, Term),
}

impl Reader<'_> {
    /// Gives nothing for a term that is an atom of a formula. A theory may name its fluents as it likes,
    /// so `true`, `not(F)`, `A -> B` and `A ; B` are fluents where such fluents are declared.
    pub fn connective(&mut self, term: Term) -> Option<Connective> {
        if self.known_fluent(term).is_some() {
            return None;
        }
        Some(match self.terms.view(term)? {
            ("neg" | "mneg" | "-", &[operand]) => Connective::Not(operand),
            ("and" | ",", &[left, right]) => Connective::And(left, right),
            ("or", &[left, right]) => Connective::Or(left, right),
            _ if self.is_like_a_fluent(term) => return None,
            ("true", []) => Connective::Truth(true),
            ("false", []) => Connective::Truth(false),
            (";", &[left, right]) => Connective::Or(left, right),
            ("->", &[left, right]) => Connective::Implies(left, right),
            ("not" | "\\+", &[operand]) => {
                self.note(Flaw::ForeignNegation, term);
                Connective::Not(operand)
            }
            _ => return None,
        })
    }
}

/// Whether a term of this name and arity is a formula or a test in Prolog or in CLP(FD).
/// Reading it as an undeclared fluent would make it false, whatever it says.
pub fn is_logical(name: &str, arity: usize) -> bool {
    match arity {
        1 => matches!(name, "not" | "\\+" | "\\" | "{}") || name.starts_with('#'),
        2 => {
            matches!(name, ";" | "|" | "->" | "*->" | ":-" | ":=" | "xor" | "/\\" | "\\/")
                || matches!(name, "==" | "\\==" | "=:=" | "=\\=" | "is" | "@<" | "@>" | "@=<" | "@>=")
                || name.starts_with('#')
        }
        _ => false,
    }
}

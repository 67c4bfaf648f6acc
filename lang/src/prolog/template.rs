//! Written terms as stored ones, whose variables are numbered.

use rustc_hash::FxHashMap;

use super::terms::{Symbol, Term, Terms};
use crate::syntax::{self, TermKind};

/// The variables of one clause.
#[derive(Default)]
pub struct Variables<'a> {
    pub numbers: FxHashMap<&'a str, usize>,
    /// With those that have no name.
    pub count: usize,
}

impl<'a> Variables<'a> {
    pub fn fresh(&mut self) -> Term {
        self.count += 1;
        Term::Variable(self.count - 1)
    }

    pub fn templates(&mut self, terms: &mut Terms, written: &'a [syntax::Term]) -> Box<[Term]> {
        written.iter().map(|term| self.template(terms, term)).collect()
    }

    pub fn template(&mut self, terms: &mut Terms, written: &'a syntax::Term) -> Term {
        match &written.kind {
            TermKind::Variable(name) if &**name == "_" => self.fresh(),
            TermKind::Variable(name) => {
                let number = *self.numbers.entry(name).or_insert(self.count);
                self.count = self.count.max(number + 1);
                Term::Variable(number)
            }
            TermKind::Integer(number) => Term::Integer(*number),
            TermKind::Float(number) => Term::Float(number.to_bits()),
            TermKind::Apply { name, arguments, .. } => {
                let name = terms.symbol(name);
                let arguments = self.templates(terms, arguments);
                terms.apply(name, &arguments)
            }
            TermKind::List { items, tail } => {
                let items = self.templates(terms, items);
                let tail = tail.as_ref().map_or(Term::Atom(Symbol::NIL), |tail| self.template(terms, tail));
                terms.list(&items, tail)
            }
        }
    }
}

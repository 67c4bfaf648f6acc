//! What a language adds to Prolog, as far as symbols and completion need to know.

use super::Signature;
use crate::ide::SymbolKind;

/// What stands in an argument of a predicate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Argument {
    /// A goal that will get so many more arguments.
    Goal(usize),
    /// A clause to assert or retract.
    Clause,
    /// Arithmetic, in which only the variables are symbols.
    Expression,
    /// Fluents or actions: one, a list, or a combination by connectives.
    Named {
        kind: SymbolKind,
        /// Whether standing here makes a name one of that kind.
        introduces: bool,
        /// Whether, in a head, this is where the name is defined.
        declares: bool,
    },
    Other,
}

pub trait Vocabulary {
    /// Whether `?- Goal.` is a query.
    fn has_queries(&self) -> bool;

    /// Whether the user writes clauses of this predicate for the language to read.
    fn is_law(&self, predicate: Signature) -> bool;

    /// Whether the language provides it, besides Prolog's library.
    fn provides(&self, predicate: Signature) -> bool;

    fn is_connective(&self, functor: Signature) -> bool;

    /// Nothing where the language adds nothing to Prolog.
    fn argument(&self, predicate: Signature, position: usize) -> Option<Argument>;
}

pub(super) fn argument(vocabulary: &dyn Vocabulary, predicate: Signature, position: usize) -> Argument {
    vocabulary.argument(predicate, position).unwrap_or(match predicate {
        (name, arity) if let Some(added) = crate::prolog::goal_argument(name, arity, position) => Argument::Goal(added),
        ("is" | "<" | ">" | "=<" | ">=" | "=:=" | "=\\=", 2) => Argument::Expression,
        _ => Argument::Other,
    })
}

//! Prioritized default theories (Son and Pontelli, section 3).

use crate::base::source::StatementId;
use crate::prolog::{Term, Terms};
use crate::theories::transitions::Stated;

#[derive(Debug, Default)]
pub struct DefaultTheory {
    pub terms: Terms,
    pub axioms: Axioms,
    /// A stated preference is the fact `prefer(D1, D2)`.
    pub facts: Vec<Stated<Literal>>,
    pub rules: Vec<Conditional>,
    pub defaults: Vec<Conditional>,
    pub conflicts: Vec<Stated<(Term, Term)>>,
    pub blocks: Vec<Stated<(Term, Vec<Literal>)>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Axioms {
    /// The original, with a certain level and a believed one.
    #[default]
    GelfondSon,
    /// (11) to (15), (24) and (25).
    SonPontelli,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Literal {
    pub atom: Term,
    pub value: bool,
}

/// A rule or a default.
#[derive(Debug)]
pub struct Conditional {
    pub name: Term,
    pub head: Literal,
    pub body: Vec<Literal>,
    pub source: StatementId,
}

impl DefaultTheory {
    /// Every literal that can hold.
    pub fn conclusions(&self) -> impl Iterator<Item = Literal> {
        let heads = self.rules.iter().chain(&self.defaults).map(|conditional| conditional.head);
        self.facts.iter().map(|fact| fact.what).chain(heads)
    }
}

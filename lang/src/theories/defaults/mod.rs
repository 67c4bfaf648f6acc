//! Prioritized default theories (Son and Pontelli, section 3), and theories of actions as such.

mod asp;
mod translation;

pub(crate) use translation::translate;

use crate::base::source::StatementId;
use crate::ide::{Meaning, Paragraph, Symbol, translations};
use crate::prolog::{Term, Terms};
use crate::syntax::Program;
use crate::targets::encoding::{Encoding, Refusal, Scope, Selection, Target};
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
    /// As clingo prints it.
    pub fn asp_literal(&self, literal: Literal) -> String {
        let atom = crate::targets::asp::write_term(&self.terms, literal.atom);
        if literal.value { atom } else { format!("neg({atom})") }
    }

    /// Every literal that can hold.
    pub fn conclusions(&self) -> impl Iterator<Item = Literal> {
        self.facts.iter().map(|fact| fact.what).chain(self.rules.iter().chain(&self.defaults).map(|one| one.head))
    }
}

impl Meaning for DefaultTheory {
    fn size(&self) -> usize {
        self.conclusions().count()
    }

    fn encode(&self, program: &Program, _: Target, _: &Scope, selection: Selection) -> Result<Encoding, Refusal> {
        Ok(asp::encode(program, self, selection))
    }

    fn explain(&self, program: &Program, statement: StatementId, _: usize) -> Vec<Paragraph> {
        translations(self, program, statement, &[Target::Asp])
    }

    fn describe(&self, _: &Program, symbol: &Symbol) -> Vec<Paragraph> {
        let is_own = |literal: Literal| self.terms.signature(literal.atom) == Some((&symbol.name, symbol.arity));
        let facts = self.facts.iter().filter(|fact| is_own(fact.what)).map(|fact| fact.source);
        let mut sources: Vec<_> = facts
            .chain(self.rules.iter().chain(&self.defaults).filter(|one| is_own(one.head)).map(|one| one.source))
            .collect();
        sources.dedup();
        (!sources.is_empty()).then_some(Paragraph::Statements("Decided by", sources)).into_iter().collect()
    }
}

//! What the editors and `translate` get from a default theory.

use crate::base::source::StatementId;
use crate::ide::{Meaning, Paragraph, Symbol, translations};
use crate::syntax::Program;
use crate::targets::asp;
use crate::targets::encoding::{Encoding, Refusal, Scope, Selection, Target};
use crate::theories::defaults::{DefaultTheory, Literal};

impl Meaning for DefaultTheory {
    fn size(&self) -> usize {
        self.conclusions().count()
    }

    fn encode(&self, program: &Program, _: Target, _: &Scope, selection: Selection) -> Result<Encoding, Refusal> {
        Ok(asp::defaults::encode(program, self, selection))
    }

    fn explain(&self, program: &Program, statement: StatementId, _: usize) -> Vec<Paragraph> {
        translations(self, program, statement, &[Target::Asp])
    }

    fn describe(&self, _: &Program, symbol: &Symbol) -> Vec<Paragraph> {
        let has_symbol = |literal: Literal| self.terms.signature(literal.atom) == Some((&symbol.name, symbol.arity));
        let facts = self.facts.iter().filter(|fact| has_symbol(fact.what)).map(|fact| fact.source);
        let mut sources: Vec<_> = facts
            .chain(
                self.rules
                    .iter()
                    .chain(&self.defaults)
                    .filter(|conditional| has_symbol(conditional.head))
                    .map(|conditional| conditional.source),
            )
            .collect();
        sources.dedup();
        (!sources.is_empty()).then_some(Paragraph::Statements("Decided by", sources)).into_iter().collect()
    }
}

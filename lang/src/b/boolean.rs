//! Reads the literals and the statements of B.

use super::flaws::Flaw;
use super::reader::{Consequence, Dialect, Reader};
use super::vocabulary::Law;
use crate::prolog::{Symbol, Term};
use crate::theory::{self, Boolean, Domain, Formula, Laws, Literal};

impl Dialect for Boolean {
    type Part = Literal;

    fn laws(&mut self) -> &mut Laws<Literal> {
        &mut self.laws
    }

    fn consequences(
        reader: &mut Reader,
        term: Term,
        _: Consequence,
    ) -> Option<impl IntoIterator<Item = Literal> + use<>> {
        Some([literal(reader, term)?])
    }

    fn conditions(reader: &mut Reader, term: Term) -> Option<Box<[Literal]>> {
        let (items, Term::Atom(Symbol::NIL)) = reader.terms.items(term) else {
            return reader.reject(Flaw::NotAList, term);
        };
        let literals: Box<[_]> = items.iter().filter_map(|&item| literal(reader, item)).collect();
        (literals.len() == items.len()).then_some(literals)
    }

    fn read_own(&mut self, reader: &mut Reader, law: Law) -> Option<()> {
        let term = reader.argument(0);
        match law {
            Law::Fluent => reader.declare_fluent(Domain::boolean())?,
            Law::NonInertial => {
                let fluent = reader.fluent(term, "a fluent")?;
                reader.signature.fluents[fluent.index()].default = Some(reader.stated(false));
            }
            Law::Goal => {
                let goal = literal(reader, term).map_or(Formula::FALSE, Formula::Atom);
                self.goals.push(reader.stated(goal));
            }
            _ => unreachable!("B has no other statement"),
        }
        Some(())
    }

    fn finish(self) -> theory::Dialect {
        theory::Dialect::Boolean(self)
    }
}

fn literal(reader: &mut Reader, term: Term) -> Option<Literal> {
    match reader.terms.as_apply(term) {
        Some((Symbol::NEG | Symbol::MNEG, &[inner])) => literal(reader, inner).map(Literal::complement),
        _ => Some(Literal::new(reader.fluent(term, "a literal: a fluent or `neg(Fluent)`")?, true)),
    }
}

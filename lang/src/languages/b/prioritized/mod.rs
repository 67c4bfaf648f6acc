//! Reads the statements of a default theory on its own.

mod meaning;

use super::flaws::Flaw;
use super::reader::Reader;
use super::vocabulary::Law;
use crate::prolog::{Symbol, Term};
use crate::theories::defaults::{Axioms, Conditional, DefaultTheory, Literal};

pub fn read(reader: &mut Reader, law: Law, instance: Term, theory: &mut DefaultTheory) -> Option<()> {
    let first = reader.argument(0);
    match law {
        Law::Axioms => {
            reader.check_setting(law, first);
            theory.axioms = match reader.terms.view(first) {
                Some(("son_pontelli", [])) => Axioms::SonPontelli,
                Some(("gelfond_son", [])) => Axioms::GelfondSon,
                _ => return reader.reject(Flaw::IllFormed("`son_pontelli` or `gelfond_son`"), first),
            }
        }
        Law::Fact | Law::Prefer => {
            let fact = literal(reader, if law == Law::Fact { first } else { instance })?;
            theory.facts.push(reader.stated(fact));
        }
        Law::Conflict => theory.conflicts.push(reader.stated((first, reader.arguments[1]))),
        Law::Block => {
            let body = body(reader, 1)?;
            theory.blocks.push(reader.stated((first, body)));
        }
        _ => {
            let head = reader.argument(1);
            let head = literal(reader, head);
            let body = body(reader, 2);
            let list = if law == Law::Rule { &mut theory.rules } else { &mut theory.defaults };
            list.push(Conditional { name: first, head: head?, body: body?, source: reader.source });
        }
    }
    Some(())
}

fn literal(reader: &mut Reader, term: Term) -> Option<Literal> {
    match reader.terms.as_apply(term) {
        Some((Symbol::NEG | Symbol::MNEG | Symbol::MINUS, &[inner])) => {
            literal(reader, inner).map(|inner| Literal { value: !inner.value, ..inner })
        }
        Some((Symbol::CONS | Symbol::NIL | Symbol::COMMA, _)) | None => {
            reader.reject(Flaw::IllFormed("a literal"), term)
        }
        Some(_) => Some(Literal { atom: term, value: true }),
    }
}

fn body(reader: &mut Reader, position: usize) -> Option<Vec<Literal>> {
    let list = reader.argument(position);
    match reader.terms.items(list) {
        (items, Term::Atom(Symbol::NIL)) => items.into_iter().map(|item| literal(reader, item)).collect(),
        _ => reader.reject(Flaw::NotAList, list),
    }
}

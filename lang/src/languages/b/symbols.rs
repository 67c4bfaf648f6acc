//! What the arguments of B's laws name.

use super::vocabulary::{Law, LawPredicate, Role, is_connective};
use crate::base::language::Language;
use crate::ide::{SymbolKind, Symbols};
use crate::languages::clauses::{self, Argument, Signature, Vocabulary};
use crate::syntax::Program;
use crate::theories::transitions::Theory;

struct Laws(Language);

impl Vocabulary for Laws {
    fn has_queries(&self) -> bool {
        false
    }

    fn is_law(&self, predicate: Signature) -> bool {
        LawPredicate::find(predicate, self.0).is_some()
    }

    fn provides(&self, _: Signature) -> bool {
        false
    }

    fn is_connective(&self, (name, arity): Signature) -> bool {
        is_connective(name, arity) || name == "prefer" && self.0 == Language::Prioritized
    }

    fn argument(&self, predicate: Signature, position: usize) -> Option<Argument> {
        let law = LawPredicate::find(predicate, self.0)?;
        let kind = match law.parameters[position].1 {
            Role::Action => SymbolKind::Action,
            Role::Fluents => SymbolKind::Fluent,
            Role::Name => SymbolKind::Rule,
            Role::Other => return None,
        };
        let declares = position == 0 && (law.law.is_declaration() || matches!(law.law, Law::Rule | Law::Default));
        Some(Argument::Named { kind, introduces: false, declares })
    }
}

pub fn collect(program: &Program, theory: Option<&Theory>) -> Symbols {
    let known = theory.into_iter().flat_map(|theory| {
        let fluents = theory.fluents.iter().map(|fluent| (fluent.term, SymbolKind::Fluent));
        let all = fluents.chain(theory.actions.iter().map(|action| (action.term, SymbolKind::Action)));
        all.filter_map(|(term, kind)| Some((theory.terms.signature(term)?, kind)))
    });
    clauses::symbols(program, &Laws(program.language), known)
}

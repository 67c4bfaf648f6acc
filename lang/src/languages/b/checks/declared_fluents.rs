//! The names of the fluents as the declarations write them, for the checks that need no grounding.

use rustc_hash::FxHashSet;

use crate::base::language::Language;
use crate::languages::clauses::{Predicates, Signature};
use crate::syntax::Term;

pub struct DeclaredFluents<'a> {
    all: FxHashSet<Signature<'a>>,
    defined: FxHashSet<Signature<'a>>,
}

impl<'a> DeclaredFluents<'a> {
    pub fn new(predicates: &Predicates<'a>) -> Self {
        let program = predicates.program;
        let declared_by = |declaration: Signature<'a>| {
            let clauses = predicates.clauses.get(&declaration).into_iter().flatten();
            let lists = clauses.filter_map(move |&id| program.statement(id).1.head()?.children().next());
            lists.flat_map(|names| names.chain(",")).filter_map(Term::signature)
        };
        let defined: FxHashSet<_> = declared_by(("defined", 1)).filter(|_| program.language == Language::Al).collect();
        let all = (1..=3).flat_map(|arity| declared_by(("fluent", arity))).chain(defined.iter().copied()).collect();
        Self { all, defined }
    }

    pub fn has(&self, term: &Term) -> bool {
        term.signature().is_some_and(|name| self.all.contains(&name))
    }

    pub fn is_defined(&self, term: &Term) -> bool {
        term.signature().is_some_and(|name| self.defined.contains(&name))
    }

    /// The fluent that `literal` is, or negates.
    pub fn in_literal<'t>(&self, literal: &'t Term) -> Option<&'t Term> {
        match literal.as_apply()? {
            _ if self.has(literal) => Some(literal),
            ("-" | "neg" | "mneg", [fluent]) => self.has(fluent).then_some(fluent),
            _ => None,
        }
    }
}

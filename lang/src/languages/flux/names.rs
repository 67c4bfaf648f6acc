//! The predicates, fluents and actions of a program. FLUX declares none of them: their uses tell.

use super::vocabulary::Kernel;
use super::{Agent, agent_predicates};
use crate::base::source::StatementId;
use crate::ide::{SymbolKind, Symbols};
use crate::languages::clauses::{self, Predicates, Signature};
use crate::syntax::{Program, Statement, Term, TermKind};

pub struct Names<'a> {
    pub program: &'a Program,
    pub predicates: Predicates<'a>,
    pub symbols: Symbols,
}

impl<'a> Names<'a> {
    pub fn new(program: &'a Program) -> Self {
        Self { program, predicates: predicates(program), symbols: symbols(program) }
    }

    pub fn agent(&self) -> Agent<'_> {
        let fluents = self.symbols.all.iter().filter(|symbol| symbol.kind == SymbolKind::Fluent);
        Agent {
            program: self.program,
            dynamic: self.predicates.dynamic.iter().copied().collect(),
            fluents: fluents.map(|symbol| (&*symbol.name, symbol.arity)).collect(),
        }
    }
}

/// What a program asserts or retracts is dynamic without being declared so.
pub fn predicates(program: &Program) -> Predicates<'_> {
    let mut predicates = Predicates::new(program, agent_predicates().iter().copied().collect()).with_queries();
    let changed: Vec<_> = changed(&predicates).collect();
    predicates.dynamic.extend(changed);
    predicates
}

fn changed<'a>(predicates: &Predicates<'a>) -> impl Iterator<Item = Signature<'a>> {
    let changes = ["assert", "asserta", "assertz", "retract", "retractall", "clause"];
    let calls =
        predicates.callers.iter().filter(move |((name, _), _)| changes.contains(name)).flat_map(|(_, calls)| calls);
    calls.filter_map(|(_, call)| match call.term.children().next()?.as_apply()? {
        (":-", [head, _]) => head.signature(),
        (name, arguments) => Some((name, arguments.len())),
    })
}

pub fn symbols(program: &Program) -> Symbols {
    let initial = program.statements().filter_map(|(.., statement)| match statement.head()?.as_apply()? {
        ("init", [state]) => Some(listed(statement, state)?.iter().filter_map(Term::signature)),
        _ => None,
    });
    clauses::symbols(program, &Kernel, initial.flatten().map(|fluent| (fluent, SymbolKind::Fluent)))
}

/// The items of `term` if it is a list, or a variable that one goal of the clause equates with a list.
pub fn listed<'a>(clause: &'a Statement, term: &'a Term) -> Option<&'a [Term]> {
    let goals = clause.body().into_iter().flat_map(|body| body.chain(","));
    let values = goals.filter_map(|goal| match goal.as_apply()? {
        ("=", [left, right]) if left.as_variable().is_some() && left.kind == term.kind => Some(right),
        _ => None,
    });
    std::iter::once(term).chain(values).find_map(|value| match &value.kind {
        TermKind::List { items, .. } => Some(&items[..]),
        _ => None,
    })
}

/// The action in the head of a clause of one of these predicates.
pub fn action_of<'a>(clause: &'a Statement, predicates: &[&str]) -> Option<&'a Term> {
    match clause.head()?.as_apply().filter(|(name, _)| predicates.contains(name))? {
        ("state_update", [_, action, _] | [_, action, _, _]) => Some(action),
        ("poss" | "perform", [action, _]) | ("complex_action", [action, _, _]) => Some(action),
        _ => None,
    }
}

/// The clauses of these predicates, each with its action.
pub fn actions<'a>(program: &'a Program, predicates: &'a [&str]) -> impl Iterator<Item = (StatementId, &'a Term)> {
    program.statements().filter_map(|(id, _, clause)| Some((id, action_of(clause, predicates)?)))
}

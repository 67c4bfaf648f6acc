//! Which statements define and call which predicates.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::program::{Program, StatementId};
use crate::prolog::{self, Call};
use crate::syntax::{Statement, StatementKind, Term, TermKind};

pub type Signature<'a> = (&'a str, usize);

pub struct Predicates<'a> {
    pub program: &'a Program,
    pub clauses: IndexMap<Signature<'a>, Vec<StatementId>, FxBuildHasher>,
    pub callers: IndexMap<Signature<'a>, Vec<(StatementId, Call<'a>)>, FxBuildHasher>,
    /// Whether `?- Goal.` is a query, and no directive.
    pub(super) has_queries: bool,
    pub dynamic: FxHashSet<Signature<'a>>,
    /// What the language provides or reads, besides Prolog's library.
    pub vocabulary: Vec<Signature<'a>>,
    /// The statements with syntax errors, by the names that they may have been meant to define.
    pub broken: FxHashMap<&'a str, Vec<StatementId>>,
}

impl<'a> Predicates<'a> {
    pub fn new(program: &'a Program, vocabulary: Vec<Signature<'a>>) -> Self {
        let (clauses, callers) = (IndexMap::default(), IndexMap::default());
        let mut all = Self {
            program,
            clauses,
            callers,
            vocabulary,
            has_queries: false,
            dynamic: FxHashSet::default(),
            broken: FxHashMap::default(),
        };
        for (id, _, statement) in program.statements() {
            match &statement.kind {
                StatementKind::Clause { head, .. } if defined_by(statement).is_some() => {
                    all.clauses.entry(head.signature().unwrap_or_default()).or_default().push(id);
                    for call in statement.body().into_iter().flat_map(prolog::calls) {
                        all.callers.entry((call.name, call.arity)).or_default().push((id, call));
                    }
                }
                StatementKind::Directive(directive) => {
                    let declared = directive.chain(",").filter(|goal| goal.signature() == Some(("dynamic", 1)));
                    all.dynamic.extend(declared.flat_map(Term::descendants).filter_map(indicator));
                }
                _ => {
                    for word in words(program.text(program.span(id))) {
                        all.broken.entry(word).or_default().push(id);
                    }
                }
            }
        }
        all
    }

    /// Counts the goals of queries as calls.
    pub fn with_queries(mut self) -> Self {
        for (id, file, statement) in self.program.statements() {
            for call in super::query(statement, self.program.file(file).text()).into_iter().flat_map(prolog::calls) {
                self.callers.entry((call.name, call.arity)).or_default().push((id, call));
            }
        }
        Self { has_queries: true, ..self }
    }

    /// Whether calls fail only because nothing defines the predicate.
    pub fn is_undefined(&self, signature: Signature<'a>) -> bool {
        !(self.clauses.contains_key(&signature)
            || self.dynamic.contains(&signature)
            || prolog::is_provided(signature.0, signature.1)
            || self.vocabulary.contains(&signature))
    }

    /// The statements that call one of `predicates`, directly or not.
    pub fn dependents(&self, predicates: impl IntoIterator<Item = Signature<'a>>) -> FxHashSet<StatementId> {
        let mut pending: Vec<_> = predicates.into_iter().collect();
        let mut seen: FxHashSet<_> = pending.iter().copied().collect();
        let mut dependents = FxHashSet::default();
        while let Some(predicate) = pending.pop() {
            for &(caller, _) in self.callers.get(&predicate).into_iter().flatten() {
                dependents.insert(caller);
                pending.extend(defined_by(self.program.statement(caller).1).filter(|&head| seen.insert(head)));
            }
        }
        dependents
    }

    /// `statement`, then the clauses that it may use, nearest first.
    pub fn used_by(&self, statement: StatementId) -> Vec<StatementId> {
        let (mut used, mut seen, mut next) = (vec![statement], FxHashSet::default(), 0);
        while let Some(&id) = used.get(next) {
            let calls = self.program.statement(id).1.body().into_iter().flat_map(prolog::calls);
            let callees = calls.map(|call| (call.name, call.arity)).filter(|&callee| seen.insert(callee));
            used.extend(callees.filter_map(|callee| self.clauses.get(&callee)).flatten());
            next += 1;
        }
        used
    }
}

/// The predicate that a clause adds to, unless its head is none that a program may define.
pub fn defined_by(statement: &Statement) -> Option<Signature<'_>> {
    statement.head()?.signature().filter(|&(name, arity)| !prolog::is_reserved(name, arity))
}

/// Reads `name/arity`.
pub fn indicator(term: &Term) -> Option<Signature<'_>> {
    match term.as_apply()? {
        ("/", [name, Term { kind: TermKind::Integer(arity), .. }]) => {
            Some((name.signature()?.0, (*arity).try_into().ok()?))
        }
        _ => None,
    }
}

pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| !character.is_alphanumeric() && character != '_').filter(|word| !word.is_empty())
}

//! Which statements define and call which predicates.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::base::source::StatementId;
use crate::prolog::{self, Call};
use crate::syntax::{Program, Statement, StatementKind, Term};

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
        let clauses = IndexMap::default();
        let callers = IndexMap::default();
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
                }
                StatementKind::Directive(_) => all.dynamic.extend(prolog::declared_dynamic(statement)),
                _ => {
                    for word in words(program.text(program.span(id))) {
                        all.broken.entry(word).or_default().push(id);
                    }
                }
            }
        }
        for (id, _, statement) in program.statements().filter(|(.., statement)| defined_by(statement).is_some()) {
            if let Some(body) = statement.body() {
                all.add_calls(id, body);
            }
        }
        all
    }

    fn add_calls(&mut self, statement: StatementId, body: &'a Term) {
        for call in prolog::calls_unless_defined(body, |predicate| self.clauses.contains_key(&predicate)) {
            self.callers.entry((call.name, call.arity)).or_default().push((statement, call));
        }
    }

    /// Counts the goals of queries as calls.
    pub fn with_queries(mut self) -> Self {
        for (id, file, statement) in self.program.statements() {
            let goal = super::query(statement, self.program.file(file).text());
            if let Some(goal) = goal.filter(|goal| !super::declares_operators(goal)) {
                self.add_calls(id, goal);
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
        let mut used = vec![statement];
        let mut seen = FxHashSet::default();
        let mut next = 0;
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

pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| !character.is_alphanumeric() && character != '_').filter(|word| !word.is_empty())
}

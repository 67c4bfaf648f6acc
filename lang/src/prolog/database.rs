//! The predicates of a program and of the library, compiled.

use rustc_hash::FxHashMap;

use super::builtins::Builtin;
use super::compile::{Compiler, Instruction};
use super::goals::declared_dynamic;
use super::index::Predicate;
use super::library::{ImpureLibrary, LIBRARY, builtins, is_reserved};
use super::terms::{Symbol, Term, Terms};
use crate::base::source::{FileId, Span};
use crate::syntax::{self, OperatorTable, Statement};

#[derive(Clone, Copy)]
pub enum Target {
    Predicate(usize),
    Builtin(Builtin),
    /// A predicate of this name whose clauses may change, or that nothing defines so far.
    Dynamic(Symbol),
}

type Scope = FxHashMap<(Symbol, usize), Target>;

/// A compiled program, with the library.
pub struct Database {
    pub(super) code: Vec<Instruction>,
    /// For each instruction, the user's goal that it belongs to.
    pub(super) origins: Vec<Option<Span>>,
    /// For each instruction, how many variables its clause has.
    pub(super) environment_sizes: Vec<usize>,
    pub(super) predicates: Vec<Predicate>,
    /// How many of an impure program's predicates are the library's. They come first.
    pub(super) provided: usize,
    /// The library predicate that runs the clauses of dynamic predicates. Only impure programs have it.
    pub(super) interpreter: Option<Target>,
    /// The written clauses of dynamic predicates, as `Head :- Body` with the number of variables.
    pub(super) dynamic_clauses: Vec<(Term, usize)>,
    pub(super) user: Scope,
    pub(super) library: Scope,
    /// For reading and writing terms while running.
    pub(super) operators: OperatorTable,
}

/// A clause to compile.
#[derive(Clone, Copy)]
pub(super) struct Written<'a> {
    pub head: &'a syntax::Term,
    pub body: Option<&'a syntax::Term>,
    pub tag: usize,
    /// Absent in the library, and for a goal that is in no file.
    pub file: Option<FileId>,
    pub is_users: bool,
}

impl<'a> Written<'a> {
    pub fn of(statement: &'a Statement, tag: usize, file: Option<FileId>) -> Option<Self> {
        Some(Self { head: statement.head()?, body: statement.body(), tag, file, is_users: file.is_some() })
    }
}

impl Database {
    /// Each clause comes with a tag, by which answers name it. Of the other statements, only the
    /// declarations of operators and of dynamic predicates count.
    pub fn new<'a>(terms: &mut Terms, clauses: impl Iterator<Item = (usize, FileId, &'a Statement)>) -> Self {
        let mut database = Self::of_builtins(terms, builtins());
        let provided = LIBRARY.statements.iter().filter_map(|statement| Written::of(statement, 0, None));
        let mut written = Vec::new();
        for (tag, file, statement) in clauses {
            written.extend(Written::of(statement, tag, Some(file)));
            database.operators.follow(statement);
            // A declaration makes the predicate the user's, even without clauses.
            for (name, arity) in declared_dynamic(statement).filter(|&(name, arity)| !is_reserved(name, arity)) {
                database.predicates.push(Predicate::default());
                database.user.insert((terms.symbol(name), arity), Target::Predicate(database.predicates.len() - 1));
            }
        }
        database.add(terms, provided.chain(written));
        database
    }

    /// With constraints and side effects.
    pub(super) fn impure<'a>(
        terms: &mut Terms,
        library: &'static ImpureLibrary,
        clauses: impl Iterator<Item = Written<'a>>,
        dynamic: &[(&str, usize)],
    ) -> Self {
        let mut database = Self::of_builtins(terms, builtins().chain(library.builtins()));
        let is_kept = |statement: &&Statement| {
            statement
                .head()
                .and_then(syntax::Term::signature)
                .is_some_and(|defined| !library.predicates().contains(&defined))
        };
        let provided = LIBRARY.statements.iter().filter(is_kept).chain(&library.clauses.statements);
        database.add(terms, provided.filter_map(|statement| Written::of(statement, 0, None)));
        database.provided = database.predicates.len();
        database.interpreter = Some(database.library[&(terms.symbol("$dynamic"), 1)]);
        for &(name, arity) in dynamic.iter().filter(|&&(name, arity)| !is_reserved(name, arity)) {
            let name = terms.symbol(name);
            database.user.insert((name, arity), Target::Dynamic(name));
        }
        database.add(terms, clauses);
        database
    }

    fn of_builtins<'a>(terms: &mut Terms, builtins: impl Iterator<Item = &'a (&'a str, usize, Builtin)>) -> Self {
        Self {
            code: vec![Instruction::Answer, Instruction::Record, Instruction::Proceed],
            origins: vec![None; 3],
            environment_sizes: vec![0; 3],
            predicates: Vec::new(),
            provided: 0,
            interpreter: None,
            dynamic_clauses: Vec::new(),
            user: Scope::default(),
            operators: OperatorTable::default(),
            library: builtins.map(|&(name, arity, run)| ((terms.symbol(name), arity), Target::Builtin(run))).collect(),
        }
    }

    fn add<'a>(&mut self, terms: &mut Terms, clauses: impl Iterator<Item = Written<'a>>) {
        let mut declared = Vec::new();
        for written in clauses {
            let Some((name, arguments)) = written.head.as_apply() else { continue };
            if written.is_users && is_reserved(name, arguments.len()) {
                continue;
            }
            let scope = if written.is_users { &mut self.user } else { &mut self.library };
            let target = scope.entry((terms.symbol(name), arguments.len())).or_insert_with(|| {
                self.predicates.push(Predicate::default());
                Target::Predicate(self.predicates.len() - 1)
            });
            declared.push((*target, arguments, written));
        }
        for (target, arguments, Written { head, body, tag, file, is_users }) in declared {
            let compiler = Compiler::new(self, terms, file, is_users);
            match target {
                Target::Predicate(predicate) => {
                    let clause = compiler.clause(arguments, body, tag);
                    self.predicates[predicate].add(clause);
                }
                Target::Dynamic(_) => compiler.dynamic_clause(head, body),
                Target::Builtin(_) => {}
            }
        }
    }

    pub(super) fn is_pure(&self) -> bool {
        self.interpreter.is_none()
    }

    /// What a user's goal calls. An impure program may yet assert what nothing defines.
    pub(super) fn target(&self, terms: &Terms, name: Symbol, arity: usize) -> Target {
        let provided = || self.library.get(&(name, arity)).filter(|_| !terms.name(name).starts_with('$'));
        self.user.get(&(name, arity)).or_else(provided).copied().unwrap_or(Target::Dynamic(name))
    }

    pub(super) fn defined(&self, name: Symbol, arity: usize) -> Option<&Predicate> {
        match self.user.get(&(name, arity))? {
            Target::Predicate(predicate) => Some(&self.predicates[*predicate]),
            _ => None,
        }
    }
}

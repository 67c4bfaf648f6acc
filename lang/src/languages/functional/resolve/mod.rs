//! Statements to a [`Theory`], with the mistakes of names and the places where each name occurs.

mod claims;
mod constants;
mod definitions;
mod rules;
mod scopes;
mod terms;

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::{FileId, Span, StatementId};
use crate::base::wording::nearest;
use crate::ide::{Occurrence, Symbol, SymbolKind, Symbols};
use crate::syntax::{Program, StatementKind, Term as Written};
use crate::theories::functional::{FunctionId, Set, SortId, Theory};

pub struct Resolved {
    /// Without the rules that have mistakes.
    pub theory: Theory,
    pub symbols: Symbols,
    pub diagnostics: Vec<Diagnostic>,
    /// Whether every sort and function is as the user meant it.
    pub has_all_definitions: bool,
}

pub fn resolve(program: &Program) -> Resolved {
    let broken = program.statements().filter(|(.., statement)| statement.kind == StatementKind::Broken);
    let words = broken.flat_map(|(_, file, statement)| {
        program.text(statement.range.in_file(file)).split(|c: char| !c.is_alphanumeric() && c != '_')
    });
    let mut resolver = Resolver {
        program,
        theory: Theory::default(),
        symbols: Symbols::default(),
        diagnostics: Vec::new(),
        statement: StatementId(0),
        file: FileId(0),
        sorts: IndexMap::new(),
        functions: IndexMap::new(),
        serve_as_sorts: FxHashSet::default(),
        constants: IndexMap::new(),
        objects: IndexSet::new(),
        declared_variables: IndexMap::new(),
        scope: Vec::new(),
        has_all_definitions: true,
        in_broken_statements: words.collect(),
    };
    resolver.declare_names();
    resolver.define_constants();
    resolver.define();
    resolver.rules();
    resolver.annotations();
    let Resolver { theory, mut symbols, diagnostics, has_all_definitions, .. } = resolver;
    symbols.occurrences.sort_by_key(|occurrence| (occurrence.statement, occurrence.span));
    Resolved { theory, symbols, diagnostics, has_all_definitions }
}

/// A method that gives `None` has reported why, here or at the cause.
struct Resolver<'a> {
    program: &'a Program,
    theory: Theory,
    symbols: Symbols,
    diagnostics: Vec<Diagnostic>,
    statement: StatementId,
    file: FileId,
    sorts: IndexMap<&'a str, SortId>,
    functions: IndexMap<&'a str, FunctionId>,
    /// The unary functions that default to `false`.
    serve_as_sorts: FxHashSet<FunctionId>,
    constants: IndexMap<&'a str, constants::Constant<'a>>,
    /// The constant values, which are declared by being listed in a set.
    objects: IndexSet<&'a str>,
    declared_variables: IndexMap<&'a str, (Span, Option<Set>)>,
    scope: Vec<scopes::Variable<'a>>,
    has_all_definitions: bool,
    /// These may be declared there, so they are not reported as undeclared.
    in_broken_statements: FxHashSet<&'a str>,
}

fn name_of(term: &Written) -> &str {
    term.as_apply().map_or("", |(name, _)| name)
}

/// Resolves every one, so that each mistake is reported.
fn all<T>(results: impl Iterator<Item = Option<T>>) -> Option<Vec<T>> {
    results.collect_vec().into_iter().collect()
}

impl<'a> Resolver<'a> {
    /// Each statement that is no rule with a head, with its keyword and its parts.
    fn directives(&self) -> impl Iterator<Item = (StatementId, &'a str, &'a [Written])> + use<'a> {
        self.program.statements().filter_map(|(id, _, statement)| match &statement.kind {
            StatementKind::Directive(term) => term.as_apply().map(|(keyword, parts)| (id, keyword, parts)),
            _ => None,
        })
    }

    fn enter(&mut self, statement: StatementId) {
        (self.statement, self.file) = (statement, self.program.statement(statement).0);
    }

    fn span(&self, term: &Written) -> Span {
        term.range.in_file(self.file)
    }

    fn name_span(&self, term: &Written) -> Span {
        term.name_range().in_file(self.file)
    }

    fn report<T>(&mut self, diagnostic: Diagnostic) -> Option<T> {
        self.diagnostics.push(diagnostic);
        None
    }

    fn ill_formed<T>(&mut self, term: &Written, message: impl Into<String>) -> Option<T> {
        self.report(Diagnostic::new(Code::IllFormedLaw, self.span(term), message))
    }

    fn undeclared<T>(&mut self, term: &Written, noun: &str, known: Vec<&str>, help: &str) -> Option<T> {
        let name = name_of(term).trim_end_matches('\'');
        let span = self.name_span(term);
        if self.in_broken_statements.contains(name) || self.program.lacks_text() {
            return None;
        }
        let diagnostic = Diagnostic::new(Code::UndeclaredName, span, format!("there is no {noun} `{name}`"));
        self.report(match nearest(name, known, |name| name).filter(|&nearest| nearest != name) {
            Some(nearest) => diagnostic.suggesting(nearest, nearest, [span.range]),
            None => diagnostic.help(help),
        })
    }

    fn declared_twice(&mut self, name: &Written, first: Span) {
        let span = self.name_span(name);
        let message = format!("`{}` is declared twice", self.program.text(span));
        self.diagnostics.push(Diagnostic::new(Code::ConflictingDomains, span, message).related(first, "first here"));
    }

    fn occurs(&mut self, term: &Written, kind: SymbolKind, arity: usize, is_definition: bool) {
        let name = self.program.text(self.name_span(term)).into();
        self.occurs_as(term, Symbol::new(kind, name, arity), is_definition);
    }

    fn occurs_as(&mut self, term: &Written, symbol: Symbol, is_definition: bool) {
        let symbol = self.symbols.all.insert_full(symbol).0;
        let span = self.name_span(term);
        let statement = self.statement;
        self.symbols.occurrences.push(Occurrence { symbol, span, term: term.range, statement, is_definition });
    }

    fn function_occurs(&mut self, term: &Written, id: FunctionId, is_definition: bool) {
        use crate::theories::functional::Kind;
        let function = self.theory.function(id);
        let kind = match function.kind {
            Kind::Static => SymbolKind::Function,
            Kind::Fluent | Kind::Event => SymbolKind::Fluent,
            Kind::Action => SymbolKind::Action,
        };
        let symbol = Symbol::new(kind, Arc::clone(&function.name), function.domain.len());
        self.occurs_as(term, symbol, is_definition);
    }
}

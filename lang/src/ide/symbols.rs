//! The names in a program, and where each occurs.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::base::source::{FileId, Span, StatementId, TextRange};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SymbolKind {
    Fluent,
    Action,
    Sort,
    /// A function or a constant that does not change with time.
    Function,
    Macro,
    /// The name of a rule or a default.
    Rule,
    /// A helper that the user defines.
    Predicate,
    /// Any other name that is data.
    Object,
    Variable,
    /// A kind of statement, such as `causes`.
    Law,
    Library,
    /// Combines the parts of a law, such as `neg`.
    Connective,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Symbol {
    pub kind: SymbolKind,
    pub name: Arc<str>,
    pub arity: usize,
    /// The statement that a variable is local to.
    pub scope: Option<StatementId>,
    /// Which quantifier or list of parameters in that statement binds it, where several can bind one name. Otherwise 0.
    pub binder: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct Occurrence {
    /// The position of its symbol in [`Symbols::all`].
    pub symbol: usize,
    /// The name alone.
    pub span: Span,
    /// The name with its arguments.
    pub term: TextRange,
    pub statement: StatementId,
    pub is_definition: bool,
}

#[derive(Debug, Default)]
pub struct Symbols {
    pub all: IndexSet<Symbol, FxBuildHasher>,
    /// In the order of the statements.
    pub occurrences: Vec<Occurrence>,
}

impl SymbolKind {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Fluent => "fluent",
            Self::Action => "action",
            Self::Sort => "sort",
            Self::Function => "function",
            Self::Macro => "macro",
            Self::Rule => "rule",
            Self::Predicate => "helper predicate",
            Self::Object => "object",
            Self::Variable => "variable",
            Self::Law => "statement",
            Self::Library => "library predicate",
            Self::Connective => "connective",
        }
    }

    /// Whether the user chose the name.
    pub fn is_user_defined(self) -> bool {
        !matches!(self, Self::Law | Self::Library | Self::Connective)
    }

    /// Names of different namespaces never stand in the same place.
    fn namespace(self) -> Self {
        match self {
            Self::Predicate | Self::Law | Self::Library => Self::Predicate,
            Self::Sort => Self::Sort,
            _ => Self::Object,
        }
    }
}

impl Symbol {
    /// One that is the same in the whole program.
    pub fn new(kind: SymbolKind, name: Arc<str>, arity: usize) -> Self {
        Self { kind, name, arity, scope: None, binder: 0 }
    }

    /// As in `on/2`.
    pub fn label(&self) -> String {
        match (self.kind, self.arity) {
            (SymbolKind::Variable, _) => self.name.to_string(),
            (_, 0) => crate::prolog::quoted(&self.name).into(),
            _ => format!("{}/{}", crate::prolog::quoted(&self.name), self.arity),
        }
    }

    /// Whether the two would be confused if they had one name.
    pub fn competes_with(&self, other: &Self) -> bool {
        // A variable that is declared for the whole program would capture one that is local.
        let are_variables = self.kind == SymbolKind::Variable && other.kind == SymbolKind::Variable;
        let share_scope = self.scope == other.scope || are_variables && self.scope.and(other.scope).is_none();
        share_scope && (self.arity, self.kind.namespace()) == (other.arity, other.kind.namespace())
    }
}

impl Symbols {
    /// The name under a cursor, or else the one just before it.
    pub fn at(&self, file: FileId, offset: usize) -> Option<&Occurrence> {
        let touched = self
            .occurrences
            .iter()
            .filter(|occurrence| occurrence.span.file == file && occurrence.span.range.touches(offset));
        touched.max_by_key(|occurrence| occurrence.span.range.start)
    }

    pub fn of(&self, symbol: usize) -> impl Iterator<Item = &Occurrence> {
        self.occurrences.iter().filter(move |occurrence| occurrence.symbol == symbol)
    }

    /// For each symbol, its first definition, or else its first occurrence.
    pub fn representatives(&self) -> Vec<&Occurrence> {
        let mut best: Vec<Option<&Occurrence>> = vec![None; self.all.len()];
        for occurrence in &self.occurrences {
            if best[occurrence.symbol].is_none_or(|known| occurrence.is_definition && !known.is_definition) {
                best[occurrence.symbol] = Some(occurrence);
            }
        }
        best.into_iter().flatten().collect()
    }
}

//! How a language writes its names, and what it calls their kinds.

use super::{Symbol, SymbolKind};
use crate::base::language::Language;

impl Language {
    pub fn noun(self, kind: SymbolKind) -> &'static str {
        match kind {
            SymbolKind::Fluent if self.has_s_expressions() => "predicate",
            SymbolKind::Sort if self.has_s_expressions() => "type",
            SymbolKind::Law if self.has_s_expressions() => "keyword",
            _ => kind.noun(),
        }
    }

    /// As in `on/2`, or the bare name where the number of arguments tells no two apart.
    pub fn label(self, symbol: &Symbol) -> String {
        if self.has_s_expressions() { symbol.name.to_string() } else { symbol.label() }
    }

    /// Whether the two could not be told apart if they had one name.
    pub fn confuses(self, one: &Symbol, other: &Symbol) -> bool {
        if !self.has_s_expressions() {
            return one.competes_with(other);
        }
        let heads_list = |symbol: &Symbol| matches!(symbol.kind, SymbolKind::Fluent | SymbolKind::Function);
        (one.kind == other.kind || heads_list(one) && heads_list(other))
            && (one.scope, one.binder) == (other.scope, other.binder)
    }

    /// As in `on(X, Y)` or `(on ?x ?y)`.
    pub fn applied(self, name: &str, arguments: &[String]) -> String {
        match (self.has_s_expressions(), arguments) {
            (true, []) => format!("({name})"),
            (true, _) => format!("({name} {})", arguments.join(" ")),
            (false, []) => name.to_owned(),
            (false, _) => format!("{name}({})", arguments.join(", ")),
        }
    }
}

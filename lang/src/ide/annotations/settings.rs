//! The names in `%! set NAME = VALUE`.

use crate::base::source::TextRange;
use crate::ide::{Occurrence, Symbol, SymbolKind, Symbols};
use crate::syntax::annotations::AnnotationKind;
use crate::syntax::{Program, TokenKind};

/// What a language may take `NAME` for, with its arity. A parameter that nothing defines looks like an object.
pub const CONSTANTS: [(SymbolKind, usize); 3] =
    [(SymbolKind::Predicate, 1), (SymbolKind::Macro, 0), (SymbolKind::Object, 0)];

/// Adds an occurrence for each that is among the `symbols`.
pub fn add_occurrences(program: &Program, symbols: &mut Symbols) {
    for (statement, file, annotation) in program.annotations() {
        let AnnotationKind::Set { name, value } = &annotation.kind else { continue };
        let text = program.file(file).text();
        let after_keyword = &annotation.content.of(text)[annotation.keyword.word().len()..];
        let name_start = annotation.content.end - after_keyword.trim_start().len();
        let as_constant = |(kind, arity)| symbols.all.get_index_of(&Symbol::new(kind, name.as_str().into(), arity));
        let constant = CONSTANTS.into_iter().find_map(as_constant);
        let mut found = vec![(TextRange::new(name_start, name_start + name.len()), constant)];

        let tokens =
            program.file(file).tokens(TextRange::new(annotation.content.end - value.len(), annotation.content.end));
        for token in tokens.iter().filter(|token| token.kind == TokenKind::Name) {
            let has_arguments = text[token.range.end..].starts_with('(');
            let is_meant = |symbol: &Symbol| {
                *symbol.name == *token.text.trim_matches('\'')
                    && (symbol.arity > 0) == has_arguments
                    && matches!(
                        symbol.kind,
                        SymbolKind::Object | SymbolKind::Macro | SymbolKind::Fluent | SymbolKind::Action
                    )
            };
            found.push((token.range, symbols.all.iter().position(is_meant)));
        }
        symbols.occurrences.extend(found.into_iter().filter_map(|(range, symbol)| {
            Some(Occurrence {
                symbol: symbol?,
                span: range.in_file(file),
                term: range,
                statement,
                is_definition: false,
            })
        }));
    }
    if program.annotations().any(|(.., annotation)| matches!(annotation.kind, AnnotationKind::Set { .. })) {
        symbols.occurrences.sort_by_key(|occurrence| occurrence.statement);
    }
}

//! Colours that tell the kinds of name apart.

use actlang_lang::ide::SymbolKind;
use itertools::Itertools;
use tower_lsp::lsp_types::{
    Position, Range, SemanticToken, SemanticTokenModifier, SemanticTokenType, SemanticTokens, SemanticTokensLegend,
};

use super::View;
use crate::protocol::convert;

/// Standard types, so that every theme has colours for them, chosen so that those colours differ.
const TYPES: [SemanticTokenType; 7] = [
    SemanticTokenType::TYPE,
    SemanticTokenType::FUNCTION,
    SemanticTokenType::MACRO,
    SemanticTokenType::ENUM_MEMBER,
    SemanticTokenType::VARIABLE,
    SemanticTokenType::KEYWORD,
    SemanticTokenType::NAMESPACE,
];

pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.into(),
        token_modifiers: vec![SemanticTokenModifier::DECLARATION, SemanticTokenModifier::DEFAULT_LIBRARY],
    }
}

/// The position in [`TYPES`].
fn token_type(kind: SymbolKind) -> u32 {
    match kind {
        SymbolKind::Fluent | SymbolKind::Function => 0,
        SymbolKind::Action => 1,
        SymbolKind::Predicate | SymbolKind::Library | SymbolKind::Macro => 2,
        SymbolKind::Object | SymbolKind::Rule => 3,
        SymbolKind::Sort => 6,
        SymbolKind::Variable => 4,
        SymbolKind::Law | SymbolKind::Connective => 5,
    }
}

pub fn within(view: &View, range: Option<Range>) -> SemanticTokens {
    let symbols = view.symbols();
    let wanted = range.map(|range| convert::text_range(view.source(), range));
    let shown = symbols.occurrences.iter().filter(|occurrence| {
        occurrence.span.file == view.project().file && wanted.is_none_or(|wanted| wanted.covers(occurrence.span.range))
    });
    let mut previous = Position::default();
    let tokens = shown.sorted_by_key(|occurrence| occurrence.span.range).map(|occurrence| {
        let kind = symbols.all[occurrence.symbol].kind;
        let start = convert::position(view.source(), occurrence.span.range.start);
        let before = std::mem::replace(&mut previous, start);
        SemanticToken {
            delta_line: start.line - before.line,
            delta_start: start.character - if start.line == before.line { before.character } else { 0 },
            length: convert::length(occurrence.span.range.of(&view.source().text)),
            token_type: token_type(kind),
            token_modifiers_bitset: u32::from(occurrence.is_definition && kind.is_user_defined())
                | u32::from(kind == SymbolKind::Library) << 1,
        }
    });
    SemanticTokens { result_id: None, data: tokens.collect() }
}

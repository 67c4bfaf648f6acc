//! Colours that tell the kinds of name apart.

use actlang_lang::ide::SymbolKind;
use actlang_lang::ide::annotations::WordKind;
use actlang_lang::source::TextRange;
use itertools::Itertools;
use tower_lsp::lsp_types::{
    Position, Range, SemanticToken, SemanticTokenModifier, SemanticTokenType, SemanticTokens, SemanticTokensLegend,
};

use super::View;
use crate::protocol::convert;

/// Standard types, so that every theme has colours for them, chosen so that those colours differ.
const TYPES: [SemanticTokenType; 9] = [
    SemanticTokenType::TYPE,
    SemanticTokenType::FUNCTION,
    SemanticTokenType::MACRO,
    SemanticTokenType::ENUM_MEMBER,
    SemanticTokenType::VARIABLE,
    SemanticTokenType::KEYWORD,
    SemanticTokenType::NAMESPACE,
    SemanticTokenType::STRING,
    SemanticTokenType::NUMBER,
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

fn type_of_word(kind: WordKind) -> u32 {
    match kind {
        WordKind::Keyword => token_type(SymbolKind::Law),
        WordKind::Role => token_type(SymbolKind::Variable),
        WordKind::Path => 7,
        WordKind::Number => 8,
    }
}

struct Token {
    range: TextRange,
    token_type: u32,
    modifiers: u32,
}

pub fn within(view: &View, range: Option<Range>) -> SemanticTokens {
    let (project, symbols) = (view.project(), view.symbols());
    let names =
        symbols.occurrences.iter().filter(|occurrence| occurrence.span.file == project.file).map(|occurrence| {
            let kind = symbols.all[occurrence.symbol].kind;
            let modifiers = u32::from(occurrence.is_definition && kind.is_user_defined())
                | u32::from(kind == SymbolKind::Library) << 1;
            Token { range: occurrence.span.range, token_type: token_type(kind), modifiers }
        });
    let words = project.parsed().annotations().iter().flat_map(|annotation| annotation.words(project.parsed()));
    let words = words.map(|word| Token { range: word.range, token_type: type_of_word(word.kind), modifiers: 0 });
    let wanted = range.map(|range| convert::text_range(view.source(), range));
    let shown = names.chain(words).filter(|token| wanted.is_none_or(|wanted| wanted.covers(token.range)));
    let mut previous = Position::default();
    let in_order = shown.sorted_by_key(|token| token.range).dedup_by(|one, other| one.range == other.range);
    let tokens = in_order.map(|token| {
        let start = convert::position(view.source(), token.range.start);
        let before = std::mem::replace(&mut previous, start);
        SemanticToken {
            delta_line: start.line - before.line,
            delta_start: start.character - if start.line == before.line { before.character } else { 0 },
            length: convert::length(token.range.of(&view.source().text)),
            token_type: token.token_type,
            token_modifiers_bitset: token.modifiers,
        }
    });
    SemanticTokens { result_id: None, data: tokens.collect() }
}

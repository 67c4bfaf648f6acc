//! What the editors ask of PDDL. It is answered from the S-expressions alone, so that it works on files with mistakes.

mod completion;
mod declarations;
mod lists;
mod place;
pub(super) mod symbols;
pub(super) mod vocabulary;

use declarations::Declarations;
use itertools::Itertools;
use lists::{head, items, typed_list};
use place::Place;

use super::syntax::lexer::{self, Kind};
use super::syntax::salvaged;
use crate::base::source::{FileId, TextRange};
use crate::ide::{Assistant, Call, Occurrence, Suggestions, Symbol, SymbolKind, comment_at};
use crate::syntax::{Program, Term};

pub struct Editing;

impl Assistant for Editing {
    fn suggestions(&self, program: &Program, file: FileId, offset: usize) -> Option<Suggestions> {
        let place = Place::new(program.file(file), offset)?;
        Some(Suggestions { word: place.word, items: completion::at(&place, &Declarations::of(program)) })
    }

    fn call_at(&self, program: &Program, file: FileId, offset: usize) -> Option<Call> {
        let place = Place::new(program.file(file), offset)?;
        let declarations = Declarations::of(program);
        let list = place.open_lists().pop().filter(|_| place.is_in_formula())?;
        let name = head(list)?;
        let declared = declarations.predicates.get(name).or(declarations.functions.get(name))?;
        Some(Call {
            name: declared.written.clone(),
            parameters: declared.parameters.iter().map(ToString::to_string).collect(),
            documentation: comment_at(program, declared.span),
            argument: list.len() - 1,
        })
    }

    fn declaration(&self, program: &Program, symbol: &Symbol, definition: &Occurrence) -> Option<String> {
        let (file, statement) = program.statement(definition.statement);
        let text = program.file(file).text();
        let section = salvaged(program.file(file), statement)?;
        let is_name = |term: &Term| term.range == definition.span.range;
        let list = section.descendants().map(items).find(|list| list.iter().any(is_name))?;
        let parameters = match symbol.kind {
            SymbolKind::Fluent | SymbolKind::Function => &list[1..],
            SymbolKind::Action => lists::parameters(list),
            _ => {
                return typed_list(list).find(|typed| is_name(typed.name)).map(|typed| typed.written(text).to_string());
            }
        };
        let parameters = typed_list(parameters).map(|typed| typed.written(text).to_string()).collect_vec();
        Some(program.language.applied(definition.span.range.of(text), &parameters))
    }

    fn is_built_in(&self, symbol: &Symbol) -> bool {
        matches!(
            (symbol.kind, &*symbol.name),
            (SymbolKind::Sort, "object" | "number") | (SymbolKind::Function, "total-cost" | "total-time")
        )
    }

    fn read_name(&self, symbol: &Symbol, written: &str) -> Result<String, &'static str> {
        let (kind, name, rule) = match symbol.kind {
            SymbolKind::Variable => (
                Kind::Variable,
                written.strip_prefix('?').unwrap_or_default(),
                "a variable starts with `?` and a letter, and goes on with letters, digits, `-` and `_`",
            ),
            _ => (Kind::Name, written, "a name starts with a letter, and goes on with letters, digits, `-` and `_`"),
        };
        let whole = TextRange::new(0, written.len());
        let is_one_token =
            lexer::lexemes(written, whole).next().is_some_and(|first| (first.kind, first.range) == (kind, whole));
        if is_one_token && name.starts_with(char::is_alphabetic) { Ok(written.to_lowercase()) } else { Err(rule) }
    }
}

//! Completion of what fits at the cursor.

use actlang_lang::ide::{Cursor, Expectation, SymbolKind, Template};
use actlang_lang::prolog::quoted;
use actlang_lang::source::{self};
use actlang_lang::syntax::TokenKind;
use itertools::Itertools;
use tower_lsp::lsp_types::{
    CompletionItem, CompletionItemKind, CompletionList, CompletionResponse, CompletionTextEdit, Documentation,
    InsertTextFormat, TextEdit,
};

use super::{View, file_names, parameters};
use crate::project::{Analysed, Project};
use crate::protocol::client::Kinds;

/// With more candidates, only those that match what is typed are sent.
const MOST_ITEMS: usize = 200;
/// Fewer occurrences are collected afresh in well under a millisecond.
const MANY_NAMES: usize = 4_000;

const NECK: &str = ":-";

struct Candidate {
    rank: usize,
    kind: SymbolKind,
    name: String,
    origin: Origin,
}

enum Origin {
    /// An index into the representatives of the symbols.
    Symbol(usize),
    Template(Template),
    Variable,
}

/// These start a completion only in the name of a file.
pub const PATH_TRIGGERS: [&str; 2] = ["'", "/"];

/// `trigger` is the character whose typing made the client ask.
pub fn at(view: &View, offset: usize, trigger: Option<&str>) -> Option<CompletionResponse> {
    let cursor = Cursor::new(view.project().parsed(), offset)?;
    let (mut list, word) = match view.project().program.included_path_at(view.project().file, &cursor, offset) {
        Some(path) => (CompletionList { is_incomplete: false, items: file_names::items(view, &path) }, path.name),
        None if trigger.is_some_and(|trigger| PATH_TRIGGERS.contains(&trigger)) => return None,
        None => (names(view, &cursor, offset), cursor.word),
    };
    // Neovim filters only by a word that has an ASCII letter or digit.
    let typed = &view.source().text[word.start..offset];
    if !typed.is_empty() && !typed.contains(|character: char| character.is_ascii_alphanumeric()) {
        list.items.retain(|item| item.label.trim_start_matches('\'').starts_with(typed));
        list.is_incomplete = true;
    }
    list.items.iter_mut().filter(|_| view.client.snippets).for_each(keep_whole);
    Some(list.into())
}

/// Neovim inserts plain text only up to its first space, but a snippet whole.
fn keep_whole(item: &mut CompletionItem) {
    if let (None, Some(CompletionTextEdit::Edit(edit))) = (item.insert_text_format, &mut item.text_edit)
        && edit.new_text.contains(' ')
    {
        edit.new_text = as_snippet(&edit.new_text);
        item.insert_text_format = Some(InsertTextFormat::SNIPPET);
    }
}

fn as_snippet(text: &str) -> String {
    text.replace('\\', "\\\\").replace('$', "\\$")
}

fn names(view: &View, cursor: &Cursor, offset: usize) -> CompletionList {
    let project = view.project();
    let earlier = earlier(view, cursor);
    let (known, symbols) = earlier.map_or_else(|| (project, view.symbols()), |(own, _)| (&own.project, &own.symbols));
    let knows_word = earlier.is_none_or(|(_, edited)| cursor.word.start < edited);
    let mut templates = project.program.templates();
    let is_directive = |template: &Template| template.statement.is_some_and(|statement| statement.starts_with(NECK));
    let starts_directive =
        matches!(&cursor.tokens[..], [neck] if neck.text == NECK) && templates.iter().any(is_directive);
    let expectation = if starts_directive {
        templates.retain(is_directive);
        Expectation { starts_statement: true, kinds: Vec::new() }
    } else {
        project.program.expectation(cursor)
    };
    let rank = |kind| expectation.kinds.iter().position(|&own| own == kind).map(|rank| rank + 1);
    let text = &**project.parsed().text();

    let representatives = symbols.representatives();
    let mut candidates = Vec::new();
    for (index, one) in representatives.iter().enumerate() {
        let symbol = &symbols.all[one.symbol];
        let is_at_word = one.span.file == known.file && one.span.range.start == cursor.word.start;
        let is_being_typed = knows_word && is_at_word && symbols.of(one.symbol).count() == 1;
        let case_tells_variables = project.program.case_tells_variables();
        let is_local = case_tells_variables && symbol.kind == SymbolKind::Variable;
        let is_offered = symbol.kind.is_own() && !is_local && one.is_definition && !is_being_typed;
        if let Some(rank) = rank(symbol.kind).filter(|_| is_offered) {
            candidates.push(Candidate {
                rank,
                kind: symbol.kind,
                name: if case_tells_variables { quoted(&symbol.name).into() } else { symbol.name.to_string() },
                origin: Origin::Symbol(index),
            });
        }
    }
    for template in templates {
        let rank = if expectation.starts_statement { template.statement.map(|_| 0) } else { rank(template.kind) };
        candidates.extend(rank.map(|rank| Candidate {
            rank,
            kind: template.kind,
            name: template.name.into(),
            origin: Origin::Template(template),
        }));
    }
    if let Some(rank) = rank(SymbolKind::Variable) {
        let variables = project
            .parsed()
            .tokens(cursor.statement)
            .into_iter()
            .filter(|token| token.kind == TokenKind::Variable && token.range != cursor.word);
        let names = variables.map(|token| token.text).filter(|&name| name != "_").unique();
        candidates.extend(names.map(|name| Candidate {
            rank,
            kind: SymbolKind::Variable,
            name: name.into(),
            origin: Origin::Variable,
        }));
    }

    let is_incomplete = candidates.len() > MOST_ITEMS || earlier.is_some();
    if candidates.len() > MOST_ITEMS {
        let typed = text[cursor.word.start..offset].to_lowercase();
        candidates.retain(|candidate| candidate.name.to_lowercase().contains(&typed));
        candidates.sort_by_key(|candidate| (!candidate.name.starts_with(&typed), candidate.rank));
        candidates.truncate(MOST_ITEMS);
    }
    let takes_snippet = view.client.snippets && !text[cursor.word.end..].starts_with('(');
    let item = |Candidate { rank, kind, name, origin }| {
        let (parameters, statement, documentation) = match origin {
            Origin::Symbol(index) => {
                let one = representatives[index];
                (parameters(&known.program, one, symbols.all[one.symbol].arity), None, "")
            }
            Origin::Template(template) => (
                template.parameters,
                template.statement.filter(|_| expectation.starts_statement),
                template.documentation,
            ),
            Origin::Variable => (Vec::new(), None, ""),
        };
        let pattern = if parameters.is_empty() { name.clone() } else { format!("{name}({})", parameters.join(", ")) };
        let directive = statement.and_then(|statement| statement.strip_prefix(NECK));
        let statement = directive.filter(|_| starts_directive).map(str::trim_start).or(statement);
        let snippet =
            statement.map(str::to_owned).or_else(|| call_snippet(&name, &parameters)).filter(|_| takes_snippet);
        let plain = || if directive.is_some() && !starts_directive { format!("{NECK} {name}") } else { name.clone() };
        let kind_shown = match statement {
            Some(_) => CompletionItemKind::SNIPPET,
            None => item_kind(kind, view.client.completion_kinds),
        };
        CompletionItem {
            kind: Some(kind_shown),
            detail: Some(format!("{} {pattern}", kind.noun())),
            documentation: (!documentation.is_empty()).then(|| Documentation::String(documentation.into())),
            sort_text: Some(format!("{rank}{name}")),
            // Without it, Neovim takes the items to be filtered already.
            filter_text: Some(name.clone()),
            insert_text_format: snippet.is_some().then_some(InsertTextFormat::SNIPPET),
            text_edit: Some(TextEdit::new(view.range(cursor.word), snippet.unwrap_or_else(plain)).into()),
            label: name,
            ..Default::default()
        }
    };
    CompletionList { is_incomplete, items: candidates.into_iter().map(item).collect() }
}

/// The last analysis of a large file and where the edits since begin, if they are all in the statement at the cursor.
/// It lacks only the names that this statement brings in, and saves most of the time.
fn earlier<'a>(view: &'a View, cursor: &Cursor) -> Option<(&'a Analysed, usize)> {
    let (project, earlier) = (view.project(), view.latest.as_deref().filter(|_| view.analysed().is_none())?);
    if earlier.symbols.occurrences.len() < MANY_NAMES {
        return None;
    }
    let others = |project: &'a Project| {
        let own = project.source();
        project.program.files.iter().filter(move |file| file.source.path != own.path).map(|file| file.text())
    };
    let old = &earlier.project.source().text;
    let edit = source::TextEdit::between(old, &project.source().text);
    let (start, end) = (
        edit.range.start + edit.text.len() - edit.text.trim_start().len(),
        edit.range.start + edit.text.trim_end().len(),
    );
    let is_within =
        cursor.statement.touches(start) && cursor.statement.touches(end) && !edit.range.of(old).contains('.');
    (is_within && others(project).eq(others(&earlier.project))).then_some((earlier, edit.range.start))
}

fn call_snippet(name: &str, parameters: &[String]) -> Option<String> {
    let mut places = (1..)
        .zip(parameters)
        .map(|(number, parameter)| format!("${{{number}:{}}}", parameter.trim_matches(['{', '}'])));
    (!parameters.is_empty()).then(|| format!("{}({})", as_snippet(name), places.join(", ")))
}

fn item_kind(kind: SymbolKind, known: Kinds) -> CompletionItemKind {
    let or_older = |newer, older| if known.has(newer) { newer } else { older };
    match kind {
        SymbolKind::Fluent => CompletionItemKind::PROPERTY,
        SymbolKind::Action => or_older(CompletionItemKind::EVENT, CompletionItemKind::METHOD),
        SymbolKind::Predicate | SymbolKind::Library => CompletionItemKind::FUNCTION,
        SymbolKind::Sort => CompletionItemKind::CLASS,
        SymbolKind::Function => CompletionItemKind::FIELD,
        SymbolKind::Object | SymbolKind::Macro | SymbolKind::Rule => {
            or_older(CompletionItemKind::CONSTANT, CompletionItemKind::VALUE)
        }
        SymbolKind::Variable => CompletionItemKind::VARIABLE,
        SymbolKind::Law | SymbolKind::Connective => CompletionItemKind::KEYWORD,
    }
}

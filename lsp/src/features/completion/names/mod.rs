//! Completion of the names that a program declares and that its language provides.

mod guards;

use actlang_lang::ide::{Cursor, Expectation, Occurrence, SymbolKind, Symbols, Template};
use actlang_lang::prolog::quoted;
use actlang_lang::source;
use actlang_lang::syntax::TokenKind;
use itertools::Itertools;
use tower_lsp::lsp_types::{
    CompletionItem, CompletionItemKind, CompletionList, Documentation, InsertTextFormat, TextEdit,
};

use super::as_snippet;
use crate::features::{View, parameters};
use crate::project::Project;
use crate::protocol::client::Kinds;
use crate::protocol::convert;
use guards::{Guard, Guarded, OpenLaw};

/// With more candidates, only those that match what is typed are sent.
pub const MOST_ITEMS: usize = 200;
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
    Declaration(Occurrence),
    Template(Template),
    /// A whole law about one action.
    Law {
        snippet: String,
        documentation: &'static str,
    },
    Variable,
}

pub fn list(view: &View, cursor: &Cursor, offset: usize) -> CompletionList {
    let mut templates = view.project().program.templates();
    let is_directive = |template: &Template| template.statement.is_some_and(|statement| statement.starts_with(NECK));
    let starts_directive =
        matches!(&cursor.tokens[..], [neck] if neck.text == NECK) && templates.iter().any(is_directive);
    let expectation = if starts_directive {
        templates.retain(is_directive);
        Expectation { starts_statement: true, kinds: Vec::new() }
    } else {
        view.project().program.expectation(cursor)
    };
    let known = KnownNames::new(view, cursor);
    let open_law = OpenLaw::at(view.project().parsed(), cursor, &templates);
    let completion = Completion { view, cursor, known, expectation, starts_directive, open_law };

    let mut candidates = completion.declared_names();
    candidates.extend(completion.guarded_laws(&templates));
    candidates.extend(templates.into_iter().filter_map(|template| completion.provided_name(template)));
    candidates.extend(completion.variables());
    let are_too_many = candidates.len() > MOST_ITEMS;
    if are_too_many {
        keep_best_matches(&mut candidates, &view.source().text[cursor.word.start..offset]);
    }
    CompletionList {
        is_incomplete: are_too_many || completion.known.edited_from.is_some(),
        items: candidates.into_iter().map(|candidate| completion.item(candidate)).collect(),
    }
}

fn keep_best_matches(candidates: &mut Vec<Candidate>, typed: &str) {
    let typed = typed.to_lowercase();
    candidates.retain(|candidate| candidate.name.to_lowercase().contains(&typed));
    candidates.sort_by_key(|candidate| (!candidate.name.starts_with(&typed), candidate.rank));
    candidates.truncate(MOST_ITEMS);
}

/// The completion of a name at one cursor.
struct Completion<'a> {
    view: &'a View,
    cursor: &'a Cursor<'a>,
    known: KnownNames<'a>,
    expectation: Expectation,
    /// Whether the statement so far is `:-`.
    starts_directive: bool,
    open_law: Option<OpenLaw<'a>>,
}

impl Completion<'_> {
    /// From 1, as whole statements come first. Nothing for a kind that does not fit here.
    fn rank(&self, kind: SymbolKind) -> Option<usize> {
        self.expectation.kinds.iter().position(|&expected| expected == kind).map(|position| position + 1)
    }

    fn declared_names(&self) -> Vec<Candidate> {
        let case_tells_variables = self.view.project().program.case_tells_variables();
        let mut candidates = Vec::new();
        for &occurrence in &self.known.symbols.representatives() {
            let symbol = &self.known.symbols.all[occurrence.symbol];
            let is_local = case_tells_variables && symbol.kind == SymbolKind::Variable;
            let is_declared = symbol.kind.is_user_defined() && !is_local && occurrence.is_definition;
            if is_declared
                && !self.is_being_typed(occurrence)
                && let Some(rank) = self.rank(symbol.kind)
            {
                let name = if case_tells_variables { quoted(&symbol.name).into() } else { symbol.name.to_string() };
                candidates.push(Candidate { rank, kind: symbol.kind, name, origin: Origin::Declaration(*occurrence) });
            }
        }
        candidates
    }

    /// At the start of a statement: each law about an action, for each action that has variables.
    fn guarded_laws(&self, templates: &[Template]) -> Vec<Candidate> {
        let text_after = &self.view.source().text[self.cursor.word.end..];
        if !self.expectation.starts_statement || !self.view.client.snippets || text_after.starts_with('(') {
            return Vec::new();
        }
        let mut candidates = Vec::new();
        for occurrence in self.known.symbols.representatives().into_iter().filter(|occurrence| occurrence.is_definition)
        {
            let symbol = &self.known.symbols.all[occurrence.symbol];
            let Some(guard) = Guard::of(&self.known.project.program, symbol.kind, occurrence) else { continue };
            let (name, parameters) = (quoted(&symbol.name), self.parameters(Origin::Declaration(*occurrence)));
            let Some(call) = call_snippet(&name, &parameters) else { continue };
            candidates.extend(templates.iter().filter_map(|law| {
                Some(Candidate {
                    rank: self.expectation.kinds.len() + 1,
                    kind: SymbolKind::Law,
                    name: format!("{}({name}({}), …)", law.name, parameters.join(", ")),
                    origin: Origin::Law { snippet: guard.whole_law(law, &call)?, documentation: law.documentation },
                })
            }));
        }
        candidates
    }

    /// Whether the name occurs only as the word at the cursor.
    fn is_being_typed(&self, occurrence: &Occurrence) -> bool {
        let word_start = self.cursor.word.start;
        self.known.edited_from.is_none_or(|edited_from| word_start < edited_from)
            && occurrence.span.file == self.known.project.file
            && occurrence.span.range.start == word_start
            && self.known.symbols.of(occurrence.symbol).count() == 1
    }

    fn provided_name(&self, template: Template) -> Option<Candidate> {
        let rank =
            if self.expectation.starts_statement { template.statement.map(|_| 0) } else { self.rank(template.kind) }?;
        Some(Candidate { rank, kind: template.kind, name: template.name.into(), origin: Origin::Template(template) })
    }

    /// Those of the statement at the cursor.
    fn variables(&self) -> Vec<Candidate> {
        let kind = SymbolKind::Variable;
        let Some(rank) = self.rank(kind) else { return Vec::new() };
        let tokens = self.view.project().parsed().tokens(self.cursor.statement).into_iter();
        let variables = tokens.filter(|token| token.kind == TokenKind::Variable && token.range != self.cursor.word);
        let names = variables.map(|token| token.text).filter(|&name| name != "_").unique();
        names.map(|name| Candidate { rank, kind, name: name.into(), origin: Origin::Variable }).collect()
    }

    fn item(&self, Candidate { rank, kind, name, origin }: Candidate) -> CompletionItem {
        let (statement, documentation) = match &origin {
            Origin::Template(template) => (template.statement.map(str::to_owned), template.documentation),
            Origin::Law { snippet, documentation } => (Some(snippet.clone()), *documentation),
            Origin::Declaration(_) | Origin::Variable => (None, ""),
        };
        let statement = statement.as_deref().filter(|_| self.expectation.starts_statement);
        let documentation = Some(documentation).filter(|text| !text.is_empty());
        let guard = match &origin {
            Origin::Declaration(occurrence) => Guard::of(&self.known.project.program, kind, occurrence),
            _ => None,
        };
        let mut parameters = self.parameters(origin);
        if let (Some(law), Some(guard)) = (&self.open_law, &guard) {
            law.rename_apart(guard, &mut parameters);
        }
        let pattern = if parameters.is_empty() { name.clone() } else { format!("{name}({})", parameters.join(", ")) };
        let snippet = self.snippet(&name, &parameters, statement);
        let lacks_neck = !self.starts_directive && statement.is_some_and(|statement| statement.starts_with(NECK));
        let plain = || if lacks_neck { format!("{NECK} {name}") } else { name.clone() };
        let kind_shown = match statement {
            Some(_) => CompletionItemKind::SNIPPET,
            None => item_kind(kind, self.view.client.completion_kinds),
        };
        let guarded = guard.and_then(|guard| self.guarded(&guard, &parameters, &pattern, snippet.as_deref()));
        let mut item = CompletionItem {
            kind: Some(kind_shown),
            detail: Some(format!("{} {pattern}", kind.noun())),
            documentation: documentation.map(|text| Documentation::String(text.into())),
            sort_text: Some(format!("{rank}{name}")),
            // Without it, Neovim takes the items to be filtered already.
            filter_text: Some(name.clone()),
            insert_text_format: snippet.is_some().then_some(InsertTextFormat::SNIPPET),
            text_edit: Some(TextEdit::new(self.view.range(self.cursor.word), snippet.unwrap_or_else(plain)).into()),
            label: name,
            ..Default::default()
        };
        guarded.into_iter().for_each(|guarded| self.add_guard(&mut item, guarded, &pattern));
        item
    }

    fn guarded(&self, guard: &Guard, variables: &[String], pattern: &str, call: Option<&str>) -> Option<Guarded> {
        let has_arguments = self.view.source().text[self.cursor.word.end..].starts_with('(');
        self.open_law
            .as_ref()
            .filter(|_| !variables.is_empty() && !has_arguments)?
            .guarded(guard, variables, pattern, call)
    }

    fn add_guard(&self, item: &mut CompletionItem, guarded: Guarded, pattern: &str) {
        let word = self.cursor.word;
        let (range, text) = match guarded {
            Guarded::Finishing { snippet, end } => (source::TextRange::new(word.start, end), snippet),
            // The variables are no places to fill in, as the guard would not follow them.
            Guarded::Apart(edits) => {
                item.insert_text_format = None;
                item.additional_text_edits =
                    Some(edits.iter().map(|edit| convert::edit(self.view.source(), edit)).collect());
                (word, pattern.to_owned())
            }
        };
        item.text_edit = Some(TextEdit::new(self.view.range(range), text).into());
    }

    fn parameters(&self, origin: Origin) -> Vec<String> {
        match origin {
            Origin::Declaration(occurrence) => {
                parameters(&self.known.project.program, &occurrence, self.known.symbols.all[occurrence.symbol].arity)
            }
            Origin::Template(template) => template.parameters,
            Origin::Law { .. } | Origin::Variable => Vec::new(),
        }
    }

    /// Nothing if the client takes no snippets, or the arguments are there already.
    fn snippet(&self, name: &str, parameters: &[String], statement: Option<&str>) -> Option<String> {
        if !self.view.client.snippets || self.view.source().text[self.cursor.word.end..].starts_with('(') {
            return None;
        }
        let Some(statement) = statement else { return call_snippet(name, parameters) };
        match statement.strip_prefix(NECK) {
            Some(after_neck) if self.starts_directive => Some(after_neck.trim_start().to_owned()),
            _ => Some(statement.to_owned()),
        }
    }
}

/// The names of the text as it is, or of a text that is nearly the same.
struct KnownNames<'a> {
    project: &'a Project,
    symbols: &'a Symbols,
    /// Where the edits since begin, if they are of an earlier text.
    edited_from: Option<usize>,
}

impl<'a> KnownNames<'a> {
    fn new(view: &'a View, cursor: &Cursor) -> Self {
        let current = || Self { project: view.project(), symbols: view.symbols(), edited_from: None };
        Self::of_last_analysis(view, cursor).unwrap_or_else(current)
    }

    /// For a large file, if the edits since are all in the statement at the cursor. These names lack only those that
    /// this statement brings in, and save most of the time.
    fn of_last_analysis(view: &'a View, cursor: &Cursor) -> Option<Self> {
        let project = view.project();
        let earlier = view.latest.as_deref().filter(|_| view.analysed().is_none())?;
        if earlier.symbols.occurrences.len() < MANY_NAMES {
            return None;
        }
        let other_texts = |project: &'a Project| {
            let path = &project.source().path;
            project.program.files.iter().filter(move |file| file.source.path != *path).map(|file| file.text())
        };
        let old = &earlier.project.source().text;
        let edit = source::TextEdit::between(old, &project.source().text);
        let typed_start = edit.range.start + edit.text.len() - edit.text.trim_start().len();
        let typed_end = edit.range.start + edit.text.trim_end().len();
        let is_within_statement = cursor.statement.touches(typed_start)
            && cursor.statement.touches(typed_end)
            && !edit.range.of(old).contains('.');
        let is_usable = is_within_statement && other_texts(project).eq(other_texts(&earlier.project));
        is_usable.then_some(Self {
            project: &earlier.project,
            symbols: &earlier.symbols,
            edited_from: Some(edit.range.start),
        })
    }
}

fn call_snippet(name: &str, parameters: &[String]) -> Option<String> {
    let mut places = (1..)
        .zip(parameters)
        .map(|(number, parameter)| format!("${{{number}:{}}}", parameter.trim_matches(['{', '}'])));
    (!parameters.is_empty()).then(|| format!("{}({})", as_snippet(name), places.join(", ")))
}

pub fn item_kind(kind: SymbolKind, known: Kinds) -> CompletionItemKind {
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

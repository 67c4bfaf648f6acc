//! What may be written at a cursor in an annotation. That is seldom whole while it is typed, so this reads its text.

use itertools::Itertools;

use super::forms::{self, FORMS, Form};
use super::settings::CONSTANTS;
use super::words::split;
use crate::base::source::{FileId, TextRange};
use crate::ide::{IncludedPath, Occurrence, Suggestion, Suggestions, Symbol, SymbolKind, Symbols};
use crate::prolog::quoted;
use crate::syntax::annotations::{Role, ViewKind, after_mark};
use crate::syntax::{ParsedFile, Program, Term};

#[derive(Clone, Debug)]
pub enum Wanted {
    Names(Suggestions),
    Path(IncludedPath),
}

impl Program {
    /// Gives nothing outside the comments that have the mark of an annotation. Only then are the `symbols` asked for.
    pub fn wanted_in_annotation<'a>(
        &'a self,
        file: FileId,
        offset: usize,
        symbols: impl FnOnce() -> &'a Symbols,
    ) -> Option<Wanted> {
        let parsed = self.file(file);
        let text = &**parsed.text();
        let comment = *parsed.comments[..parsed.comments.partition_point(|comment| comment.start < offset)].last()?;
        let line = TextRange::new(after_mark(parsed, comment)?, comment.end);
        if !line.touches(offset) {
            return None;
        }
        let word = self.word_at(text, line, offset);
        let before = split(text, TextRange::new(line.start, word.start)).collect_vec();
        let words = before.iter().map(|range| range.of(text)).collect_vec();
        let names = || Names { program: self, file: parsed, symbols: symbols(), line, word };
        let items = match words[..] {
            ["with", ..] if before[0].end < offset => return path_at(text, before[0].end, offset).map(Wanted::Path),
            ["expect", "valid" | "invalid", ..] => return path_at(text, before[1].end, offset).map(Wanted::Path),
            ["set"] => names().constants(),
            ["set", ..] => names().declared(&[SymbolKind::Object]),
            ["view", kind, ..] => names().in_view(ViewKind::ALL.into_iter().find(|known| known.word() == kind)?),
            [first, ..] if matches!(first.split('(').next(), Some("always" | "never" | "possible")) => {
                names().in_formula()
            }
            _ => FORMS.iter().filter_map(|form| rest_of(form, &words)).collect(),
        };
        Some(Wanted::Names(Suggestions { word, items }))
    }

    fn is_in_word(&self, character: char) -> bool {
        character.is_alphanumeric() || character == '_' || self.language.has_s_expressions() && "-?".contains(character)
    }

    fn word_at(&self, text: &str, line: TextRange, offset: usize) -> TextRange {
        let before = text[line.start..offset].trim_end_matches(|next| self.is_in_word(next));
        let after = text[offset..line.end].trim_start_matches(|next| self.is_in_word(next));
        TextRange::new(line.start + before.len(), line.end - after.len())
    }
}

/// The path at `offset`, among those from `start` on.
fn path_at(text: &str, start: usize, offset: usize) -> Option<IncludedPath> {
    let (mut path_start, mut open_quote) = (None, None);
    for (index, character) in text[start..offset].char_indices() {
        let next = start + index + character.len_utf8();
        match (open_quote, character) {
            (Some(quote), _) if character == quote => (path_start, open_quote) = (None, None),
            (None, '\'' | '"') => (path_start, open_quote) = (Some(next), Some(character)),
            (None, ' ' | '\t') => path_start = Some(next),
            _ => {}
        }
    }
    let path_start = path_start?;
    let name_start = text[path_start..offset].rfind('/').map_or(path_start, |slash| path_start + slash + 1);
    let after = text[offset..].trim_start_matches(|next: char| next.is_alphanumeric() || "_-+.".contains(next));
    let name = TextRange::new(name_start, text.len() - after.len());
    Some(IncludedPath { folder: TextRange::new(path_start, name_start), name, is_quoted: open_quote.is_some() })
}

/// What is left of a form that starts with the `typed` words.
fn rest_of(form: &Form, typed: &[&str]) -> Option<Suggestion> {
    let words = form.words.split(' ').collect_vec();
    let is_typed = |(&typed, &word): (&&str, &&str)| typed == word || word == "N" && typed.parse::<i64>().is_ok();
    let rest = words.get(typed.len()..).filter(|rest| !rest.is_empty() && typed.iter().zip(&words).all(is_typed))?;
    let is_place = |word: &str| word.starts_with(char::is_uppercase);
    let mut places = 1..;
    let mut snippet = rest.iter().map(|&word| match word {
        "N" => format!("${{{}:1}}", places.next().unwrap_or_default()),
        _ if is_place(word) => format!("${}", places.next().unwrap_or_default()),
        _ => word.to_owned(),
    });
    let fixed = rest.iter().take_while(|word| !is_place(word)).join(" ");
    Some(Suggestion {
        kind: SymbolKind::Law,
        name: rest.join(" "),
        detail: form.words.into(),
        documentation: form.documentation,
        text: if fixed.is_empty() { rest.join(" ").replace('N', "1") } else { fixed },
        snippet: Some(snippet.join(" ")),
    })
}

/// The completion of a name in one annotation.
struct Names<'a> {
    program: &'a Program,
    file: &'a ParsedFile,
    symbols: &'a Symbols,
    /// What follows the mark.
    line: TextRange,
    word: TextRange,
}

impl Names<'_> {
    /// The line as far as the word.
    fn typed(&self) -> &str {
        self.file.text()[self.line.start..self.word.start].trim_end()
    }

    /// Whether the word is an argument or a value, and not the name of a fluent.
    fn is_operand(&self) -> bool {
        let typed = self.typed();
        let is_in_brackets = typed.matches('(').count() > typed.matches(')').count();
        match self.program.language.has_s_expressions() {
            true => is_in_brackets && !typed.ends_with(['(', ')']),
            false => is_in_brackets || typed.ends_with('=') || typed.ends_with(" eq"),
        }
    }

    fn constants(&self) -> Vec<Suggestion> {
        let is_constant =
            |symbol: &Symbol| symbol.kind != SymbolKind::Object && CONSTANTS.contains(&(symbol.kind, symbol.arity));
        self.symbols.all.iter().filter(|symbol| is_constant(symbol)).map(|symbol| self.plain(symbol)).collect()
    }

    fn in_formula(&self) -> Vec<Suggestion> {
        use SymbolKind::{Fluent, Function, Macro, Object, Predicate, Variable};
        match (self.program.language.has_s_expressions(), self.is_operand()) {
            (true, true) => [self.variables(), self.declared(&[Object])].concat(),
            (true, false) => {
                let connectives = ["and", "or", "not", "imply", "forall", "exists"];
                let connectives = connectives
                    .map(|name| self.applied(&Symbol::new(SymbolKind::Connective, name.into(), 1), &["".into()]));
                self.declared(&[Fluent]).into_iter().chain(connectives).collect()
            }
            (false, true) => [self.variables(), self.declared(&[Variable, Object, Fluent, Function, Macro])].concat(),
            (false, false) => {
                [self.declared(&[Fluent, Function, Predicate, Macro, Variable]), self.variables()].concat()
            }
        }
    }

    fn in_view(&self, kind: ViewKind) -> Vec<Suggestion> {
        let written = |role: &Role| role.written_in(self.file);
        if self.is_operand() {
            let is_free = |role: &&Role| !self.other_words().any(|word| word.eq_ignore_ascii_case(&written(role)));
            let roles = kind.roles().iter().filter(is_free).map(|role| Suggestion {
                detail: "role".into(),
                documentation: forms::of_role(*role),
                ..self.variable(&written(role))
            });
            return roles.chain(self.declared(&[SymbolKind::Object])).collect();
        }
        let with_roles = |(symbol, _): (&Symbol, _)| {
            // With too few arguments, it is the first role that a view can do without.
            let roles =
                kind.roles().iter().skip(usize::from(symbol.arity < kind.roles().len() && kind != ViewKind::Stacks));
            let ignored = std::iter::repeat(self.file.syntax.variable_named("_"));
            self.applied(symbol, &roles.map(written).chain(ignored).take(symbol.arity).collect_vec())
        };
        self.definitions(&[SymbolKind::Fluent, SymbolKind::Function]).map(with_roles).collect()
    }

    fn other_words(&self) -> impl Iterator<Item = &str> {
        let text = self.file.text();
        let sides = [&text[self.line.start..self.word.start], &text[self.word.end..self.line.end]];
        sides.into_iter().flat_map(|side| side.split(|next| !self.program.is_in_word(next)))
    }

    /// Those of this annotation, where they need no declaration.
    fn variables(&self) -> Vec<Suggestion> {
        let is_variable = |word: &&str| {
            word.starts_with('?') || self.program.case_tells_variables() && word.starts_with(char::is_uppercase)
        };
        self.other_words().filter(is_variable).unique().map(|name| self.variable(name)).collect()
    }

    fn variable(&self, name: &str) -> Suggestion {
        self.plain(&Symbol::new(SymbolKind::Variable, name.into(), 0))
    }

    /// In the order of the `kinds`. An annotation declares nothing.
    fn definitions(&self, kinds: &[SymbolKind]) -> impl Iterator<Item = (&Symbol, &Occurrence)> {
        let ranked = self.symbols.representatives().into_iter().filter_map(|occurrence| {
            let symbol = &self.symbols.all[occurrence.symbol];
            let is_declared = occurrence.is_definition && self.program.annotation(occurrence.statement).is_none();
            let rank = kinds.iter().position(|&kind| kind == symbol.kind)?;
            (is_declared && symbol.scope.is_none()).then_some((rank, (symbol, occurrence)))
        });
        ranked.sorted_by_key(|ranked| ranked.0).map(|ranked| ranked.1)
    }

    fn declared(&self, kinds: &[SymbolKind]) -> Vec<Suggestion> {
        let suggestion = |(symbol, definition): (&Symbol, _)| match symbol.kind {
            SymbolKind::Object | SymbolKind::Variable if symbol.arity == 0 => self.plain(symbol),
            _ => self.applied(symbol, &self.parameters(symbol, definition)),
        };
        self.definitions(kinds).map(suggestion).collect()
    }

    /// The variables with which the symbol is declared, or else made-up ones.
    fn parameters(&self, symbol: &Symbol, definition: &Occurrence) -> Vec<String> {
        let declared =
            self.program.statement(definition.statement).1.terms().find(|term| term.range == definition.term);
        let written =
            declared.into_iter().flat_map(Term::children).filter_map(Term::as_variable).unique().collect_vec();
        let parameter = |position: usize| match written.len() == symbol.arity {
            true => written[position].to_owned(),
            false => self.file.syntax.variable_named(&format!("Arg{}", position + 1)),
        };
        (0..symbol.arity).map(parameter).collect()
    }

    fn plain(&self, symbol: &Symbol) -> Suggestion {
        let needs_quotes = self.program.case_tells_variables() && symbol.kind != SymbolKind::Variable;
        let name: String = if needs_quotes { quoted(&symbol.name).into() } else { symbol.name.to_string() };
        let detail = format!("{} {name}", self.program.language.noun(symbol.kind));
        Suggestion { kind: symbol.kind, text: name.clone(), name, detail, documentation: "", snippet: None }
    }

    fn applied(&self, symbol: &Symbol, parameters: &[String]) -> Suggestion {
        let language = self.program.language;
        let plain = self.plain(symbol);
        let places =
            (1..).zip(parameters).map(|(number, parameter)| format!("${{{number}:{parameter}}}")).collect_vec();
        let snippet = language.applied(&plain.name.replace('\\', "\\\\").replace('$', "\\$"), &places);
        let detail = format!("{} {}", language.noun(symbol.kind), language.applied(&plain.name, parameters));
        match (language.has_s_expressions(), self.typed().ends_with('(')) {
            (true, true) => Suggestion { detail, snippet: Some(snippet[1..snippet.len() - 1].into()), ..plain },
            (true, false) => Suggestion { detail, snippet: Some(snippet), text: format!("({}", plain.text), ..plain },
            (false, _) => Suggestion { detail, snippet: (!parameters.is_empty()).then_some(snippet), ..plain },
        }
    }
}

//! Cuts a file into headers and sections. A section ends where the next one starts, whatever its brackets say, so that
//! a mistake spoils only its own.

use super::lexer::{self, Kind, Lexeme};
use super::{brackets, slips, terms};
use crate::base::source::{SourceFile, TextEdit, TextRange};
use crate::syntax::{Statement, StatementKind, SyntaxError, WholeFile};

/// These start a section wherever they follow a bracket. Other keywords, such as `:private`, may be nested.
const SECTION_KEYWORDS: &[&str] = &[
    ":requirements",
    ":types",
    ":constants",
    ":predicates",
    ":functions",
    ":action",
    ":derived",
    ":durative-action",
    ":process",
    ":event",
    ":axiom",
    ":method",
    ":task",
    ":domain",
    ":objects",
    ":init",
    ":goal",
    ":metric",
    ":constraints",
];

pub fn read(source: &SourceFile) -> WholeFile {
    let text = &*source.text;
    let mut comments = Vec::new();
    let mut code = Vec::new();
    for lexeme in lexer::lexemes(text, TextRange::new(0, text.len())) {
        if lexeme.kind == Kind::Comment { comments.push(lexeme.range) } else { code.push(lexeme) }
    }
    let mut reader = Reader { source, statements: Vec::new(), header: None };
    let mut rest = &code[..];
    while !rest.is_empty() {
        let (part, later) = rest.split_at(length_of_part(text, rest));
        let is_last = later.is_empty() || starts_definition(text, later) || starts_package(text, later);
        reader.part(part, is_last);
        rest = later;
    }
    WholeFile { statements: reader.statements, comments }
}

/// Whether the text starts as a domain or a problem does.
pub fn starts_as_pddl(text: &str) -> bool {
    let lexemes = lexer::code(text, TextRange::new(0, text.len()));
    let first: Vec<_> = lexemes.filter(|lexeme| lexeme.kind != Kind::ForeignComment).take(8).collect();
    let skipped = if starts_package(text, &first) { 4.min(first.len()) } else { 0 };
    starts_definition(text, &first[skipped..])
}

pub fn starts_with(text: &str, lexemes: &[Lexeme], word: &str) -> bool {
    matches!(lexemes, [open, head, ..] if open.kind == Kind::Open && head.is(word, text))
}

fn starts_definition(text: &str, lexemes: &[Lexeme]) -> bool {
    starts_with(text, lexemes, "define")
        && (starts_with(text, &lexemes[2..], "domain") || starts_with(text, &lexemes[2..], "problem"))
}

/// A domain may have a predicate `in-package`, but that has no string or keyword for an argument.
fn starts_package(text: &str, lexemes: &[Lexeme]) -> bool {
    starts_with(text, lexemes, "in-package")
        && matches!(lexemes[2..], [name, close, ..]
            if close.kind == Kind::Close && matches!(name.kind, Kind::Quoted | Kind::Keyword))
}

fn is_section_keyword(text: &str, word: Lexeme) -> bool {
    word.kind == Kind::Keyword && SECTION_KEYWORDS.iter().any(|keyword| word.is(keyword, text))
}

/// Up to where the next definition or section starts.
fn length_of_part(text: &str, lexemes: &[Lexeme]) -> usize {
    // The bracket of a `define` stays open over its sections.
    let mut depth = if starts_with(text, lexemes, "define") { -1 } else { 0 };
    depth += isize::from(is_section_keyword(text, lexemes[0]));
    for (index, &lexeme) in lexemes.iter().enumerate() {
        let rest = &lexemes[index..];
        let starts_part = match rest {
            [open, word, ..] if open.kind == Kind::Open && word.kind == Kind::Keyword => {
                depth <= 0 || is_section_keyword(text, *word)
            }
            _ if lexeme.kind == Kind::Open => starts_definition(text, rest) || depth <= 0 && starts_package(text, rest),
            _ => depth <= 0 && index > 1 && is_section_keyword(text, lexeme) && lexemes[index - 1].kind == Kind::Close,
        };
        if starts_part && index > 0 {
            return index;
        }
        depth += lexeme.nesting();
    }
    lexemes.len()
}

/// Of the list or the word that `lexemes` start with, unless the list is never closed.
fn length_of_term(lexemes: &[Lexeme]) -> Option<usize> {
    let mut depth = 0;
    let last = lexemes.iter().position(|lexeme| {
        depth += lexeme.nesting();
        depth <= 0
    });
    Some(last? + 1)
}

pub fn range_of(lexemes: &[Lexeme]) -> TextRange {
    let ends = lexemes.first().zip(lexemes.last());
    ends.map_or_else(TextRange::default, |(first, last)| TextRange::new(first.range.start, last.range.end))
}

struct Reader<'a> {
    source: &'a SourceFile,
    statements: Vec<Statement>,
    /// The position among the statements of the header whose definition is open.
    header: Option<usize>,
}

impl Reader<'_> {
    /// A header or a section, with all that stands between it and the next. The last one also closes its definition.
    fn part(&mut self, lexemes: &[Lexeme], is_last: bool) {
        let text = &*self.source.text;
        let is_section = matches!(lexemes, [open, word, ..] if open.kind == Kind::Open && word.kind == Kind::Keyword);
        if starts_with(text, lexemes, "define") {
            self.definition(lexemes, is_last);
        } else if self.header.is_some() && (is_section || is_section_keyword(text, lexemes[0])) {
            self.section(lexemes, is_last);
        } else if starts_with(text, lexemes, "in-package") && lexemes.get(3).is_some_and(|end| end.kind == Kind::Close)
        {
            if lexemes.len() > 4 {
                self.part(&lexemes[4..], is_last);
            }
        } else {
            self.header = Some(self.statements.len());
            self.broken(lexemes, slips::first(text, lexemes).unwrap_or_else(|| slips::no_header(text, lexemes)));
        }
        if is_last {
            self.header = None;
        }
    }

    fn definition(&mut self, lexemes: &[Lexeme], is_last: bool) {
        let text = &*self.source.text;
        self.header = Some(self.statements.len());
        let is_whole = starts_definition(text, lexemes)
            && matches!(lexemes[4..], [name, close, ..]
                if matches!(name.kind, Kind::Name | Kind::Number) && close.kind == Kind::Close);
        if !is_whole {
            return self
                .broken(lexemes, slips::first(text, lexemes).unwrap_or_else(|| slips::in_header(text, lexemes)));
        }
        let (header, rest) = lexemes.split_at(6);
        self.readable(header);
        self.between_sections(rest, range_of(header).end, is_last);
    }

    fn section(&mut self, lexemes: &[Lexeme], is_last: bool) {
        let text = &*self.source.text;
        let balance: isize = lexemes.iter().map(|lexeme| lexeme.nesting()).sum();
        let surplus = balance + isize::from(is_last);
        let whole = length_of_term(lexemes).filter(|_| lexemes[0].kind == Kind::Open);
        let Some((section, rest)) = whole.map(|length| lexemes.split_at(length)) else {
            return self.unbalanced(lexemes, is_last);
        };
        // What follows may be the rest of this section, if a bracket has closed it too early.
        let goes_on = rest.first().is_some_and(|next| next.kind == Kind::Keyword);
        if surplus < 0 || goes_on || surplus > 0 && rest.is_empty() && brackets::lacks_one_inside(self.source, section)
        {
            return self.unbalanced(lexemes, is_last);
        }
        match slips::first(text, section) {
            Some(error) => self.broken(section, error),
            None => self.readable(section),
        }
        self.between_sections(rest, range_of(section).end, is_last);
    }

    fn unbalanced(&mut self, lexemes: &[Lexeme], is_last: bool) {
        let section = match lexemes {
            [section @ .., close] if is_last && close.kind == Kind::Close => section,
            _ => lexemes,
        };
        let error = slips::first(&self.source.text, lexemes).unwrap_or_else(|| brackets::error(self.source, section));
        self.broken(section, error);
    }

    /// Nothing belongs here but the bracket that closes the definition. What came before ends at `end`.
    fn between_sections(&mut self, mut lexemes: &[Lexeme], mut end: usize, is_last: bool) {
        let text = &*self.source.text;
        let mut is_open = is_last;
        while let Some(first) = lexemes.first() {
            if first.kind == Kind::Close && is_open {
                is_open = false;
                lexemes = &lexemes[1..];
                continue;
            }
            let length = match first.kind {
                Kind::ForeignComment => 1,
                _ if is_last && !is_open => lexemes.len(),
                Kind::Open | Kind::Close => length_of_term(lexemes).unwrap_or(lexemes.len()),
                _ => lexemes.iter().take_while(|lexeme| lexeme.nesting() == 0).count(),
            };
            let (stray, rest) = lexemes.split_at(length);
            self.broken(stray, slips::outside_sections(text, stray, is_last && !is_open));
            is_open &= length_of_term(stray).is_some();
            end = range_of(stray).end;
            lexemes = rest;
        }
        if is_open {
            self.unclosed_definition(end);
        }
    }

    /// The header stays readable, so that a problem still finds its domain.
    fn unclosed_definition(&mut self, end: usize) {
        let Some(header) = self.header.map(|index| &mut self.statements[index]) else { return };
        let opening = lexer::code(&self.source.text, header.range).take(2).collect::<Vec<_>>();
        let error = SyntaxError::new(range_of(&opening), "the `(` of `(define` is never closed");
        header.error.get_or_insert(Box::new(error.fix("Add `)` after the last section", TextEdit::insert(end, ")"))));
    }

    fn readable(&mut self, lexemes: &[Lexeme]) {
        match terms::list(&self.source.text, lexemes) {
            Ok(head) => self.statements.push(Statement {
                range: head.range,
                kind: StatementKind::Clause { head, body: None, is_keyword_law: false },
                error: None,
            }),
            Err(error) => self.broken(lexemes, error),
        }
    }

    fn broken(&mut self, lexemes: &[Lexeme], error: SyntaxError) {
        self.statements.push(Statement::broken(range_of(lexemes), Some(error)));
    }
}

/// The keyword that `word` lacks only the colon of.
pub fn keyword_without_colon(text: &str, word: Lexeme) -> Option<&'static str> {
    SECTION_KEYWORDS.iter().copied().find(|keyword| word.is(&keyword[1..], text))
}

//! Words for the mistakes that are not about the brackets of a section.

use super::lexer::{Kind, Lexeme};
use super::sections::{keyword_without_colon, range_of};
use crate::base::source::{TextEdit, TextRange};
use crate::base::wording::{abridged, nearest};
use crate::syntax::{SyntaxError, plain};

const HEADERS: &str = "`(define (domain NAME)` or `(define (problem NAME)`";

/// Of the first token that PDDL does not have.
pub fn first(text: &str, lexemes: &[Lexeme]) -> Option<SyntaxError> {
    let slip = lexemes.iter().find(|lexeme| lexeme.is_slip())?;
    let range = slip.range;
    let written = range.of(text);
    Some(match (slip.kind, written) {
        (Kind::ForeignComment, _) => foreign_comment(text, range),
        (Kind::Quoted, _) => SyntaxError::new(range, "PDDL has no strings; a name is written without quotes"),
        (_, "?") => SyntaxError::new(range, "a variable needs a name directly after its `?`"),
        (_, ":") => SyntaxError::new(range, "a keyword needs a name directly after its `:`"),
        (_, ",") => {
            let is_spaced = text[range.end..].starts_with(char::is_whitespace);
            SyntaxError::new(range, "PDDL separates with spaces, and has no `,`")
                .fix("Remove the `,`", TextEdit::replace(range, if is_spaced { "" } else { " " }))
        }
        (_, "[" | "]" | "{" | "}") => {
            SyntaxError::new(range, format!("PDDL has only round brackets, and no `{written}`"))
        }
        _ => unknown_character(written.chars().next()?, range),
    })
}

fn foreign_comment(text: &str, comment: TextRange) -> SyntaxError {
    let marker_length = comment.of(text).len() - comment.of(text).trim_start_matches(['%', '/', '#']).len();
    let range = TextRange::new(comment.start, comment.start + marker_length);
    let marker = abridged(range.of(text));
    // In `a#b` it is more likely meant as a part of the name.
    if text[..range.start].ends_with(super::lexer::is_in_name) {
        return SyntaxError::new(range, format!("a name cannot have `{marker}` in it"));
    }
    SyntaxError::new(range, format!("a comment starts with `;`, not `{marker}`"))
        .fix("Replace it with `;`", TextEdit::replace(range, ";"))
}

fn unknown_character(character: char, range: TextRange) -> SyntaxError {
    let code = format!("U+{:04X}", u32::from(character));
    match plain(character) {
        Some("-") => SyntaxError::new(range, format!("`{character}` ({code}) is written `-`"))
            .fix("Replace it with `-`", TextEdit::replace(range, "-")),
        plain if plain == Some("") || character.is_control() => {
            SyntaxError::new(range, format!("there is an invisible character here ({code})"))
                .fix("Remove it", TextEdit::replace(range, ""))
        }
        _ => SyntaxError::new(range, format!("`{character}` has no meaning in PDDL")),
    }
}

/// For text that should start with `(define`.
pub fn no_header(text: &str, lexemes: &[Lexeme]) -> SyntaxError {
    let error =
        SyntaxError::new(range_of(&lexemes[..lexemes.len().min(2)]), format!("a PDDL file starts with {HEADERS}"));
    match lexemes {
        [word, ..] if word.is("define", text) => error.fix("Add `(`", TextEdit::insert(word.range.start, "(")),
        [open, word, ..] if open.kind == Kind::Open => respelt(error, text, *word, &["define"]),
        _ => error,
    }
}

/// For what starts with `(define`, and does not go on as a header does.
pub fn in_header(text: &str, lexemes: &[Lexeme]) -> SyntaxError {
    let shown = &lexemes[..lexemes.len().min(6)];
    let error = SyntaxError::new(range_of(shown), format!("a definition starts with {HEADERS}"));
    let is_kind = |word: &Lexeme| word.is("domain", text) || word.is("problem", text);
    match &lexemes[2..] {
        [open, kind, name] if open.kind == Kind::Open && is_kind(kind) && name.kind == Kind::Name => {
            let message = format!("the `(` of `({}` is never closed", kind.range.of(text));
            SyntaxError::new(range_of(&[*open, *kind]), message).fix("Add `)`", TextEdit::insert(name.range.end, ")"))
        }
        [kind, _, close] if is_kind(kind) && close.kind == Kind::Close => {
            error.fix("Add `(`", TextEdit::insert(kind.range.start, "("))
        }
        [open, word, ..] if open.kind == Kind::Open && !is_kind(word) => {
            respelt(error, text, *word, &["domain", "problem"])
        }
        _ => error,
    }
}

fn respelt(error: SyntaxError, text: &str, word: Lexeme, keywords: &[&str]) -> SyntaxError {
    match nearest(word.range.of(text), keywords, |keyword| keyword) {
        Some(meant) => error.fix(format!("Change to `{meant}`"), TextEdit::replace(word.range, *meant)),
        None => error,
    }
}

/// For a list, a bracket or some words between two sections, or after the end of their definition.
pub fn outside_sections(text: &str, lexemes: &[Lexeme], is_after_definition: bool) -> SyntaxError {
    let start = range_of(&lexemes[..lexemes.len().min(2)]);
    if let Some(error) = first(text, &lexemes[..1]) {
        return error;
    }
    match lexemes {
        [close] if close.kind == Kind::Close => SyntaxError::new(close.range, "this `)` is one too many")
            .fix("Remove the `)`", TextEdit::replace(close.range, "")),
        _ if is_after_definition => SyntaxError::new(start, "this comes after the `)` that ends the definition"),
        [open, word, ..]
            if open.kind == Kind::Open
                && let Some(keyword) = keyword_without_colon(text, *word) =>
        {
            SyntaxError::new(word.range, format!("this section is written `({keyword}`, with a colon"))
                .fix("Add `:`", TextEdit::insert(word.range.start, ":"))
        }
        _ => SyntaxError::new(
            start,
            "this is in no section; a section starts with `(` and a keyword, as `(:action` does",
        ),
    }
}

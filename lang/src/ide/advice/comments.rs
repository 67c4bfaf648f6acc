//! Comments that start with `//` or `#`, as in other languages.

use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::source::{FileId, TextEdit, TextRange};
use crate::syntax::ParsedFile;

/// These are statements of clingo or of C, and no comments.
const DIRECTIVES: &[&str] = &["#include", "#const", "#show", "#define", "#program", "#external", "#minimize"];

pub struct Comment {
    marker: TextRange,
    /// From the marker to the end of its line.
    pub line: TextRange,
}

/// Those that start in a statement with an error, in the order of the text.
pub fn foreign(file: &ParsedFile) -> Vec<Comment> {
    let text = &**file.text();
    let mut comments: Vec<Comment> = Vec::new();
    for statement in file.statements.iter().filter(|statement| statement.error.is_some()) {
        if statement.range.of(text).starts_with("/*") {
            continue;
        }
        for (offset, _) in statement.range.of(text).match_indices(['/', '#']) {
            let start = statement.range.start + offset;
            let line = file.source.line(file.source.line_of(start));
            let next_comment = file.comments.partition_point(|comment| comment.end <= start);
            let is_in_comment = file.comments.get(next_comment).is_some_and(|comment| comment.start <= start)
                || comments.last().is_some_and(|last| start < last.line.end);
            if !is_in_comment && let Some(length) = marker_length(&text[line.start..start], &text[start..line.end]) {
                let marker = TextRange::new(start, start + length);
                comments.push(Comment { marker, line: TextRange::new(start, line.end) });
            }
        }
    }
    comments
}

/// Of the marker that `rest` starts with, if it opens a comment after the `earlier` part of its line.
fn marker_length(earlier: &str, rest: &str) -> Option<usize> {
    let sign = ["//", "#"].into_iter().find(|sign| rest.starts_with(sign))?;
    let comment = rest.trim_start_matches(&sign[..1]);
    let is_operator =
        sign == "#" && comment.starts_with(['=', '<', '>', '\\', '/']) || comment.starts_with(['(', ')', ',']);
    if is_operator || DIRECTIVES.iter().any(|directive| rest.starts_with(directive)) {
        return None;
    }
    let before = earlier.trim_matches(|character: char| character.is_whitespace() || character == '\u{feff}');
    let is_in_quotes = ['\'', '"'].iter().any(|&quote| earlier.matches(quote).count() % 2 == 1);
    // After an operand, `//` divides unless prose follows.
    let is_word = |word: &str| word.chars().all(char::is_alphabetic) && !matches!(word, "mod" | "rem" | "div");
    let is_prose = comment.split_whitespace().take(2).filter(|word| is_word(word)).count() == 2;
    let lacks_operand = before.is_empty() || before.ends_with(['.', ',', ';', '[', '(']) || before.ends_with(":-");
    (!is_in_quotes && (lacks_operand || is_prose || sign == "#")).then_some(rest.len() - comment.len())
}

/// One for each run of comments on adjacent lines.
pub fn diagnostics(file: &ParsedFile, id: FileId, comments: &[Comment]) -> Vec<Diagnostic> {
    let line_of = |comment: &Comment| file.source.line_of(comment.marker.start);
    let of_run = |run: &[Comment]| {
        let sign = if run[0].marker.of(file.text()).starts_with('#') { "#" } else { "//" };
        let edits = run.iter().map(|comment| TextEdit::replace(comment.marker, "%"));
        Diagnostic::new(
            Code::Syntax,
            run[0].marker.in_file(id),
            format!("a comment starts with `%`, not with `{sign}`"),
        )
        .fix("Replace it with `%`", edits)
    };
    comments.chunk_by(|comment, next| line_of(comment) + 1 == line_of(next)).map(of_run).collect()
}

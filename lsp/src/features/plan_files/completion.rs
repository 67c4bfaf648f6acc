//! Completion of the steps that can be done at a line of a plan file.

use actlang_lang::source::{SourceFile, TextRange};
use actlang_planner::debug::Situation;
use tower_lsp::lsp_types::{CompletionItem, CompletionItemKind, CompletionList, TextEdit};

use crate::features::View;
use crate::features::completion::keep_whole;
use crate::report::step_line;

const COMMENT_MARKS: [char; 2] = ['%', ';'];

/// The step that is being written at `offset`, without its number and its comment. Nothing in a comment.
pub fn step_at(source: &SourceFile, offset: usize) -> Option<TextRange> {
    let line = source.line(source.line_of(offset));
    let typed = &source.text[line.start..offset];
    if typed.contains(COMMENT_MARKS) {
        return None;
    }
    let indented = typed.trim_start_matches(|first: char| first.is_whitespace() || first == '\u{feff}');
    let after_digits = indented.trim_start_matches(|first: char| first.is_ascii_digit());
    let numbered = after_digits.strip_prefix(['.', ':']).filter(|_| after_digits.len() < indented.len());
    // Two spaces come before what a printed step has changed.
    let rest = source.text[offset..line.end].split(COMMENT_MARKS).next()?.split("  ").next()?.trim_end();
    Some(TextRange::new(offset - numbered.unwrap_or(indented).trim_start().len(), offset + rest.len()))
}

/// Each item replaces all of the `step`, which is typed up to `offset`.
pub fn list(view: &View, situation: &Situation, step: TextRange, offset: usize) -> CompletionList {
    let typed = &view.source().text[step.start..offset];
    let executable = situation.choices.iter().filter(|choice| choice.is_executable);
    let item = |line: String| {
        // Clients compare letter by letter, and would drop `go(a,b)` once `go(a, ` is typed.
        let filter_text = match rest_after(typed, &line) {
            Some(rest) => format!("{typed}{rest}"),
            None if typed.contains([' ', ',']) => return None,
            None => line.clone(),
        };
        Some(CompletionItem {
            kind: Some(CompletionItemKind::FUNCTION),
            filter_text: Some(filter_text),
            text_edit: Some(TextEdit::new(view.range(step), line.clone()).into()),
            label: line,
            ..Default::default()
        })
    };
    let mut items: Vec<_> =
        executable.filter_map(|choice| item(step_line(&situation.trajectories, &choice.step))).collect();
    if view.client.snippets {
        items.iter_mut().for_each(keep_whole);
    }
    CompletionList { is_incomplete: false, items }
}

/// What follows `typed` in `line`, if that starts so but for spaces.
fn rest_after<'a>(typed: &str, line: &'a str) -> Option<&'a str> {
    let mut letters = typed.chars().filter(|letter| !letter.is_whitespace());
    let rest = letters.try_fold(line, |rest, letter| rest.trim_start().strip_prefix(letter))?;
    Some(if typed.ends_with(' ') { rest.trim_start() } else { rest })
}

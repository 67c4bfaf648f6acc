//! Puts the user's text into Markdown so that it stays text.

use itertools::Itertools;
use tower_lsp::lsp_types::{MarkupContent, MarkupKind};

pub fn content(value: String) -> MarkupContent {
    MarkupContent { kind: MarkupKind::Markdown, value }
}

pub fn text(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        if "\\`*_{}[]<>#|!&~$".contains(character)
            || (escaped.is_empty() || escaped.ends_with('\n')) && "+-=".contains(character)
        {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}

/// Text in which backticks enclose code.
pub fn with_code(text: &str) -> String {
    text.split('`')
        .enumerate()
        .map(|(index, part)| if index % 2 == 1 && !part.trim().is_empty() { code(part) } else { self::text(part) })
        .collect()
}

/// On one line.
pub fn code(text: &str) -> String {
    let (fence, padding) = (fence(text, 1), if text.contains('`') { " " } else { "" });
    format!("{fence}{padding}{}{padding}{fence}", text.split_whitespace().join(" "))
}

pub fn block(language: &str, text: &str) -> String {
    let fence = fence(text, 3);
    format!("{fence}{language}\n{}\n{fence}", text.trim_end())
}

fn fence(text: &str, shortest: usize) -> String {
    let longest_run = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(shortest.max(longest_run + 1))
}

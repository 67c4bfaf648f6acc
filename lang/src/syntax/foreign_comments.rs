//! Comments that start as in C or the shell. Each is a mistake, but should not spoil the statement after it.

use super::boundaries::{self, Layout};
use crate::base::source::TextRange;

pub const MARKERS: [&str; 2] = ["//", "# "];

/// Like [`boundaries::scan`], but such a comment ends no sentence, and between two sentences it is one of its own.
/// `keywords` may follow `:-`, and are no operands there.
pub fn scan(text: &str, keywords: &[&str]) -> Layout {
    let layout = boundaries::scan(text);
    if !MARKERS.iter().any(|marker| text.contains(marker)) {
        return layout;
    }
    let foreign = find(&text[..layout.unclosed_comment.unwrap_or(text.len())], &layout.comments, keywords);
    if foreign.is_empty() {
        return layout;
    }
    let mut visible = text.to_owned();
    for comment in &foreign {
        visible.replace_range(comment.start..comment.end, &" ".repeat(comment.end - comment.start));
    }
    let mut layout = boundaries::scan(&visible);
    let is_between_sentences = |comment: &TextRange| {
        let later = layout.sentences.partition_point(|sentence| sentence.start < comment.start);
        later == 0 || layout.sentences[later - 1].end <= comment.start
    };
    let alone: Vec<_> = foreign.into_iter().filter(is_between_sentences).collect();
    layout.sentences.extend(alone);
    layout.sentences.sort();
    layout
}

/// Only those that stand where no operator can, as `//` may also divide.
fn find(text: &str, comments: &[TextRange], keywords: &[&str]) -> Vec<TextRange> {
    let mut found = Vec::new();
    let mut comments = comments.iter().peekable();
    let mut at = 0;
    let mut follows_separator = true;
    while let Some(character) = text[at..].chars().next() {
        let rest = &text[at..];
        let line = || &rest[..rest.find(['\r', '\n']).unwrap_or(rest.len())];
        if let Some(comment) = comments.next_if(|comment| comment.start <= at) {
            at = at.max(comment.end);
        } else if follows_separator && MARKERS.iter().any(|marker| rest.starts_with(marker)) {
            found.push(TextRange::new(at, at + line().trim_end().len()));
            at += line().len();
        } else if character.is_whitespace() || character == '\u{feff}' {
            at += character.len_utf8();
        } else if let Some(after_neck) = rest.strip_prefix(":-").map(str::trim_start) {
            let keyword = keywords.iter().find(|&&keyword| after_neck.starts_with(keyword));
            at = text.len() - after_neck.len() + keyword.map_or(0, |keyword| keyword.len());
            follows_separator = true;
        } else {
            let quoted = matches!(character, '\'' | '"').then(|| rest[1..].find([character, '\r', '\n'])).flatten();
            at += quoted.map_or(character.len_utf8(), |length| length + 2);
            follows_separator = ".,;&".contains(character);
        }
    }
    found
}

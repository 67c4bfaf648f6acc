//! Text for hovers, as Markdown or plain. The user's text stays text in both.

use itertools::Itertools;
use tower_lsp::lsp_types::{MarkupContent, MarkupKind, Url};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Markup {
    #[default]
    Plain,
    Markdown,
}

impl Markup {
    pub fn content(self, value: String) -> MarkupContent {
        let kind = if self == Self::Markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
        MarkupContent { kind, value }
    }

    pub fn text(self, text: &str) -> String {
        if self == Self::Plain {
            return text.to_owned();
        }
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
    pub fn with_code(self, text: &str) -> String {
        let is_code = |index: usize, part: &str| index % 2 == 1 && !part.trim().is_empty();
        let parts = text.split('`').enumerate();
        parts.map(|(index, part)| if is_code(index, part) { self.code(part) } else { self.text(part) }).collect()
    }

    /// On one line.
    pub fn code(self, text: &str) -> String {
        let line = text.split_whitespace().join(" ");
        if self == Self::Plain {
            return line;
        }
        let fence = fence(text, 1);
        let padding = if text.contains('`') { " " } else { "" };
        format!("{fence}{padding}{line}{padding}{fence}")
    }

    pub fn block(self, language: &str, text: &str) -> String {
        match self {
            Self::Plain => text.trim_end().lines().map(|line| format!("    {line}")).join("\n"),
            Self::Markdown => format!("{0}{language}\n{1}\n{0}", fence(text, 3), text.trim_end()),
        }
    }

    /// `words` are the server's own, as are those of [`Self::aside`].
    pub fn strong(self, words: &str) -> String {
        if self == Self::Markdown { format!("**{words}**") } else { words.to_owned() }
    }

    pub fn aside(self, words: &str) -> String {
        if self == Self::Markdown { format!("*{words}*") } else { format!("({words})") }
    }

    /// `line` counts from 1.
    pub fn link_to_line(self, uri: &Url, line: u32) -> String {
        match self {
            Self::Plain => format!("(line {line})"),
            Self::Markdown => {
                format!("[line {line}]({}#L{line})", uri.as_str().replace('(', "%28").replace(')', "%29"))
            }
        }
    }

    /// What stands between two sections.
    pub fn rule(self) -> &'static str {
        if self == Self::Markdown { "\n\n---\n\n" } else { "\n\n" }
    }
}

fn fence(text: &str, shortest: usize) -> String {
    let longest_run = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(shortest.max(longest_run + 1))
}

//! The formatter. It sets the spaces and the indentation as a Lisp editor would, and keeps the author's line breaks,
//! comments and letter case. A broken section stays as it is.

use super::lexer::{self, Kind, Lexeme};
use crate::base::source::TextRange;
use crate::syntax::format::{MOST_BLANK_LINES, is_annotation_at_margin, line_breaks};
use crate::syntax::{ParsedFile, Statement, StatementKind};

const INDENT: usize = 2;
/// What follows these on later lines is their body, and is not aligned with their first argument.
const WITH_BODY: &[&str] = &[
    "define",
    "forall",
    "exists",
    ":action",
    ":derived",
    ":durative-action",
    ":process",
    ":event",
    ":method",
    ":task",
];

pub fn format(file: &ParsedFile) -> String {
    let text = &**file.text();
    let all = |text| lexer::lexemes(text, TextRange::new(0, str::len(text)));
    let mut writer = Writer::new(file);
    let mut broken = file.statements.iter().filter(|statement| statement.kind == StatementKind::Broken).peekable();
    let mut headers = file.statements.iter().filter(|statement| super::starts_define(text, statement.range)).peekable();
    for lexeme in all(text) {
        let starts_here = |statement: &&Statement| statement.range.start <= lexeme.range.start;
        if headers.next_if(starts_here).is_some() {
            writer.open.clear();
        }
        match broken.next_if(starts_here) {
            Some(statement) => writer.copy(statement.range),
            None if lexeme.range.start >= writer.end => writer.write(lexeme),
            None => {}
        }
    }
    let formatted = writer.finish();
    let is_same = all(text)
        .map(|lexeme| lexeme.range.of(text).trim_end())
        .eq(all(&formatted).map(|lexeme| lexeme.range.of(&formatted).trim_end()));
    if is_same { formatted } else { text.to_owned() }
}

struct OpenList {
    /// Where a line starts that closes it.
    edge: usize,
    /// Where its other lines start.
    content: usize,
    items: usize,
    /// Whether its later lines go under the item that follows its head.
    aligns_with_argument: bool,
}

struct Writer<'a> {
    file: &'a ParsedFile,
    text: &'a str,
    line_end: &'a str,
    output: String,
    column: usize,
    /// Of the line that is being written.
    indentation: usize,
    open: Vec<OpenList>,
    /// Where in `text` the last thing written ends.
    end: usize,
    /// The kind of the last token, and of the last that is no comment.
    previous: Option<Kind>,
    previous_code: Option<Kind>,
}

impl<'a> Writer<'a> {
    fn new(file: &'a ParsedFile) -> Self {
        let text = &**file.text();
        let mark = if text.starts_with('\u{feff}') { "\u{feff}" } else { "" };
        Self {
            file,
            text,
            line_end: file.source.line_end(),
            output: mark.to_owned(),
            column: 0,
            indentation: 0,
            open: Vec::new(),
            end: mark.len(),
            previous: None,
            previous_code: None,
        }
    }

    fn write(&mut self, lexeme: Lexeme) {
        let gap = &self.text[self.end..lexeme.range.start];
        let starts_line = line_breaks(gap) > 0;
        match (self.previous, lexeme.kind) {
            (None, _) => {}
            (_, Kind::Comment) if is_annotation_at_margin(self.file, gap, lexeme.range.of(self.text)) => {
                self.break_line(gap)
            }
            _ if starts_line => {
                self.break_line(gap);
                self.indentation = self.indentation_of(lexeme.kind);
                self.push(&" ".repeat(self.indentation));
            }
            (_, Kind::Comment) if !gap.is_empty() => self.push(gap),
            (_, Kind::Comment) => self.push(" "),
            (Some(Kind::Open), _) | (_, Kind::Close) => {}
            // Other tools may read `2/5` or `a:b` as one word.
            (Some(previous), kind) if gap.is_empty() && previous != Kind::Close && kind != Kind::Open => {}
            _ => self.push(" "),
        }
        self.follow(lexeme, starts_line);
        self.push(lexeme.range.of(self.text).trim_end());
        self.end = lexeme.range.end;
        self.previous = Some(lexeme.kind);
    }

    fn indentation_of(&self, kind: Kind) -> usize {
        let Some(list) = self.open.last() else { return 0 };
        let is_value = self.previous_code == Some(Kind::Keyword) && list.items > 1 && !list.aligns_with_argument;
        match kind {
            Kind::Close => list.edge,
            _ if is_value && kind != Kind::Keyword => list.content + INDENT,
            _ => list.content,
        }
    }

    /// Notes what the token, which is about to be written, means for the lines after it.
    fn follow(&mut self, lexeme: Lexeme, starts_line: bool) {
        match (lexeme.kind, self.open.last_mut()) {
            (Kind::Comment, _) => return,
            (Kind::Close, _) => _ = self.open.pop(),
            (kind, Some(list)) => {
                let is_head = list.items == 0 && matches!(kind, Kind::Name | Kind::Keyword | Kind::Sign);
                if is_head {
                    list.aligns_with_argument = !WITH_BODY.iter().any(|head| lexeme.is(head, self.text));
                } else if !starts_line && (list.items == 0 || list.items == 1 && list.aligns_with_argument) {
                    list.content = self.column;
                }
                list.items += 1;
            }
            (_, None) => {}
        }
        if lexeme.kind == Kind::Open {
            // After `:effect (and`, the next line need not start beyond the keyword.
            let hangs = self.previous_code == Some(Kind::Keyword) && self.is_only_value();
            let edge = if hangs { self.indentation } else { self.column };
            self.open.push(OpenList { edge, content: edge + INDENT, items: 0, aligns_with_argument: false });
        }
        self.previous_code = Some(lexeme.kind);
    }

    /// Whether the line so far is a keyword, with or without its bracket.
    fn is_only_value(&self) -> bool {
        let before_keyword = self.output.trim_end_matches(' ').trim_end_matches(lexer::is_in_name);
        before_keyword.trim_end_matches([':', '(', ' ']).ends_with(['\r', '\n'])
    }

    /// Writes a broken part, and the blanks before it on its line, as they are.
    fn copy(&mut self, range: TextRange) {
        let gap = &self.text[self.end..range.start];
        if self.previous.is_some() && line_breaks(gap) > 0 {
            self.break_line(gap);
        }
        self.push(gap.rsplit(['\r', '\n']).next().unwrap_or_default());
        self.output += range.of(self.text);
        self.column = self.output.rsplit(['\r', '\n']).next().unwrap_or_default().chars().count();
        self.end = range.end;
        self.previous = Some(Kind::Close);
        self.previous_code = self.previous;
        if self.open.is_empty() {
            // It stands for the header, so sections follow.
            self.open.push(OpenList { edge: 0, content: INDENT, items: 2, aligns_with_argument: false });
        }
    }

    fn break_line(&mut self, gap: &str) {
        self.output += &self.line_end.repeat(line_breaks(gap).min(MOST_BLANK_LINES + 1));
        self.column = 0;
    }

    fn push(&mut self, text: &str) {
        self.output += text;
        self.column += text.chars().count();
    }

    fn finish(self) -> String {
        if self.previous.is_some() { self.output + self.line_end } else { self.output }
    }
}

//! The formatter. It sets the spaces and the indentation, and keeps the author's line breaks and
//! comments where they are. A broken statement stays as it is.

use itertools::Itertools;
use tree_sitter::{Node, Tree};

use super::excerpt::Excerpt;
use super::precedence::{self, Declared};
use super::{ParsedFile, Statement, Syntax, parse_tree};
use crate::base::source::TextRange;

const INDENT: usize = 4;
pub(crate) const MOST_BLANK_LINES: usize = 2;
/// These keep no spaces around them if the author left none, as in `2*N + 1`.
const MAY_BE_TIGHT: &[&str] = &["+", "-", "*", "/", "//", "**", ":"];
const ALWAYS_TIGHT: &[&str] = &["^", "@", ".."];
const BRANCHING: &[&str] = &[";", "->", "*->"];

#[derive(Clone, Copy)]
enum Item<'a> {
    Statement(&'a Statement),
    Broken,
    Comment,
}

pub fn format(file: &ParsedFile) -> String {
    if let Some(syntax) = file.syntax.of_whole_files() {
        return syntax.format(file);
    }
    let text = &**file.text();
    let line_end = file.source.line_end();
    let parts = parts(file);
    let is_outside = |comment: &&TextRange| {
        let before = &parts[..parts.partition_point(|(range, _)| range.start <= comment.start)];
        before.last().is_none_or(|(range, _)| !range.covers(**comment))
    };
    let comments = file.comments.iter().filter(is_outside).map(|&comment| (comment, Item::Comment));
    let items = parts.iter().copied().merge_by(comments, |part, comment| part.0 < comment.0);
    let mut output = String::from(if text.starts_with('\u{feff}') { "\u{feff}" } else { "" });
    let mut previous_end = None;
    for (range, item) in items {
        let gap = &text[previous_end.unwrap_or(0)..range.start];
        let is_broken = matches!(item, Item::Broken);
        match (previous_end, line_breaks(gap)) {
            _ if !is_blank(gap) => {
                output += if previous_end.is_none() { gap.trim_start_matches('\u{feff}') } else { gap }
            }
            (None, _) => {}
            (_, 0) if is_broken => output += gap,
            (_, 0) => output += if matches!(item, Item::Comment) && !gap.is_empty() { gap } else { " " },
            (_, breaks) => output += &line_end.repeat(breaks.min(MOST_BLANK_LINES + 1)),
        }
        if is_broken && is_blank(gap) && (previous_end.is_none() || line_breaks(gap) > 0) {
            output += gap.rsplit(['\r', '\n', '\u{feff}']).next().unwrap_or_default();
        }
        match item {
            Item::Broken => output += range.of(text),
            Item::Statement(statement) => {
                output +=
                    &laid_out(file, statement, column(&output), line_end).unwrap_or_else(|| range.of(text).to_owned())
            }
            Item::Comment => output += range.of(text).trim_end_matches([' ', '\t']),
        }
        previous_end = Some(range.end);
    }
    let rest = &text[previous_end.unwrap_or(0)..];
    if !is_blank(rest) {
        output += rest.trim_start_matches('\u{feff}');
    }
    if previous_end.is_some() && !output.ends_with(['\r', '\n']) {
        output += line_end;
    }
    output
}

/// The statements. Recovery from a mistake goes by spaces and columns, so a broken part is a whole sentence, with
/// what stands before it on its line.
fn parts(file: &ParsedFile) -> Vec<(TextRange, Item<'_>)> {
    let mut parts: Vec<(TextRange, Item)> = Vec::new();
    let mut sentences = file.sentences.iter().map(|(_, indices)| indices.clone()).collect_vec();
    sentences.push(sentences.last().map_or(0, |last| last.end)..file.statements.len());
    for sentence in sentences.into_iter().map(|indices| &file.statements[indices]) {
        if sentence.iter().all(|statement| statement.error.is_none()) {
            parts.extend(sentence.iter().map(|statement| (statement.range, Item::Statement(statement))));
            continue;
        }
        let mut range = TextRange::new(sentence[0].range.start, sentence[sentence.len() - 1].range.end);
        let line_of = |offset| file.source.line_of(offset);
        while let Some((before, _)) = parts.pop_if(|(before, _)| line_of(before.end) == line_of(range.start)) {
            range.start = before.start;
        }
        parts.push((range, Item::Broken));
    }
    parts
}

/// Among stray quotes, the grammar may skip as a comment what the scanner took for quoted text. That must not be lost.
fn is_blank(gap: &str) -> bool {
    gap.chars().all(|character| character.is_whitespace() || character == '\u{feff}')
}

/// Such a one is not indented with the text around it. `gap` is the blanks before the `token`.
pub(crate) fn is_annotation_at_margin(file: &ParsedFile, gap: &str, token: &str) -> bool {
    gap.ends_with(['\r', '\n'])
        && token.starts_with(file.annotation_mark())
        && file.annotations().iter().any(|annotation| annotation.range.of(file.text()) == token)
}

pub(crate) fn line_breaks(gap: &str) -> usize {
    gap.matches(['\r', '\n']).count() - gap.matches("\r\n").count()
}

fn column(output: &str) -> usize {
    output.rsplit(['\r', '\n', '\u{feff}']).next().unwrap_or_default().chars().count()
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Operand,
    Infix,
    Prefix,
    Open,
    Close,
    Comma,
    FullStop,
    Comment,
}

#[derive(Clone, Copy)]
struct Lexeme<'a> {
    role: Role,
    text: &'a str,
    /// The blanks before it.
    gap: &'a str,
    /// For a bracket, whether it groups goals or branches.
    groups_goals: bool,
}

pub fn role_of(leaf: Node, parent: Node) -> Role {
    match (leaf.kind(), leaf.is_named(), parent.kind()) {
        ("comment", ..) => Role::Comment,
        (_, true, _) => Role::Operand,
        ("(" | "[" | "{", ..) => Role::Open,
        (")" | "]" | "}", ..) => Role::Close,
        (",", ..) => Role::Comma,
        (".", ..) => Role::FullStop,
        (.., "prefix" | "directive") => Role::Prefix,
        _ if leaf.start_byte() == parent.start_byte() => Role::Prefix,
        _ => Role::Infix,
    }
}

fn lexemes<'a>(syntax: &dyn Syntax, tree: &Tree, text: &'a str) -> Vec<Lexeme<'a>> {
    let mut lexemes = Vec::new();
    let mut end = 0;
    let mut pending: Vec<(Node, Node)> = vec![(tree.root_node(), tree.root_node())];
    while let Some((node, parent)) = pending.pop() {
        if node.child_count() > 0 {
            let first = pending.len();
            pending.extend(node.children(&mut tree.walk()).map(|child| (child, node)));
            pending[first..].reverse();
            continue;
        }
        let role = syntax.role(node, parent);
        let is_control = |inner: Node| {
            inner
                .child_by_field_name("operator")
                .is_some_and(|operator| operator.kind() == "," || BRANCHING.contains(&operator.kind()))
        };
        let groups_goals = parent.kind() == "parenthesized" && parent.named_children(&mut tree.walk()).any(is_control);
        let touches_comment =
            role == Role::Comment || lexemes.last().is_some_and(|last: &Lexeme| last.role == Role::Comment);
        let gap = Some(&text[end..node.start_byte()]).filter(|gap| !(gap.is_empty() && touches_comment)).unwrap_or(" ");
        lexemes.push(Lexeme { role, text: &text[node.byte_range()], gap, groups_goals });
        end = node.end_byte();
    }
    lexemes
}

/// An open bracket.
struct Group {
    /// Where its continuation lines start.
    content: usize,
    /// Where a line starts that closes it or starts another branch.
    edge: usize,
    /// Whether there is a space inside each of its brackets.
    is_padded: bool,
}

/// Gives nothing if the statement would not read the same.
fn laid_out(file: &ParsedFile, statement: &Statement, start: usize, line_end: &str) -> Option<String> {
    let syntax = file.syntax;
    let source = statement.range.of(file.text());
    let tree = parse_tree(syntax, source);
    // The grammar does not know how such a statement reads.
    if tree.root_node().has_error() || is_read_by_table(file, source) {
        return None;
    }
    let old = lexemes(syntax, &tree, source);
    if syntax.has_operator_table()
        && old.iter().tuple_windows().any(|(&previous, &next)| may_be_one_symbol(previous, next))
    {
        return None;
    }
    let mut output = " ".repeat(start);
    let mut groups: Vec<Group> = Vec::new();
    let mut line_indent = 0;
    for (index, &lexeme) in old.iter().enumerate() {
        let next = old.get(index + 1);
        let breaks = line_breaks(lexeme.gap);
        if let Some(previous) = index.checked_sub(1).map(|before| old[before]) {
            if breaks > 0 && (lexeme.role != Role::FullStop || previous.role == Role::Comment) {
                line_indent = match groups.last() {
                    _ if is_annotation_at_margin(file, lexeme.gap, lexeme.text) => 0,
                    Some(group) if lexeme.role == Role::Close || BRANCHING.contains(&lexeme.text) => group.edge,
                    Some(group) => group.content,
                    None => INDENT,
                };
                output += &line_end.repeat(breaks.min(2));
                output += &" ".repeat(line_indent);
            } else {
                output += gap(previous, lexeme, next, groups.last());
            }
        }
        output += if lexeme.role == Role::Comment { lexeme.text.trim_end_matches([' ', '\t']) } else { lexeme.text };
        match (lexeme.role, next) {
            (Role::Open, Some(next)) if line_breaks(next.gap) > 0 || next.role == Role::Comment => {
                groups.push(Group { content: line_indent + INDENT, edge: line_indent, is_padded: false });
            }
            (Role::Open, Some(next)) => {
                let after = column(&output);
                let is_padded = lexeme.groups_goals && !next.gap.is_empty();
                groups.push(Group { content: after + usize::from(is_padded), edge: after - 1, is_padded });
            }
            (Role::Close, _) => _ = groups.pop(),
            _ => {}
        }
    }
    let output = output.split_off(start);
    let tree = parse_tree(syntax, &output);
    let essence = |lexemes: &[Lexeme<'_>]| {
        lexemes.iter().map(|lexeme| (lexeme.role, lexeme.text.trim_end().to_owned())).collect_vec()
    };
    let is_same = !tree.root_node().has_error() && essence(&lexemes(syntax, &tree, &output)) == essence(&old);
    (is_same && !is_read_by_table(file, &output)).then_some(output)
}

/// To the grammar `a <- b` is `a < -b`, but another file of the program may declare `<-` an operator.
fn may_be_one_symbol(lexeme: Lexeme, next: Lexeme) -> bool {
    let is_symbol = |character: char| "+-*/\\<>=:@#".contains(character);
    let is_usual = matches!(lexeme.text, ":-" | "?-" | ":=" | "=" | "->");
    !is_usual && next.gap.is_empty() && lexeme.text.ends_with(is_symbol) && next.text.starts_with(is_symbol)
}

fn is_read_by_table(file: &ParsedFile, text: &str) -> bool {
    precedence::declared_in(Excerpt { text, offset: 0 }, &file.operator_table) != Declared::Absent
}

/// The spaces between two lexemes on one line.
fn gap<'a>(previous: Lexeme<'a>, lexeme: Lexeme<'a>, next: Option<&Lexeme>, group: Option<&Group>) -> &'a str {
    let is_tight = |operator: Lexeme, after: Option<&Lexeme>| {
        ALWAYS_TIGHT.contains(&operator.text)
            || (MAY_BE_TIGHT.contains(&operator.text)
                && operator.gap.is_empty()
                && after.is_some_and(|after| after.gap.is_empty()))
    };
    let has_space = match (previous.role, lexeme.role) {
        (_, Role::Comment) => return lexeme.gap,
        (_, Role::Comma | Role::FullStop) => false,
        (Role::Comment, _) => true,
        (Role::Open, _) | (_, Role::Close) => group.is_some_and(|group| group.is_padded),
        // A brace after an operand opens no arguments: it is a count after its lower bound.
        (Role::Operand, Role::Open) => lexeme.text == "{",
        (_, Role::Infix) => !is_tight(lexeme, next),
        (Role::Infix, _) => !is_tight(previous, Some(&lexeme)),
        // `- 1` and `- (a)` are not `-1` and `-(a)`.
        (Role::Prefix, _) if previous.text.chars().count() == 1 => {
            !lexeme.gap.is_empty() && !lexeme.text.starts_with(char::is_alphabetic)
        }
        _ => true,
    };
    if has_space { " " } else { "" }
}

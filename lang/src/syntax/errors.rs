//! Words for what is wrong with a statement. tree-sitter only says that something is.

use itertools::Itertools;

use super::Syntax;
use super::ast::{Statement, SyntaxError};
use super::tokens::{Token, TokenKind};
use crate::base::source::{SourceFile, TextEdit, TextRange};
use crate::base::wording::abridged;

/// Words that users put after an action to forbid it.
pub(crate) const PROHIBITING_WORDS: &[&str] = &["impossible", "impossible_if", "nonexecutable", "nonexecutable_if"];

/// What telling an operator from an operand needs to know of a syntax.
pub struct Operators {
    pub infix_words: &'static [&'static str],
    pub prefix_words: &'static [&'static str],
    pub postfix_words: &'static [&'static str],
    pub prefix_symbols: &'static [&'static str],
    /// How other languages write what this one writes differently.
    pub foreign: &'static [(&'static str, &'static str)],
}

pub struct Mistake {
    pub error: SyntaxError,
    /// The token at which another statement starts, when a full stop was forgotten.
    pub next_statement: Option<usize>,
    /// An edit at the very end that may make the statement readable.
    pub repair: Option<TextEdit>,
}

impl From<SyntaxError> for Mistake {
    fn from(error: SyntaxError) -> Self {
        Self { error, next_statement: None, repair: None }
    }
}

/// The first place where `tokens` cannot be a statement.
pub fn first_mistake(operators: &Operators, source: &SourceFile, tokens: &[Token]) -> Option<Mistake> {
    let mut reader = Reader::new(operators, source, tokens);
    (0..tokens.len()).find_map(|index| reader.read(index)).or_else(|| reader.end())
}

/// A forgotten full stop before a statement that starts as if it went on with this one, as `-lit if off.` does.
pub(super) fn hidden_full_stop(syntax: &dyn Syntax, source: &SourceFile, tokens: &[Token]) -> Option<Mistake> {
    let reader = Reader::new(syntax.operators(), source, tokens);
    let repeats_start =
        |index: usize| tokens[index].text == tokens[0].text && tokens[index - 1].kind == TokenKind::Name;
    let next = (1..tokens.len()).find(|&index| reader.starts_outer_line(index) || repeats_start(index))?;
    let text_of = |tokens: &[Token]| &source.text[tokens[0].range.start..tokens[tokens.len() - 1].range.end];
    let is_clean = |text: &str| super::parse_clean(syntax, text, 0).is_some();
    (is_clean(&format!("{}.", text_of(&tokens[..next]))) && is_clean(text_of(&tokens[next..])))
        .then(|| reader.missing_full_stop(next))
}

/// For a statement with no mistake that has a name.
pub(super) fn unreadable(syntax: &dyn Syntax, text: &str, range: TextRange) -> SyntaxError {
    let tree = super::parse_tree(syntax, range.of(text));
    let mut node = tree.root_node();
    while let Some(child) = node.children(&mut tree.walk()).find(|child| child.has_error()) {
        node = child;
    }
    let place = TextRange::new(node.start_byte(), node.end_byte()).shifted(range.start as isize);
    match place.of(text).lines().next() {
        Some(found) => SyntaxError::new(place, format!("`{}` does not fit here", abridged(found))),
        None => SyntaxError::new(place, "something is missing here"),
    }
}

pub(super) fn too_large(what: &str, range: TextRange) -> Statement {
    let message = format!("reading this {what} takes more memory than the system gives");
    Statement::broken(range, Some(SyntaxError::new(TextRange::empty(range.start), message)))
}

pub fn unclosed_comment(source: &SourceFile, start: usize) -> Statement {
    let line_end = source.line(source.line_of(start)).end;
    let error = SyntaxError::new(TextRange::new(start, start + 2), "this comment is never closed")
        .fix("Close the comment at the end of the line", TextEdit::insert(line_end, " */"));
    Statement::broken(TextRange::new(start, source.text.len()), Some(error))
}

struct Reader<'a> {
    operators: &'a Operators,
    source: &'a SourceFile,
    tokens: &'a [Token<'a>],
    open: Vec<Token<'a>>,
    after_operand: bool,
    in_body: bool,
}

impl<'a> Reader<'a> {
    fn new(operators: &'a Operators, source: &'a SourceFile, tokens: &'a [Token<'a>]) -> Self {
        Self { operators, source, tokens, open: Vec::new(), after_operand: false, in_body: false }
    }

    fn read(&mut self, index: usize) -> Option<Mistake> {
        let token = self.tokens[index];
        let previous = index.checked_sub(1).map(|index| self.tokens[index]);
        let next = self.tokens.get(index + 1);
        let touches_next = next.is_some_and(|next| next.range.start == token.range.end);
        let is_functor = touches_next && next.is_some_and(|next| next.text == "(");
        if let Some(error) = self.foreign_operator(token) {
            return Some(error.into());
        }
        match token.kind {
            TokenKind::Unknown => return Some(unknown_character(token).into()),
            TokenKind::Name
                if self.after_operand
                    && self.operators.infix_words.contains(&token.text)
                    && !self.starts_statement(index)
                    && !(is_functor && token.text == "causes") =>
            {
                self.after_operand = false;
            }
            TokenKind::Name if self.after_operand && self.operators.postfix_words.contains(&token.text) => {}
            TokenKind::Constant if self.after_operand && token.text.starts_with('-') => {}
            TokenKind::Name | TokenKind::Variable | TokenKind::Constant | TokenKind::Open if self.after_operand => {
                return Some(self.missing_separator(index));
            }
            TokenKind::Name => {
                let has_operand = next.is_some_and(|next| {
                    use TokenKind::{Constant, Name, Open, Variable};
                    matches!(next.kind, Name | Variable | Constant | Open)
                });
                self.after_operand =
                    !(is_functor || (has_operand && self.operators.prefix_words.contains(&token.text)));
            }
            TokenKind::Variable | TokenKind::Constant => self.after_operand = true,
            TokenKind::Open => self.open.push(token),
            TokenKind::Close => return self.close(token, previous).map(Mistake::from),
            TokenKind::Symbol if self.after_operand => {
                if token.text == "\\+" {
                    return Some(self.missing_separator(index));
                }
                self.after_operand = false;
            }
            TokenKind::Symbol => {
                let is_alone = previous.is_some_and(|previous| previous.kind != TokenKind::Symbol)
                    && next.is_some_and(|next| matches!(next.kind, TokenKind::Comma | TokenKind::Close));
                if !(is_alone || is_functor || self.operators.prefix_symbols.contains(&token.text)) {
                    return Some(missing_term(previous, token).into());
                }
                self.after_operand = is_alone;
            }
            TokenKind::Neck => return self.neck(index),
            TokenKind::Bar if self.open.last().is_none_or(|open| open.text != "[") => {
                return Some(
                    SyntaxError::new(token.range, "`|` belongs in a list, before its tail; between goals, write `;`")
                        .into(),
                );
            }
            TokenKind::FullStop if !self.open.is_empty() && next.is_some() => {
                if let Some(error) = unquoted_path(self.tokens, index) {
                    return Some(error.into());
                }
                let error = SyntaxError::new(token.range, "a full stop cannot stand inside brackets");
                return Some(error.fix("Replace it with a comma", TextEdit::replace(token.range, ",")).into());
            }
            TokenKind::Comma | TokenKind::Bar | TokenKind::FullStop if !self.after_operand => {
                return Some(missing_term(previous, token).into());
            }
            TokenKind::Comma | TokenKind::Bar => self.after_operand = false,
            TokenKind::FullStop => {
                (self.after_operand, self.in_body) = (false, false);
                return self.open.last().map(|&open| self.never_closed(open, index).into());
            }
        }
        None
    }

    fn end(&self) -> Option<Mistake> {
        let last = *self.tokens.last()?;
        Some(if last.kind == TokenKind::FullStop {
            return None;
        } else if let Some(&open) = self.open.last() {
            self.never_closed(open, self.tokens.len()).into()
        } else if self.after_operand || last.kind == TokenKind::Comma {
            self.missing_full_stop(self.tokens.len())
        } else {
            SyntaxError::new(last.range, format!("expected a term after `{}`", last.text)).into()
        })
    }

    fn neck(&mut self, index: usize) -> Option<Mistake> {
        let token = self.tokens[index];
        if let Some(&open) = self.open.last() {
            return Some(self.never_closed(open, index).into());
        }
        if self.in_body {
            let line_start = (1..=index).rev().find(|&index| self.starts_line(index));
            return Some(match line_start {
                Some(start) if self.tokens[..start].iter().any(|token| token.kind == TokenKind::Neck) => {
                    self.missing_full_stop(start)
                }
                _ => SyntaxError::new(token.range, format!("a statement has only one `{}`", token.text)).into(),
            });
        }
        if !self.after_operand && index > 0 && self.tokens[index - 1].kind != TokenKind::FullStop {
            return Some(missing_term(Some(self.tokens[index - 1]), token).into());
        }
        (self.after_operand, self.in_body) = (false, true);
        None
    }

    fn close(&mut self, token: Token, previous: Option<Token>) -> Option<SyntaxError> {
        let Some(open) = self.open.pop() else {
            let error = SyntaxError::new(token.range, format!("this `{}` closes nothing", token.text));
            return Some(error.fix("Remove it", TextEdit::replace(token.range, "")));
        };
        if closer(open) != token.text {
            let message = format!("this `{}` is never closed", open.text);
            let surplus = self.tokens.iter().map(|token| match token.kind {
                TokenKind::Open => 1,
                TokenKind::Close => -1,
                _ => 0,
            });
            let wanted = closer(open);
            return Some(match surplus.sum::<i32>() {
                1.. => SyntaxError::new(open.range, message)
                    .fix(format!("Add `{wanted}`"), TextEdit::insert(token.range.start, wanted)),
                0 => SyntaxError::new(token.range, format!("expected `{wanted}`, to close `{}`", open.text))
                    .fix(format!("Replace it with `{wanted}`"), TextEdit::replace(token.range, wanted)),
                _ => SyntaxError::new(token.range, format!("this `{}` closes nothing", token.text))
                    .fix("Remove it", TextEdit::replace(token.range, "")),
            });
        }
        let is_empty = previous.is_some_and(|previous| previous.range == open.range);
        if is_empty && token.text == ")" {
            let both = TextRange::new(open.range.start, token.range.end);
            let error = SyntaxError::new(both, "parentheses cannot be empty");
            return Some(error.fix("Remove them", TextEdit::replace(both, "")));
        }
        let is_complete = std::mem::replace(&mut self.after_operand, true) || is_empty;
        (!is_complete).then(|| missing_term(previous, token))
    }

    fn never_closed(&self, open: Token, before: usize) -> SyntaxError {
        let closers: String = self.open.iter().rev().map(|&open| closer(open)).collect();
        SyntaxError::new(open.range, format!("this `{}` is never closed", open.text))
            .fix(format!("Add `{closers}`"), TextEdit::insert(self.tokens[before - 1].range.end, closers))
    }

    /// Two terms follow each other, the second at `index`.
    fn missing_separator(&self, index: usize) -> Mistake {
        let previous = self.tokens[index - 1];
        let token = self.tokens[index];
        let gap = TextRange::new(previous.range.end, token.range.start);
        if token.text == "(" && previous.kind == TokenKind::Name && !self.starts_line(index) {
            let error = SyntaxError::new(gap, format!("no space may stand between `{}` and its `(`", previous.text));
            return error.fix("Remove the space", TextEdit::replace(gap, "")).into();
        }
        if token.text == "(" && previous.kind == TokenKind::Variable && gap.start == gap.end {
            let message =
                format!("`{}` is a variable, so it takes no arguments; a name starts in lower case", previous.text);
            return SyntaxError::new(previous.range, message).into();
        }
        let is_keyword_law = self.operators.prefix_words.contains(&self.tokens[0].text) && self.tokens[1].text != "(";
        let follows_fact = !self.in_body && !is_keyword_law && previous.text == ")" && self.may_start_statement(index);
        match self.open.last() {
            None if self.starts_statement(index) => self.missing_full_stop(index),
            None if follows_fact && !self.starts_line(index) => self.missing_full_stop(index),
            None if !self.in_body && self.starts_line(index) => {
                let error = SyntaxError::new(previous.range, "missing `:-` or full stop after this head");
                error.fix("Add `:-`", TextEdit::insert(gap.start, " :-")).into()
            }
            Some(&open) if self.starts_statement(index) => {
                Mistake { error: self.never_closed(open, index), next_statement: Some(index), repair: None }
            }
            _ => {
                let message = format!("missing comma or operator before `{}`", abridged(token.text));
                SyntaxError::new(token.range, message).fix("Add a comma", TextEdit::insert(gap.start, ",")).into()
            }
        }
    }

    /// Whether the token is a name that is not rather a wrong keyword, as in `go(X) makes at(X)`.
    fn may_start_statement(&self, index: usize) -> bool {
        let token = self.tokens[index];
        let operators = self.operators;
        let Some(next) = self.tokens.get(index + 1) else { return token.kind == TokenKind::Name };
        let is_functor = next.text == "(" && next.range.start == token.range.end;
        if PROHIBITING_WORDS.contains(&token.text) && !is_functor && !operators.prefix_words.contains(&token.text) {
            return false;
        }
        let mut keywords = operators.infix_words.iter().chain(operators.postfix_words);
        let is_like_keyword = keywords.clone().any(|keyword| {
            keyword.len() > "after".len()
                && token.text.len() > 1
                && (keyword.starts_with(token.text) || strsim::osa_distance(keyword, token.text) <= 2)
        });
        let is_negation = matches!(next.text, "-" | "¬")
            && token.range.end < next.range.start
            && self.tokens.get(index + 2).is_some_and(|negated| negated.range.start == next.range.end);
        let has_operand = (is_negation
            || matches!(next.kind, TokenKind::Name | TokenKind::Variable | TokenKind::Constant))
            && !keywords.contains(&next.text);
        token.kind == TokenKind::Name
            && (next.text == "(" || operators.prefix_words.contains(&token.text) || !(is_like_keyword || has_operand))
    }

    fn missing_full_stop(&self, before: usize) -> Mistake {
        let last = self.tokens[before - 1];
        if let Some(sign) = remainder_sign(self.source, last.range.end) {
            let error = SyntaxError::new(sign, "`%` starts a comment; the remainder of a division is written `mod`");
            return Mistake { error, next_statement: Some(before), repair: None };
        }
        let (message, title, edit) = if last.kind == TokenKind::Comma {
            ("expected a full stop, not a comma", "Replace it with a full stop", TextEdit::replace(last.range, "."))
        } else {
            ("missing full stop", "Add a full stop", TextEdit::insert(last.range.end, "."))
        };
        let error = SyntaxError::new(last.range, message).fix(title, edit.clone());
        Mistake { error, next_statement: Some(before), repair: Some(edit) }
    }

    fn foreign_operator(&self, token: Token) -> Option<SyntaxError> {
        let rest = &self.source.text[token.range.start..];
        let (foreign, native) =
            self.operators.foreign.iter().find(|(foreign, _)| token.text.len() == 1 && rest.starts_with(foreign))?;
        let range = TextRange::new(token.range.start, token.range.start + foreign.len());
        let error = SyntaxError::new(range, format!("`{foreign}` is written `{native}`"));
        Some(error.fix(format!("Replace it with `{native}`"), TextEdit::replace(range, *native)))
    }

    fn starts_line(&self, index: usize) -> bool {
        let line_of = |token: Token| self.source.line_of(token.range.start);
        line_of(self.tokens[index]) > line_of(self.tokens[index - 1])
    }

    fn starts_statement(&self, index: usize) -> bool {
        self.tokens[index].kind == TokenKind::Name && self.starts_outer_line(index)
    }

    /// Whether the token is at the start of a line, indented no more than the statement.
    fn starts_outer_line(&self, index: usize) -> bool {
        let indent = |token: Token| token.range.start - self.source.line(self.source.line_of(token.range.start)).start;
        self.starts_line(index) && indent(self.tokens[index]) <= indent(self.tokens[0])
    }
}

fn closer(open: Token) -> &'static str {
    match open.text {
        "(" => ")",
        "[" => "]",
        _ => "}",
    }
}

/// The mistake of a directive in which the full stop at `index` is a part of a file's name, as in `:- include(a.pl).`
fn unquoted_path(tokens: &[Token], index: usize) -> Option<SyntaxError> {
    let is_joined = |pair: &&[Token]| {
        let is_part = |token: &Token| token.text.chars().all(|next| next.is_alphanumeric() || "_./-".contains(next));
        pair[0].range.end == pair[1].range.start && pair.iter().all(is_part)
    };
    let first = index - tokens[..=index].windows(2).rev().take_while(is_joined).count();
    let last = index + tokens[index..].windows(2).take_while(is_joined).count();
    (tokens[0].text == ":-" && first < index && index < last).then(|| {
        let range = TextRange::new(tokens[first].range.start, tokens[last].range.end);
        let path: String = tokens[first..=last].iter().map(|token| token.text).collect();
        SyntaxError::new(range, "a file name with a full stop needs quotes")
            .fix(format!("Write `'{path}'`"), TextEdit::replace(range, format!("'{path}'")))
    })
}

/// A `%` after `offset` that seems to divide, as in `n % 2 = 0.`: the "comment" is an operand and the rest of a statement.
fn remainder_sign(source: &SourceFile, offset: usize) -> Option<TextRange> {
    let line_end = source.line(source.line_of(offset)).end;
    let rest = source.text[offset..line_end].trim_start();
    let comment = rest.strip_prefix('%')?.trim();
    let after_operand = comment.trim_start_matches(|next: char| next.is_alphanumeric() || next == '_');
    let operand = &comment[..comment.len() - after_operand.len()];
    let is_operand = operand.chars().count() == 1 || operand.starts_with(|first: char| first.is_ascii_digit());
    let goes_on = after_operand.trim_start().starts_with(['.', ',', ':', '=', '!', '<', '>', ')']);
    (is_operand && goes_on && comment.ends_with('.'))
        .then(|| TextRange::new(line_end - rest.len(), line_end - rest.len() + 1))
}

fn missing_term(previous: Option<Token>, token: Token) -> SyntaxError {
    match previous {
        Some(previous) if previous.kind == TokenKind::Comma => {
            SyntaxError::new(previous.range, format!("expected a term between `,` and `{}`", token.text))
                .fix("Remove the comma", TextEdit::replace(previous.range, ""))
        }
        Some(previous) if previous.kind != TokenKind::FullStop => {
            SyntaxError::new(token.range, format!("expected a term between `{}` and `{}`", previous.text, token.text))
        }
        _ => SyntaxError::new(token.range, format!("a statement cannot start with `{}`", token.text)),
    }
}

fn unknown_character(token: Token) -> SyntaxError {
    let character = token.text.chars().next().unwrap_or_default();
    let range = TextRange::new(token.range.start, token.range.start + character.len_utf8());
    if matches!(character, '\'' | '"') {
        return SyntaxError::new(range, "this quote is not closed on its line");
    }
    let shown = character.escape_debug();
    let code = u32::from(character);
    let error = SyntaxError::new(range, format!("unexpected character `{shown}` (U+{code:04X})"));
    if character.is_control() { error.fix("Remove it", TextEdit::replace(range, "")) } else { error }
}

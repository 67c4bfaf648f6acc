//! Which bracket is missing or too many. Counting only tells that one is, and not where.

use itertools::Itertools;

use super::Adviser;
use super::words::Words;
use crate::base::source::TextEdit;
use crate::prolog;
use crate::syntax::{Statement, StatementKind, SyntaxError, TokenKind};

const MOST_CANDIDATES: usize = 60;

/// How much a reading differs from the rest of the file. The first field weighs most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Strangeness {
    wrong_arities: usize,
    unusual_arguments: usize,
}

fn is_closer(text: &str) -> bool {
    matches!(text, ")" | "]" | "}")
}

/// Whether `edit` adds or removes one closing bracket.
pub fn is_about_one(words: &Words, edit: &TextEdit) -> bool {
    match edit.range.of(words.file.text()) {
        "" => is_closer(&edit.text),
        removed => is_closer(removed) && edit.text.is_empty(),
    }
}

/// `error` with its fix at the place where the statement comes out most like the others.
pub fn placed(adviser: &Adviser, words: &Words, error: &SyntaxError) -> SyntaxError {
    let Some((title, counted)) = &error.fix else { return error.clone() };
    let others = candidates(words, counted).into_iter().rev().take(MOST_CANDIDATES);
    let edits = [counted.clone()].into_iter().chain(others).unique_by(|edit| words.edited(edit));
    let readings = edits.filter_map(|edit| Some((strangeness(adviser, &words.edited(&edit))?, edit)));
    let best = readings.min_set_by_key(|&(strangeness, _)| strangeness);
    let fix = match &best[..] {
        // The statement has a further error, so nothing speaks against the place that counting gave.
        [] => Some(counted),
        [(strangeness, _), ..] if strangeness.wrong_arities > 0 => None,
        [(_, only)] => Some(only),
        // Of equally good places, only one before another kind of bracket, as in `f([1, 2)`, stands out.
        [(_, first), ..] => {
            let precedes_closer = words.file.text()[counted.range.end..].starts_with([')', ']', '}']);
            Some(first).filter(|&first| first == counted && !counted.text.is_empty() && precedes_closer)
        }
    };
    SyntaxError { fix: fix.map(|edit| (title.clone(), edit.clone())), ..error.clone() }
}

/// The same edit at each earlier place where it could be meant.
fn candidates(words: &Words, counted: &TextEdit) -> Vec<TextEdit> {
    let earlier = (0..words.len()).take_while(|&at| words.tokens[at].range.end <= counted.range.start);
    if counted.text.is_empty() {
        let removed = counted.range.of(words.file.text());
        return earlier
            .filter(|&at| words.text(at) == removed)
            .map(|at| TextEdit::replace(words.tokens[at].range, ""))
            .collect();
    }
    let may_close_after = |&at: &usize| {
        (words.follows_operand(at + 1) || words.tokens[at].kind == TokenKind::Open)
            && words.depths.get(at + 1) != Some(&0)
    };
    earlier.filter(may_close_after).map(|at| TextEdit::insert(words.tokens[at].range.end, &counted.text)).collect()
}

/// Gives nothing if `text` is no statement.
fn strangeness(adviser: &Adviser, text: &str) -> Option<Strangeness> {
    let parsed = adviser.parse(text)?;
    let [statement @ Statement { error: None, .. }] = &parsed.statements[..] else { return None };
    // A bracket that closes too early leaves an operator on top, as in `goal(level) eq 1`.
    let has_operator_as_head = match &statement.kind {
        StatementKind::Clause { head, is_keyword_law: false, .. } => head.name_range().start > head.range.start,
        _ => false,
    };
    // Or it leaves a product to be called, as in `findall(W) * N, weight(W, N), All`.
    let mut calls = statement.body().into_iter().flat_map(prolog::calls);
    let calls_arithmetic = calls.any(|call| call.arity == 2 && matches!(call.name, "+" | "-" | "*" | "/"));
    Some(Strangeness {
        wrong_arities: adviser.usage().with_other_arity(statement).len()
            + usize::from(has_operator_as_head || calls_arithmetic),
        unusual_arguments: statement.terms().map(|term| adviser.usage().unusual_arguments(term)).sum(),
    })
}

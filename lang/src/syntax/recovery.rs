//! Parses one sentence, and saves what it can of one with mistakes.

use super::excerpt::Excerpt;
use super::precedence::{self, Declared};
use super::{OperatorTable, Statement, Syntax, errors, parse_clean, pasted, tokens};
use crate::base::memory;
use crate::base::source::{SourceFile, TextEdit, TextRange};

/// Roughly the memory that a byte of a dense statement takes in its tree.
const TREE_BYTES_PER_BYTE: usize = 160;

pub fn parse_sentence(
    syntax: &dyn Syntax,
    table: &OperatorTable,
    source: &SourceFile,
    range: TextRange,
    statements: &mut Vec<Statement>,
) {
    let text = &*source.text;
    if !memory::can_grow(range.of(text).len().saturating_mul(TREE_BYTES_PER_BYTE)) {
        return statements.push(errors::too_large("statement", range));
    }
    let clean = read(syntax, table, Excerpt { text: range.of(text), offset: range.start });
    let is_suspect = clean.is_none() || pasted::has_ligature(range.of(text));
    let tokens = if is_suspect { tokens::tokens(syntax, text, range) } else { Vec::new() };
    // Whatever else looks wrong may only follow from these.
    if let Some(error) = pasted::error(syntax.operators(), source, &tokens) {
        return statements.push(Statement::broken(range, Some(error)));
    }
    if let Some(found) = clean {
        return statements.extend(found);
    }
    let mut rest = &tokens[..];
    // Each turn takes the tokens up to a forgotten full stop, or all that are left.
    while let (Some(first), Some(last)) = (rest.first(), rest.last()) {
        let mut mistake = syntax.first_mistake(source, rest);
        if mistake.as_ref().is_none_or(|mistake| mistake.next_statement.is_none()) {
            // The tokens of a broken sentence may be cut wrongly, so the grammar has the last word on what is left.
            let left = TextRange::new(first.range.start, last.range.end);
            if rest.len() < tokens.len()
                && let Some(found) = parse_clean(syntax, left.of(text), left.start)
            {
                return statements.extend(found);
            }
            mistake = errors::hidden_full_stop(syntax, source, rest).or(mistake);
        }
        let (current, later) = rest.split_at(mistake.as_ref().and_then(|m| m.next_statement).unwrap_or(rest.len()));
        let current_range = TextRange::new(first.range.start, current.last().unwrap_or(last).range.end);
        let readable = match &mistake {
            None => parse_clean(syntax, current_range.of(text), current_range.start),
            Some(mistake) => mistake.repair.as_ref().and_then(|repair| {
                let repair = TextEdit::replace(repair.range.shifted(-(current_range.start as isize)), &repair.text);
                parse_clean(syntax, &TextEdit::apply_all(current_range.of(text), &[repair]), current_range.start)
            }),
        };
        let mut found = readable.unwrap_or_else(|| vec![Statement::broken(current_range, None)]);
        if let Some(statement) = found.last_mut() {
            statement.range.end = current_range.end;
            if let Some(mistake) = mistake {
                statement.error = Some(Box::new(mistake.error));
            } else if statement.error.is_none() && statement.is_broken() {
                statement.error = Some(Box::new(errors::unreadable(syntax, text, current_range)));
            }
        }
        statements.extend(found);
        rest = later;
    }
}

/// By the grammar or by the table of operators, whichever knows more of the sentence. Gives nothing for a mistake
/// that is to be looked for among the grammar's tokens.
fn read(syntax: &dyn Syntax, table: &OperatorTable, sentence: Excerpt) -> Option<Vec<Statement>> {
    let by_grammar = || parse_clean(syntax, sentence.text, sentence.offset);
    if !syntax.has_operator_table() {
        return by_grammar();
    }
    let by_table = || precedence::statements(sentence, table);
    let broken = |error| {
        vec![Statement::broken(TextRange::new(sentence.offset, sentence.offset + sentence.text.len()), Some(error))]
    };
    match precedence::declared_in(sentence, table) {
        Declared::Absent => by_grammar().or_else(|| by_table().ok()),
        Declared::Redeclared => by_table().ok().or_else(by_grammar),
        Declared::Word => Some(by_table().unwrap_or_else(|error| by_grammar().unwrap_or_else(|| broken(error)))),
        Declared::Symbol => Some(by_table().unwrap_or_else(broken)),
    }
}

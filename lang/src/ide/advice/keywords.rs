//! Keywords that are misspelt, split, or taken from another language.

use itertools::Itertools;

use super::usage::Usage;
use super::words::Words;
use crate::base::source::TextEdit;
use crate::syntax::{
    OPENING_KEYWORDS, PROHIBITING_WORDS, SOFT_KEYWORDS, SyntaxError, TokenKind, starts_with_soft_keyword,
};

const JOINING: &[&str] = &["causes", "executable_if", "if", "after"];

/// The statements that have no keyword form, with their numbers of arguments.
const BRACKETED: &[(&str, usize)] = &[
    ("always", 1),
    ("max_length", 1),
    ("time_constraint", 1),
    ("cross_constraint", 1),
    ("state_cost", 1),
    ("plan_cost", 1),
    ("goal_cost", 1),
    ("cost_constraint", 1),
    ("action_cost", 2),
    ("prefer", 2),
    ("prefer_final", 2),
    ("holds", 1),
    ("axioms", 1),
];

/// Words that stand between two terms, with what they are written as.
const SYNONYMS: &[(&[&str], &str)] = &[
    (&["when", "whenever", "provided", "given"], "if"),
    (&["requires", "needs", "executable", "possible_if"], "executable_if"),
    (&["implies"], "->"),
    (&["and"], "and"),
    (&["or"], "or"),
    (&["eq", "equals"], "eq"),
    (&["neq", "ne"], "neq"),
    (&["leq", "le", "lte"], "leq"),
    (&["geq", "ge", "gte"], "geq"),
];

const INEXECUTABILITY: &str = "write `Action executable_if Conditions` for when an action can be done, or in AL `impossible Action if Conditions`";

/// Words of other languages that have no counterpart to put in their place.
const FOREIGN: &[(&[&str], &str)] = &[
    (PROHIBITING_WORDS, INEXECUTABILITY),
    (
        &["inertial"],
        "there is no `inertial`: every fluent is, unless it is `defined` or has `non_inertial` or `by_default`",
    ),
    (&["unless"], "there is no `unless`: write `if`, with the condition negated"),
    (&["iff"], "there is no `iff`: write a law with `if` for each direction, or `(F -> G) and (G -> F)` in a formula"),
];

fn lookup(table: &[(&[&str], &'static str)], word: &str) -> Option<&'static str> {
    table.iter().find(|(words, _)| words.contains(&word)).map(|&(_, found)| found)
}

fn misspelt(word: &str, keywords: &[&'static str]) -> Option<&'static str> {
    let is_near = |keyword: &&str| match keyword.len() {
        0..=3 => word == *keyword || word.chars().rev().eq(keyword.chars()),
        length => strsim::osa_distance(word, keyword) <= 1 + usize::from(length > "causes".len()),
    };
    keywords.iter().copied().find(is_near)
}

/// The slip that the first word is, if it stands before a term as a keyword would.
pub fn at_start(words: &Words, usage: &Usage) -> Option<SyntaxError> {
    let end = words.head_end;
    if OPENING_KEYWORDS.contains(&words.text(0)) && words.text(1) == ":" && end > 2 {
        return Some(words.with_head(words.tokens[1].range, &format!("{} {}", words.text(0), words.quote(2..end))));
    }
    if let Some(slip) = doubled_declaration(words) {
        return Some(slip);
    }
    if starts_with_soft_keyword(&words.tokens) && words.text(0) == "defined" {
        let message =
            "`defined` only declares fluents; derive them by static laws of their own, `Fluent if Conditions`";
        return words.in_outer_head("if").next().map(|at| SyntaxError::new(words.tokens[at].range, message));
    }
    let has_spaced_bracket = words.text(1) == "(" && words.text(end.saturating_sub(1)) == ")";
    if end < 2 || !words.is_bare_word(0) || !words.starts_operand(1) || has_spaced_bracket {
        return None;
    }
    let first = words.tokens[0].range;
    let word = words.text(0).to_lowercase();
    let condition = words.in_outer_head("if").next().filter(|&at| 1 < at && at + 1 < end);
    let subject = words.quote(1..condition.unwrap_or(end));
    let conditions = condition.map(|at| words.quote(at + 1..end));
    let commas = words.in_outer_head(",").filter(|&at| at < condition.unwrap_or(end)).collect_vec();
    let head = match (word.as_str(), conditions) {
        ("caused", _) => format!("{subject} if {}", conditions.unwrap_or("true")),
        ("executable", _) => format!("{subject} executable_if {}", conditions.unwrap_or("true")),
        ("default" | "by_default", None) => format!("{subject} by_default"),
        ("non_inertial" | "noninertial", None) => return Some(non_inertial(words, &commas)),
        _ if let Some(&(name, arity)) = BRACKETED.iter().find(|(name, _)| *name == word) => {
            if commas.len() + 1 != arity || conditions.is_some() && !name.starts_with("prefer") {
                return Some(SyntaxError::new(
                    first,
                    format!("`{name}` takes its arguments in brackets: `{name}(...)`"),
                ));
            }
            format!("{name}({subject}){}", conditions.map(|conditions| format!(" if {conditions}")).unwrap_or_default())
        }
        ("impossible", _) if words.text(0) != word => return Some(words.respelt(first, "impossible")),
        ("nonexecutable", _) if words.language.has_impossibility_laws() => {
            return Some(words.respelt(first, "impossible"));
        }
        _ if let Some(message) = lookup(FOREIGN, &word) => return Some(SyntaxError::new(first, message)),
        ("init" | "initial", _) => return Some(words.respelt(first, "initially")),
        _ => {
            let soft = || {
                misspelt(&word, SOFT_KEYWORDS)
                    .filter(|_| !usage.has_name(words.text(0)) && !SOFT_KEYWORDS.contains(&words.text(0)))
            };
            let keyword =
                misspelt(&word, OPENING_KEYWORDS).or_else(soft).filter(|_| !usage.declares("action", words.text(0)))?;
            return Some(words.respelt(first, keyword));
        }
    };
    Some(words.with_head(first, &head))
}

/// For `defined fluent f` and its like, where one keyword says both that `f` is a fluent and of which kind.
fn doubled_declaration(words: &Words) -> Option<SyntaxError> {
    let (keyword, kind) = match (words.text(0), words.text(1)) {
        ("defined", "fluent") | ("fluent", "defined") => ("defined", "a defined"),
        ("inertial", "fluent") | ("fluent", "inertial") => ("fluent", "an inertial"),
        _ => return None,
    };
    (words.tokens.get(2)?.kind == TokenKind::Name && words.starts_operand(2)).then(|| {
        let both = words.span(0..2);
        SyntaxError::new(both, format!("{kind} fluent is declared by `{keyword}` alone"))
            .fix(format!("Write `{keyword}`"), TextEdit::replace(both, keyword))
    })
}

/// For `Action impossible if Conditions` and its like, with the prohibiting word at `at`.
fn prohibition_after_action(words: &Words, at: usize) -> SyntaxError {
    let range = words.tokens[at].range;
    if !words.language.has_impossibility_laws() {
        return SyntaxError::new(range, INEXECUTABILITY);
    }
    let error = SyntaxError::new(range, "`impossible` comes first: write `impossible Action if Conditions`");
    // `a, b impossible` forbids each, and `impossible a, b` only both at once.
    if words.in_outer_head(",").any(|comma| comma < at) {
        return error;
    }
    let action = words.quote(0..at);
    let conditions = at + 1 + usize::from(matches!(words.text(at + 1), "if" | "when"));
    let joint = if conditions < words.head_end || conditions > at + 1 { " if" } else { "" };
    let edit = TextEdit::replace(words.span(0..conditions), format!("impossible {action}{joint}"));
    error.fix("Put `impossible` before the action", edit)
}

/// Unlike a keyword law, `non_inertial(F)` takes one fluent, and needs a body for its variables.
fn non_inertial(words: &Words, commas: &[usize]) -> SyntaxError {
    let first = words.tokens[0].range;
    let end = words.head_end;
    let has_body = words.tokens.get(end).is_some_and(|token| token.kind == TokenKind::Neck);
    let starts = [1].into_iter().chain(commas.iter().map(|comma| comma + 1));
    let fluents = starts.zip(commas.iter().copied().chain([end])).map(|(start, end)| start..end).collect_vec();
    if has_body && fluents.len() > 1 || fluents.iter().any(std::ops::Range::is_empty) {
        return SyntaxError::new(first, "`non_inertial` takes one fluent, in brackets: `non_inertial(F)`");
    }
    let statement = |fluent: std::ops::Range<usize>| {
        let has_variable = words.tokens[fluent.clone()].iter().any(|token| token.kind == TokenKind::Variable);
        let has_anonymous = words.tokens[fluent.clone()].iter().any(|token| token.text == "_");
        match words.quote(fluent) {
            fluent if has_body || !has_variable => format!("non_inertial({fluent})"),
            fluent if has_anonymous => format!("non_inertial(Fluent) :- Fluent = {fluent}, fluent(Fluent)"),
            fluent => format!("non_inertial({fluent}) :- fluent({fluent})"),
        }
    };
    words.with_head(first, &fluents.into_iter().map(statement).join(". "))
}

/// The slip that the word at `at` is, if it follows a term as an operator would.
pub fn at(words: &Words, at: usize) -> Option<SyntaxError> {
    if !words.follows_operand(at) || !words.is_bare_word(at) {
        return None;
    }
    let range = words.tokens[at].range;
    let word = words.text(at).to_lowercase();
    let joins_law = words.is_in_head(at) && words.depths[at] == 0;
    let ends_head = at + 1 == words.head_end;
    match (word.as_str(), words.text(at + 1)) {
        ("executable" | "possible", "if" | "when") if joins_law => {
            return Some(words.respelt(words.span(at..at + 2), "executable_if"));
        }
        ("by", "default") if joins_law => return Some(words.respelt(words.span(at..at + 2), "by_default")),
        ("executable", _) if joins_law && ends_head => return Some(words.respelt(range, "executable_if true")),
        (word, next)
            if joins_law
                && PROHIBITING_WORDS.contains(&word)
                && (ends_head || matches!(next, "if" | "when") || word.ends_with("_if") || next == "-") =>
        {
            return Some(prohibition_after_action(words, at));
        }
        _ if joins_law && ends_head => return Some(words.respelt(range, misspelt(&word, &["by_default"])?)),
        _ if !words.starts_operand(at + 1) || !words.is_in_head(at) => return None,
        _ => {}
    }
    if let Some(message) = lookup(FOREIGN, &word) {
        return Some(SyntaxError::new(range, message));
    }
    let right = lookup(SYNONYMS, &word).or_else(|| misspelt(&word, JOINING))?;
    (joins_law || !JOINING.contains(&right)).then(|| words.respelt(range, right))
}

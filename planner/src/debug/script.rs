//! Plan files: one step a line, or what `plan` printed, as text or as JSON.

use actlang_lang::diagnostic::{Code, Diagnostic};
use actlang_lang::source::{FileId, Span, TextRange};
use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::base::{Notation, Valuation, Value};

/// How the first line of a printed plan starts, after any number of plans.
const HEADLINES: [&str; 7] = [
    "Shortest plan",
    "Cheapest plan",
    "cheapest plans of",
    "Plan of ",
    "The goal holds already",
    "shortest plans of",
    "plans of ",
];

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Script {
    pub steps: Vec<WrittenStep>,
    /// The first states of the trajectory that is meant, where the file says.
    pub states: Vec<Valuation>,
    /// Whether it is the text that `plan` printed, and so was meant to reach the goal.
    #[serde(default)]
    pub is_printed: bool,
}

/// Actions, each as its name or as `name=value`.
pub type WrittenStep = Vec<(String, Span)>;

pub(super) type Mistake = (TextRange, String);

impl Script {
    /// Of several plans, the first.
    pub fn read(text: &str, file: FileId) -> Result<Self, Box<Diagnostic>> {
        Self::read_in(Notation::Terms, text, file)
    }

    /// Likewise, for a language with this `notation`.
    pub fn read_in(notation: Notation, text: &str, file: FileId) -> Result<Self, Box<Diagnostic>> {
        // An action may be written in braces too.
        let is_json = text
            .trim_start()
            .strip_prefix('{')
            .is_some_and(|rest| rest.trim_start().starts_with(['"', '}']) || rest.trim().is_empty());
        let script = match notation {
            _ if is_json => super::json::read(text, file),
            Notation::Terms => from_lines(text, file),
            Notation::Lists => super::list_script::read(text, file),
        };
        script.map_err(|(range, message)| Box::new(Diagnostic::new(Code::InvalidPlan, range.in_file(file), message)))
    }
}

/// Names are compared without their spaces, and with plain characters for pasted ones.
pub(crate) fn spaceless(name: &str) -> String {
    let mut kept = String::new();
    for (_, character, quote) in with_quotes(name) {
        let is_quoted = quote.is_some();
        match actlang_lang::syntax::plain(character).filter(|_| !is_quoted) {
            Some(plain) => kept += plain,
            None if is_quoted || !character.is_whitespace() => kept.push(character),
            None => {}
        }
    }
    kept
}

/// Each character with its offset, and that of the quote that is open after it.
fn with_quotes(text: &str) -> impl Iterator<Item = (usize, char, Option<usize>)> {
    text.char_indices().scan((None, false), |(quote, is_escaped), (offset, character)| {
        if character == '\'' && !*is_escaped {
            *quote = Option::xor(*quote, Some(offset));
        }
        *is_escaped = quote.is_some() && character == '\\' && !*is_escaped;
        Some((offset, character, *quote))
    })
}

fn range_of(text: &str, part: &str) -> TextRange {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    TextRange::new(start, start + part.len())
}

fn from_lines(text: &str, file: FileId) -> Result<Script, Mistake> {
    let mut script = Script::default();
    for line in text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('%')) {
        let after_count = line.trim_start_matches(|character: char| character.is_ascii_digit() || character == ',');
        let numbered = after_count.strip_prefix(['.', ':']).filter(|_| after_count.len() < line.len());
        let is_step = numbered.is_some_and(|rest| rest.starts_with(' ') && !has_place(rest));
        let is_remark = !is_step
            && (line.starts_with(char::is_uppercase) && line.contains(' ')
                || has_place(line)
                || line.split(' ').next().is_some_and(|word| word.ends_with(':')));
        match numbered {
            None if script.steps.is_empty() && HEADLINES.iter().any(|start| after_count.trim().starts_with(start)) => {
                script.is_printed = true
            }
            None if script.is_printed && matches!(line, "Plan 2" | "Initially") => break,
            _ if script.is_printed && is_remark => {}
            _ => script.steps.push(step(text, numbered.unwrap_or(line).trim_start(), numbered.is_some(), file)?),
        }
    }
    Ok(script)
}

/// Whether a line starts with a place in a file, as in `my domain.act:12: `.
fn has_place(line: &str) -> bool {
    let place = line.split_once(": ").map_or("", |(place, _)| place);
    place
        .rsplit_once(':')
        .is_some_and(|(file, number)| !file.contains("  ") && !place.contains('\'') && number.parse::<u32>().is_ok())
}

/// On a numbered line, two spaces end the actions, and what they changed follows.
fn step(text: &str, line: &str, is_numbered: bool, file: FileId) -> Result<WrittenStep, Mistake> {
    let at = |offset: usize| range_of(text, &line[offset..=offset]);
    let mut open = Vec::new();
    let mut quote = None;
    let mut ends = Vec::new();
    let mut length = line.len();
    for (offset, character, open_quote) in with_quotes(line) {
        quote = open_quote;
        match character {
            _ if quote.is_some() => {}
            '(' | '[' | '{' => open.push(offset),
            ')' | ']' | '}' if open.pop().is_none() => {
                return Err((at(offset), format!("this `{character}` closes nothing")));
            }
            ',' if open.is_empty() => ends.push(offset),
            '%' | ' ' if character == '%' || is_numbered && open.is_empty() && is_gap(line, offset) => {
                length = offset;
                break;
            }
            _ => {}
        }
    }
    if let Some(offset) = quote.or(open.pop()) {
        return Err((at(offset), format!("this `{}` is not closed on its line", &line[offset..=offset])));
    }
    let line = line[..length].trim_end().trim_end_matches(['.', ',']);
    if line == "(nothing)" {
        return Ok(Vec::new());
    }
    ends.retain(|&end| end < line.len());
    let starts = std::iter::once(0).chain(ends.iter().map(|end| end + 1));
    let action = |(start, end): (usize, usize)| match line[start..end].trim() {
        "" => Err((range_of(text, &line[start..end]), "an action is missing here".to_owned())),
        action => Ok((spaceless(action), range_of(text, action).in_file(file))),
    };
    starts.zip(ends.iter().copied().chain([line.len()])).map(action).collect()
}

fn is_gap(line: &str, offset: usize) -> bool {
    line[offset..].starts_with("  ") && !line[..offset].ends_with(',')
}

pub(super) fn action_name((name, value): &(String, Value)) -> String {
    spaceless(&if *value == Value::Boolean(true) { name.clone() } else { format!("{name}={value}") })
}

/// The one of `names` that differs from a name with `:` only in its parentheses. Saved plans may have been written
/// with `:` binding tighter than arithmetic, as in `go(1:2-3:4)` for `go((1:2)-(3:4))`.
pub(super) fn regrouped(name: &str, names: &[String]) -> Option<usize> {
    let bare = |name: &str| name.replace(['(', ')'], "");
    let wanted = name.contains(':').then(|| bare(name))?;
    names.iter().positions(|other| bare(other) == wanted).exactly_one().ok()
}

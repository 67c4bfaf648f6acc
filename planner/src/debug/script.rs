//! Plan files: one step a line, or what `plan` printed, as text or as JSON.

use actlang_lang::diagnostic::{Code, Diagnostic};
use actlang_lang::source::{FileId, Span, TextRange};
use actlang_lang::wording::abridged;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value as Json};

use crate::{Valuation, Value};

/// How the first line of a printed plan starts, after any number of plans.
const HEADLINES: [&str; 5] = ["Shortest plan", "Plan of ", "The goal holds already", "shortest plans of", "plans of "];

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Script {
    pub steps: Vec<WrittenStep>,
    /// The first states of the trajectory that is meant, where the file says.
    pub states: Vec<Valuation>,
}

/// Actions, each as its name or as `name=value`.
pub type WrittenStep = Vec<(String, Span)>;

type Mistake = (TextRange, String);

impl Script {
    /// Of several plans, the first.
    pub fn read(text: &str, file: FileId) -> Result<Self, Box<Diagnostic>> {
        let is_json = text.trim_start().starts_with('{');
        (if is_json { from_json(text, file) } else { from_lines(text, file) })
            .map_err(|(range, message)| Box::new(Diagnostic::new(Code::InvalidPlan, range.in_file(file), message)))
    }
}

/// Names are compared without their spaces, and with plain characters for pasted ones.
pub(super) fn spaceless(name: &str) -> String {
    let (mut is_quoted, mut kept) = (false, String::new());
    for character in name.chars() {
        is_quoted ^= character == '\'';
        match actlang_lang::syntax::plain(character).filter(|_| !is_quoted) {
            Some(plain) => kept += plain,
            None if is_quoted || !character.is_whitespace() => kept.push(character),
            None => {}
        }
    }
    kept
}

fn range_of(text: &str, part: &str) -> TextRange {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    TextRange::new(start, start + part.len())
}

fn from_lines(text: &str, file: FileId) -> Result<Script, Mistake> {
    let (mut script, mut is_printed) = (Script::default(), false);
    for line in text.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('%')) {
        let after_count = line.trim_start_matches(|character: char| character.is_ascii_digit() || character == ',');
        let numbered = after_count.strip_prefix(['.', ':']).filter(|_| after_count.len() < line.len());
        let first_word = line.split(' ').next().unwrap_or_default();
        let is_remark = line.starts_with(char::is_uppercase) && line.contains(' ') || first_word.ends_with(':');
        match numbered {
            None if script.steps.is_empty() && HEADLINES.iter().any(|start| after_count.trim().starts_with(start)) => {
                is_printed = true
            }
            None if is_printed && line == "Plan 2" => break,
            None if is_printed && is_remark => {}
            _ => script.steps.push(step(text, numbered.unwrap_or(line).trim_start(), numbered.is_some(), file)?),
        }
    }
    Ok(script)
}

/// On a numbered line, two spaces end the actions, and what they changed follows.
fn step(text: &str, line: &str, is_numbered: bool, file: FileId) -> Result<WrittenStep, Mistake> {
    let at = |offset: usize| range_of(text, &line[offset..=offset]);
    let (mut open, mut quote, mut ends) = (Vec::new(), None, Vec::new());
    let mut length = line.len();
    for (offset, character) in line.char_indices() {
        match character {
            '\'' => quote = quote.xor(Some(offset)),
            _ if quote.is_some() => {}
            '(' | '[' => open.push(offset),
            ')' | ']' if open.pop().is_none() => {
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

fn from_json(text: &str, file: FileId) -> Result<Script, Mistake> {
    let json: Json = serde_json::from_str(text).map_err(|error| {
        let line: usize = text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
        let offset = text.floor_char_boundary(line + error.column().saturating_sub(1));
        let message = error.to_string();
        (
            TextRange::new(offset, offset),
            format!("this is not JSON: {}", message.split(" at line").next().unwrap_or("")),
        )
    })?;
    let key = |name: &str, from: usize| match text[from..].find(&Json::from(name).to_string()) {
        Some(start) => TextRange::new(from + start, from + start + Json::from(name).to_string().len()),
        None => TextRange::new(from, from),
    };
    let plan = json.pointer("/plans/0").unwrap_or(&json);
    let objects = |name: &str| -> Result<Vec<&Map<String, Json>>, Mistake> {
        let list = plan[name].as_array().and_then(|list| list.iter().map(Json::as_object).collect());
        list.ok_or_else(|| match json["outcome"].as_str() {
            Some(outcome) if plan[name].is_null() => {
                (key("outcome", 0), format!("this result has no plan: its outcome is `{}`", abridged(outcome)))
            }
            _ => (key(name, 0), format!("a plan needs `{name}`: a list of objects, from names to values")),
        })
    };
    let valuation = |object: &Map<String, Json>, from: usize| {
        let entry = |(name, value): (&String, &Json)| match Value::deserialize(value) {
            Ok(value) => Ok((spaceless(name), value)),
            Err(_) => Err((key(name, from), format!("the value of `{name}` must be a Boolean, a number or a string"))),
        };
        object.iter().map(entry).collect::<Result<Valuation, _>>()
    };
    let (mut script, mut from) = (Script::default(), key("steps", 0).end);
    for object in objects("steps")? {
        let ranges: Vec<_> = object.keys().map(|name| key(name, from)).collect();
        let done = valuation(object, from)?.into_iter().zip(&ranges);
        script.steps.push(done.map(|(pair, range)| (action_name(&pair), range.in_file(file))).collect());
        from = ranges.iter().map(|range| range.end).max().unwrap_or(from);
    }
    if !plan["states"].is_null() {
        script.states = objects("states")?.into_iter().map(|state| valuation(state, 0)).collect::<Result<_, _>>()?;
    }
    Ok(script)
}

pub(super) fn action_name((name, value): &(String, Value)) -> String {
    spaceless(&if *value == Value::Boolean(true) { name.clone() } else { format!("{name}={value}") })
}

//! Plan files in JSON: a result of `plan`, or one trajectory.

use actlang_lang::source::{FileId, TextRange};
use actlang_lang::wording::abridged;
use serde::Deserialize;
use serde_json::{Map, Value as Json};

use super::script::{Mistake, Script, action_name, spaceless};
use crate::base::{Valuation, Value};

pub fn read(text: &str, file: FileId) -> Result<Script, Mistake> {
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
    let mut script = Script::default();
    let mut from = key("steps", 0).end;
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

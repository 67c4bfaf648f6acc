//! Plan files whose steps are lists, as Fast Downward and VAL have them: `0: (move a b) [1] ; comment`.

use actlang_lang::source::{FileId, TextRange};
use actlang_lang::wording::abridged;

use super::script::{Mistake, Script};
use crate::base::Notation;

/// How the first line of a printed plan starts, after any number of plans.
const HEADLINES: &[&str] =
    &["Shortest plan", "Cheapest plan", "Plan of ", "The goal holds", "shortest plans", "cheapest plans", "plans of "];

pub fn read(text: &str, file: FileId) -> Result<Script, Mistake> {
    let mut script = Script::default();
    let mut start = 0;
    for line in text.split_inclusive(['\n', '\r']) {
        let line_start = start;
        start += line.len();
        let code = line.split([';', '%']).next().unwrap_or_default().trim_end();
        let rest = code.trim_start_matches(|first: char| {
            first.is_whitespace() || first.is_ascii_digit() || ".,:\u{feff}".contains(first)
        });
        let has_number = code[..code.len() - rest.len()].contains(['.', ':']);
        match rest {
            "" => {}
            _ if script.steps.is_empty() && HEADLINES.iter().any(|headline| rest.starts_with(headline)) => {
                script.is_printed = true
            }
            "Plan 2" if script.is_printed => break,
            _ if script.is_printed && !(has_number && rest.starts_with('(')) => {}
            _ => read_steps(rest, line_start + code.len() - rest.len(), file, &mut script)?,
        }
    }
    Ok(script)
}

/// `line` stands at `offset`. What follows the step in a printed plan is what it changed.
fn read_steps(mut line: &str, mut offset: usize, file: FileId, script: &mut Script) -> Result<(), Mistake> {
    while !line.is_empty() {
        let length = match line.find(')') {
            Some(end) if line[..end].matches('(').count() == 1 => end + 1,
            None if !line.contains('(') => line.len(),
            _ => {
                let message = format!("expected a step such as `(move a b)`, not `{}`", abridged(line));
                return Err((TextRange::new(offset, offset + line.len()), message));
            }
        };
        let span = TextRange::new(offset, offset + length).in_file(file);
        script.steps.push(vec![(Notation::Lists.read(&line[..length]), span)]);
        let rest = line[length..].trim_start();
        // VAL allows a duration.
        let rest = rest
            .strip_prefix('[')
            .and_then(|inner| inner.split_once(']'))
            .map_or(rest, |(_, after)| after.trim_start());
        offset += line.len() - rest.len();
        line = if script.is_printed { "" } else { rest };
    }
    Ok(())
}

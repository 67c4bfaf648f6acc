//! The debugger, on the examples and on broken copies of them.

mod causes;
mod deep;
mod editor;
mod edits;
mod no_plan;
mod slips;
mod stepping;
mod validate;

use crate::cli::Run;
use crate::{Folder, example};

/// The example with one piece of text replaced.
pub fn broken(name: &str, old: &str, new: &str) -> String {
    let text = example(name);
    assert!(text.contains(old), "{name} has no `{old}`");
    text.replacen(old, new, 1)
}

/// With the files `domain` and `steps`.
pub fn debug(arguments: &str, domain: &str, steps: &str) -> Run {
    Folder::new(&[("domain", domain), ("steps", steps)]).run(arguments)
}

/// Asserts that there is no plan, and that a reason has `words` and points at the line with `place`.
pub fn blames(domain: &str, options: &str, place: &str, words: &str) {
    let result = debug(&format!("plan domain --explain 100 --json {options}"), domain, "").json();
    let reasons = result["reasons"].as_array().unwrap_or_else(|| panic!("{result}"));
    let is_it = |reason: &serde_json::Value| {
        let line = reason["line"].as_u64().and_then(|line| domain.lines().nth(line as usize - 1));
        line.is_some_and(|line| line.contains(place)) && reason["message"].as_str().unwrap().contains(words)
    };
    assert!(reasons.iter().any(is_it), "nothing says `{words}` at `{place}`: {reasons:#?}");
}

const COIN: &str = "fluent(coin, 0, 1). fluent(paid, 0, 1).
action(toss). executable(toss, []).
causes(toss, coin geq 0, []).
action(collect). executable(collect, [coin eq 1]).
causes(collect, paid eq 1, []).
initially(coin eq 0). initially(paid eq 0).
goal(paid eq 1).
";

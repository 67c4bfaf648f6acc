//! Small helpers for the sentences that users read.

use itertools::Itertools;

/// A longer step does not push the changes of all others to the right.
pub const WIDEST_ALIGNED_STEP: usize = 40;

/// The title of the edit that closes an open initial state, in every language.
pub(crate) const MAKE_THE_REST_FALSE: &str = "Make the rest false";

/// "1 law", "2,500 laws".
pub fn count(number: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

pub fn grouped(number: usize) -> String {
    let digits = number.to_string();
    digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).join(",")
}

/// "and 4 more", if not all are shown.
pub fn and_more(all: usize, shown: usize) -> Option<String> {
    (all > shown).then(|| format!("and {} more", grouped(all - shown)))
}

/// Users' text must not steer a terminal.
pub fn printable(line: &str) -> String {
    line.replace(|character: char| character.is_control() && character != '\t', "\u{fffd}")
}

/// "`a`, `b`, `c` and 4 more".
pub fn some_of(names: impl ExactSizeIterator<Item = String>) -> String {
    const SHOWN: usize = 3;
    let hidden = names.len().saturating_sub(SHOWN);
    let mut shown: Vec<_> = names.take(SHOWN).map(|name| format!("`{name}`")).collect();
    let last = if hidden > 0 { Some(format!("{} more", grouped(hidden))) } else { shown.pop() };
    let last = last.unwrap_or_default();
    if shown.is_empty() { last } else { format!("{} and {last}", shown.join(", ")) }
}

/// Joins `items` with `separator` and a space, or with `line_break` in place of the space where a line is full.
pub(crate) fn wrapped(items: impl Iterator<Item = String>, separator: &str, line_break: &str) -> String {
    const WIDTH: usize = 80;
    let mut lines = items.coalesce(|line, item| {
        if line.len() + item.len() < WIDTH { Ok(format!("{line}{separator} {item}")) } else { Err((line, item)) }
    });
    lines.join(&format!("{separator}{line_break}"))
}

/// In characters.
const LONGEST_QUOTE: usize = 100;

/// Whether [`abridged`] would cut it.
pub fn is_too_long(text: &str) -> bool {
    text.chars().nth(LONGEST_QUOTE).is_some()
}

/// Cuts text that would flood a message.
pub fn abridged(text: &str) -> String {
    match text.char_indices().nth(LONGEST_QUOTE) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// The candidate that `name` is most likely a slip for.
pub fn nearest<T>(name: &str, candidates: impl IntoIterator<Item = T>, name_of: impl Fn(&T) -> &str) -> Option<T> {
    let length = name.chars().count();
    let distance = |other: &str| {
        let allowed = (length / 3).max(usize::from(length > 1));
        if other.chars().count().abs_diff(length) <= allowed {
            let edits = strsim::osa_distance(&name.to_lowercase(), &other.to_lowercase());
            if edits <= allowed {
                return Some(edits);
            }
        }
        let extends = |long: &str, short: &str| short.len() >= 3 && long.starts_with(short);
        (extends(name, other) || extends(other, name)).then_some(allowed + 1)
    };
    let scored = candidates.into_iter().filter_map(|candidate| Some((distance(name_of(&candidate))?, candidate)));
    // Of `disk` and `disks`, `diskk` is more likely the first, with a key struck twice.
    let differs_in_letters = |candidate: &T| !name_of(candidate).chars().dedup().eq(name.chars().dedup());
    scored
        .min_by_key(|(distance, candidate)| (*distance, differs_in_letters(candidate)))
        .map(|(_, candidate)| candidate)
}

/// Such names are spelt alike, but changing one to the other would turn a law round.
pub(crate) fn are_opposites(one: &str, other: &str) -> bool {
    let denies = |long: &str, short: &str| {
        long.strip_suffix(short).is_some_and(|prefix| {
            matches!(prefix.trim_end_matches('_'), "un" | "not" | "non" | "no" | "neg" | "dis" | "de")
        })
    };
    denies(one, other) || denies(other, one)
}

/// As [`grouped`], for a number that may be negative.
pub fn grouped_signed(number: i64) -> String {
    format!("{}{}", if number < 0 { "-" } else { "" }, grouped(number.unsigned_abs() as usize))
}

//! The formatter keeps the statements and comments, and is idempotent.
#![no_main]

use actlang_fuzz::{parse, with_text};
use actlang_lang::syntax::{ParsedFile, TermKind, format};

libfuzzer_sys::fuzz_target!(|data: &[u8]| with_text(data, check));

fn check(text: String) {
    let file = parse(&text);
    let formatted = file.like(&format(&file));
    let ink = |text: &str| text.replace(|character: char| character.is_whitespace() || character == '\u{feff}', "");
    assert_eq!(ink(formatted.text()), ink(&text));
    assert_eq!(essence(&formatted), essence(&file));
    assert_eq!(format(&formatted), **formatted.text());
}

/// The terms without their places, the broken statements, and the comments.
fn essence(file: &ParsedFile) -> Vec<String> {
    let terms = file.statements.iter().flat_map(|statement| statement.terms()).map(|term| match &term.kind {
        TermKind::Apply { .. } => format!("{:?}", term.signature()),
        TermKind::List { items, tail } => format!("[{} {}]", items.len(), tail.is_some()),
        leaf => format!("{leaf:?}"),
    });
    let broken = file.statements.iter().filter(|statement| statement.error.is_some()).map(|statement| statement.range);
    let texts = broken.chain(file.comments.iter().copied()).map(|range| range.of(file.text()).trim_end().to_owned());
    terms.chain(texts).collect()
}

//! What runs on each keystroke never panics, and edits give what a fresh parse does.
#![no_main]

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use actlang_fuzz::{PATH, check_places, parse, with_text};
use actlang_lang::source::{FileId, SourceFile};
use actlang_lang::syntax::ParsedFile;
use actlang_lang::{Options, Program};

const EDITS: usize = 3;

libfuzzer_sys::fuzz_target!(|data: &[u8]| with_text(data, check));

fn check(mut text: String) {
    let mut file = Arc::new(parse(&text));
    let program = Program::load(&[file.clone()], &Options::default(), &mut ());
    check_places(&program, &program.check_names());
    program.symbols(None);
    program.entry_points(FileId(0));

    // The text seeds the edits, so that an input stays a plain source file.
    let mut random = DefaultHasher::new();
    text.hash(&mut random);
    let mut short_range = |text: &str| {
        random.write_u8(0);
        let start = text.floor_char_boundary(random.finish() as usize % (text.len() + 1));
        start..text.floor_char_boundary(start + (random.finish() >> 61) as usize)
    };
    drop(program);
    for edit in 0..EDITS {
        let inserted = text[short_range(&text)].to_owned();
        text.replace_range(short_range(&text), &inserted);
        let source = SourceFile::new(PATH, text.as_str());
        file = Arc::new(match edit % 2 {
            0 => Arc::into_inner(file).unwrap().recycle(source),
            _ => ParsedFile::reparse(source, Some(&file)),
        });
    }
    let fresh = parse(&text);
    assert_eq!((&file.statements, &file.comments), (&fresh.statements, &fresh.comments), "after edits to {text:?}");
}

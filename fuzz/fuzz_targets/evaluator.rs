//! Grounding and the checks end without a panic.
#![no_main]

use actlang_fuzz::{PATH, check_places, with_text};
use actlang_lang::{Budget, Program};

libfuzzer_sys::fuzz_target!(|data: &[u8]| with_text(data, check));

fn check(text: String) {
    let program = Program::from_text(PATH, &text);
    let analysis = program.analyse(&Budget::of_steps(5_000)).unwrap();
    check_places(&program, &analysis.diagnostics);
    program.symbols(Some(&*analysis.meaning));
}

//! What the fuzz targets share. An input is a source file, whose text tells its language.

use actlang_lang::diagnostic::Diagnostic;
use actlang_lang::source::{SourceFile, TextEdit};
use actlang_lang::syntax::ParsedFile;
use actlang_lang::{Program, STACK_SIZE};

pub const PATH: &str = "fuzz.act";

/// Runs `check` on the text of `data`, with the stack that actlang asks for.
pub fn with_text(data: &[u8], check: fn(String)) {
    let text = String::from_utf8_lossy(data).into_owned();
    std::thread::Builder::new().stack_size(STACK_SIZE).spawn(move || check(text)).unwrap().join().unwrap();
}

pub fn parse(text: &str) -> ParsedFile {
    ParsedFile::new(SourceFile::new(PATH, text))
}

/// Panics unless each place is in the text, and each fix can be applied.
pub fn check_places(program: &Program, diagnostics: &[Diagnostic]) {
    for diagnostic in diagnostics {
        let Some(span) = diagnostic.span else { continue };
        program.text(span);
        diagnostic.related.iter().for_each(|related| _ = program.text(related.span));
        diagnostic.fixes.iter().for_each(|fix| _ = TextEdit::apply_all(program.file(span.file).text(), &fix.edits));
    }
}

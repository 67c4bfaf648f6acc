//! Text pasted from a paper or a web page, in every language.

use actlang_lang::Program;
use actlang_lang::diagnostic::{Code, Diagnostic};
use actlang_lang::source::{FileId, TextEdit};
use actlang_lang::syntax::{self, TermKind};

use crate::examples;

/// The text with `pasted` for `typed`, except in comments and quotes.
fn pasted(text: &str, typed: &str, pasted: &str) -> String {
    let of_line = |line: &str| {
        let (code, rest) = line.split_at(line.find(['%', '\'', '"']).unwrap_or(line.len()));
        code.replace(typed, pasted) + rest
    };
    text.split_inclusive('\n').map(of_line).collect()
}

/// No file name tells the language.
fn program(text: &str) -> Program {
    Program::from_text("pasted.act", text)
}

#[test]
fn special_spaces_are_spaces() {
    let names = |program: &Program| -> Vec<_> {
        let terms = program.statements().flat_map(|(.., statement)| statement.terms());
        terms.map(|term| format!("{:?} {:?}", term.signature(), term.as_variable())).collect()
    };
    for (path, text) in examples() {
        let clean = program(&text);
        let spaced = program(&pasted(&pasted(&text, " ", "\u{a0}"), "\n", "\u{2009}\n"));
        assert_eq!(spaced.language, clean.language, "{path:?}");
        assert_eq!(spaced.check_names().len(), clean.check_names().len(), "{path:?}");
        assert_eq!(names(&spaced), names(&clean), "{path:?}");
    }
    let quoted = program("a('x\u{a0}y',\u{a0}z).");
    let is_kept = |kind: &TermKind| matches!(kind, TermKind::Apply { name, .. } if &**name == "x\u{a0}y");
    assert!(quoted.file(FileId(0)).statements[0].terms().any(|term| is_kept(&term.kind)));
    assert_eq!(syntax::format(quoted.file(FileId(0))), "a('x\u{a0}y', z).\n");
}

#[test]
fn typographic_characters_are_named_and_the_fixes_give_the_clean_text() {
    for (path, text) in examples() {
        for (typed, typeset, code) in [("-", "−", "U+2212"), ("fl", "ﬂ", "U+FB02"), (",", ",\u{200b}", "U+200B")] {
            let damaged = pasted(&text, typed, typeset);
            let mut errors = program(&damaged).check_names();
            errors.retain(Diagnostic::is_error);
            for error in &errors {
                assert!(error.code == Code::Syntax && error.message.contains(code), "{path:?}: {error:?}");
            }
            let edits: Vec<_> = errors.iter().flat_map(|error| error.fixes[0].edits.clone()).collect();
            assert_eq!(TextEdit::apply_all(&damaged, &edits), text, "{path:?}");
        }
    }
}

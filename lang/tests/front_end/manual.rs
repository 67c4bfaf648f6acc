//! The examples in the manual of diagnostics.

use actlang_lang::diagnostic::Code;

use crate::{analyse, fixed};

/// These come from options, engines and the files on disk; the tests of the command line have them.
const WITHOUT_EXAMPLE: &[Code] = &[
    Code::FailedExpectation,
    Code::InvalidOption,
    Code::InvalidPlan,
    Code::MissingDomain,
    Code::SeveralDomains,
    Code::UnreadableFile,
];

pub fn blocks(code: Code, verdict: &str) -> Vec<&'static str> {
    let fenced = code.page().split("```").skip(1).step_by(2);
    fenced.filter_map(|block| block.split_once(' ')?.1.strip_prefix(verdict)).collect()
}

#[test]
fn each_bad_example_gives_its_diagnostic_and_no_other() {
    for &code in Code::ALL {
        assert!(code.page().len() > 80, "{code:?} has no page");
        // The tests of the debugger run the examples of the deep checks.
        assert_eq!(
            blocks(code, "bad").is_empty() && blocks(code, "deep").is_empty(),
            WITHOUT_EXAMPLE.contains(&code),
            "{code:?}"
        );
        for text in blocks(code, "bad") {
            let codes: Vec<_> = analyse(text).diagnostics.iter().map(|diagnostic| diagnostic.code).collect();
            assert_eq!(codes, [code], "{text}");
        }
    }
}

#[test]
fn good_examples_and_first_fixes_leave_nothing_to_report() {
    for &code in Code::ALL {
        let mended = blocks(code, "bad").into_iter().filter_map(|text| {
            analyse(text).diagnostics.first().filter(|found| !found.fixes.is_empty()).map(|found| fixed(text, found, 0))
        });
        for text in blocks(code, "good").into_iter().map(str::to_owned).chain(mended) {
            assert_eq!(analyse(&text).diagnostics, [], "{text}");
        }
    }
}

/// `INSTA_UPDATE=always` writes it.
#[test]
#[allow(clippy::disallowed_methods, reason = "the ban on I/O is for the crate, not its tests")]
fn the_manual_has_every_page() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/diagnostics.md");
    let manual = std::fs::read_to_string(path).unwrap();
    let pages: String = Code::ALL.iter().map(|code| format!("\n## {}\n\n{}", code.name(), code.page())).collect();
    let expected = format!("{}{pages}", manual.split("\n## ").next().unwrap());
    match std::env::var("INSTA_UPDATE").as_deref() {
        Ok("always") => std::fs::write(path, expected).unwrap(),
        _ => assert!(manual == expected, "docs/diagnostics.md is out of date; run this test with INSTA_UPDATE=always"),
    }
}

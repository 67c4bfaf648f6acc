//! The words for mistakes of syntax, and recovery from them.

use actlang_lang::source::SourceFile;
use actlang_lang::syntax::ParsedFile;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{analyse, examples, report, theory, with_stack};

#[test]
fn messages() {
    insta::assert_snapshot!(report(&[
        "a(1)\nb(2).",
        "a(1) b(2).",
        "a(1)",
        "a(1),\nb(2),\n",
        "a :- b,\nb :- true.",
        "a :- true\n    true.",
        "a(X)\n    member(X, [1]).",
        "a([1, 2).\nb.",
        "a(b(1).\nb.",
        "a(b(1)\nb.",
        "a(1)).",
        "a(1].",
        "a(1 2).",
        "a(1,).",
        "a(1. 2).",
        "a().",
        "a (1).",
        "Room(1).",
        "a :- .",
        "a(1)..\nb.",
        "a :- 1 <= 2.",
        "a :- 1 != 2.",
        "a :- 0 < 1 < 2.",
        "a(3 − 1).",
        "a :− b(−1, 'x−y').",
        "ﬂuent(a).",
        "a(1,\u{200b} 2).",
        "a(‘x’).",
        "a('x).\nb.",
        "a(§).",
        "a(99999999999999999999).",
        "a.\n/* b.\nc.",
        "a(1), a(2).",
    ]));
}

#[test]
fn a_broken_statement_leaves_the_others_usable() {
    let analysis = analyse("fluent(a).\nfluent([b.\nfluent(c)\nfluent(d).");
    let names: Vec<_> = theory(&analysis).fluent_ids().map(|fluent| theory(&analysis).fluent_name(fluent)).collect();
    assert_eq!(names, ["a", "c", "d"]);
    assert_eq!(analysis.diagnostics.len(), 2);
}

#[test]
fn deep_nesting_is_an_error_and_not_a_crash() {
    for text in [format!("a({}1{}).", "f(".repeat(50_000), ")".repeat(50_000)), format!("a(1{}).", "+1".repeat(50_000))]
    {
        assert_eq!(analyse(&text).diagnostics[0].message, "terms may nest 5,000 deep, and this one is deeper");
    }
    assert_eq!(
        analyse(&format!("a(X) :- X is 1{}.\naction(X) :- a(X).\nexecutable(4901, []).", "+1".repeat(4_900)))
            .diagnostics,
        []
    );
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn reparsing_gives_what_a_fresh_parse_does(
        example: prop::sample::Index,
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..6usize, "[.,()\\[\\]'%/*aX0 \n\r:=é😀-]{0,3}"), 1..8),
    ) {
        let (path, mut text) = example.get(&examples()).clone();
        with_stack(|| {
            let mut previous = ParsedFile::new(SourceFile::new(&path, text.as_str()));
            for (at, removed, inserted) in edits {
                let start = text.floor_char_boundary(at.index(text.len()));
                text.replace_range(start..text.floor_char_boundary(start + removed), &inserted);
                let source = SourceFile::new(&path, text.as_str());
previous = if start % 2 == 0 { previous.recycle(source) } else { ParsedFile::reparse(source, Some(&previous)) };
                assert_eq!(previous.statements, ParsedFile::new(SourceFile::new(&path, text.as_str())).statements);
            }
        });
    }
}

//! The formatter keeps comments and meaning, and is idempotent.

use actlang_lang::source::SourceFile;
use actlang_lang::syntax::{self, ParsedFile, TermKind};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::examples;

fn parse(text: &str) -> ParsedFile {
    ParsedFile::new(SourceFile::new("test.act", text))
}

fn format(text: &str) -> String {
    syntax::format(&parse(text))
}

/// The terms without their places, the broken statements, and the comments.
fn essence(text: &str) -> Vec<String> {
    let file = parse(text);
    let terms = file.statements.iter().flat_map(|statement| statement.terms()).map(|term| match &term.kind {
        TermKind::Apply { .. } => format!("{:?}", term.signature()),
        TermKind::List { items, tail } => format!("[{} {}]", items.len(), tail.is_some()),
        leaf => format!("{leaf:?}"),
    });
    let broken = file.statements.iter().filter(|statement| statement.error.is_some()).map(|statement| statement.range);
    terms.chain(broken.chain(file.comments.iter().copied()).map(|range| range.of(text).trim_end().to_owned())).collect()
}

#[test]
fn layout() {
    insta::assert_snapshot!(format(
        "

  % Rooms.   
room( hall ) .   room(kitchen).   % two




causes(go(R),in(R),[ neg(in(R))|Rest ]):-room(R),
  \\+blocked(R),   % not yet
\t\tX is 2*R+ 1,Y=X^ -1, Z is - 1, W = - a.
executable(go(R),
[in(R),
 lit]) :-
( R=hall->true
; R=kitchen,
lit
),
findall(
X,
p(X), L
).
  broken(  here , :- .
:-dynamic  p/1,q/2."
    ));
}

#[test]
fn an_assignment_is_spaced() {
    assert_eq!(format("a causes f:=g+1 if h eq 1.\n"), "a causes f := g+1 if h eq 1.\n");
    assert_eq!(format("caused([],[f:=-1,g:=2]).\n"), "caused([], [f := -1, g := 2]).\n");
}

#[test]
fn line_ends_are_kept() {
    assert_eq!(format("a:-\r\nb. % c\r\nd."), "a :-\r\n    b. % c\r\nd.\r\n");
    assert_eq!(format("a:-\rb.\r"), "a :-\r    b.\r");
    assert_eq!(format(" \n"), "");
    assert_eq!(format("\nbroken(\rhere"), "broken(\rhere\r");
}

#[test]
fn a_comment_among_stray_quotes_is_kept() {
    for text in
        [":- sorts s.\np = 'a\\' % it's\ncaused c.\n", ":- sorts s.\nb'(r) = b\0m % f(r', c').\n\nc(1, = b(r', c').\n"]
    {
        assert_eq!(format(text), text);
    }
}

#[test]
fn a_broken_statement_is_not_moved_from_the_full_stop_before_it() {
    for text in [
        "weight(bob) = 3.- next(X) = by weight(P).\n",
        ":- sorts s.\n:- c% note\n. s\n    time; step.\n",
        ":-objects t:-t\nc:-X.\n",
    ] {
        assert_eq!(format(text), text);
    }
}

#[test]
fn the_examples_are_formatted() {
    for (path, text) in examples() {
        assert_eq!(format(&text), text, "{path:?}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn formatting_keeps_the_meaning_and_is_idempotent(
        example: prop::sample::Index,
        insertions in prop::collection::vec((any::<prop::sample::Index>(), "( |\n|\t|  \n |% c\n|/\\* c \\*/|-|\\(|\\.)"), 0..25),
    ) {
        let mut text = example.get(&examples()).1.clone();
        for (at, inserted) in insertions {
            text.insert_str(text.floor_char_boundary(at.index(text.len())), &inserted);
        }
        let formatted = format(&text);
        prop_assert_eq!(essence(&formatted), essence(&text));
        prop_assert_eq!(format(&formatted), formatted);
    }
}

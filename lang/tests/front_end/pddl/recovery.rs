//! A mistake spoils only its section, and a fix gives back what was meant.

use actlang_lang::source::TextEdit;
use actlang_lang::{Program, syntax};
use itertools::Itertools;
use proptest::prelude::*;

use super::{DOMAIN, PROBLEM, errors, parse, tokens};

/// The text with each bracket left out in turn, and then with each `)` doubled.
fn slips(text: &str) -> impl Iterator<Item = String> {
    let without = text.match_indices(['(', ')']).map(|(at, _)| format!("{} {}", &text[..at], &text[at + 1..]));
    without.chain(text.match_indices(')').map(|(at, _)| format!("{}){}", &text[..at], &text[at..])))
}

#[test]
fn one_bracket_gives_one_error_and_its_fix_restores_the_file() {
    for text in [DOMAIN, PROBLEM] {
        let mut fixed = 0;
        for slip in slips(text) {
            let errors = errors(&slip);
            assert_eq!(errors.len(), 1, "{slip}\n{errors:#?}");
            let readable = parse(&slip).statements.iter().filter(|statement| statement.head().is_some()).count();
            assert!(readable + 1 >= parse(text).statements.len(), "{slip}");
            if let Some((_, edit)) = &errors[0].fix {
                assert_eq!(tokens(&TextEdit::apply_all(&slip, std::slice::from_ref(edit))), tokens(text), "{slip}");
                fixed += 1;
            }
        }
        assert!(fixed * 10 >= slips(text).count() * 8, "only {fixed} of {} have a fix", slips(text).count());
    }
}

#[test]
fn a_bracket_is_found_among_many_facts() {
    let facts = |count| "(road a b)\n".repeat(count);
    let text = format!("(define (problem p) (:init {} (road c d\n{}) (:goal (and)))", facts(20_000), facts(20_000));
    let [error] = &errors(&text)[..] else { panic!("not one error") };
    assert_eq!(error.fix.as_ref().unwrap().1, TextEdit::insert(text.find("c d").unwrap() + 3, ")"));
}

#[test]
fn messages() {
    let in_domain = [
        "(:predicates (on ?x ?y (clear ?x))",
        "(:action a :parameters (?x :effect (p ?x))",
        "(:action a :precondition (and (p)) (q)) :effect (r))",
        "(:action a :precondition (and (p) not (q))))",
        "(:action a\n  :precondition (and (or (p) (q)\n                     (r))\n  :effect (r))",
        "(:action a\n  :effect (and\n    (not (p\n  :cost (q)))))))",
        "(:action a :parameters ()) :effect (and (p)",
        "(:action a\n    :effect (and (p) (q)\n  )",
        ":types a b)",
        "(action a)",
        "stray words",
        "(:predicates (on ?x, ?y))",
        "(:predicates (on ? x))",
        "(:predicates [on])",
        "(:types a – b)",
        "% a comment (with a bracket\n",
        "(:constants \"a\")",
    ];
    let whole = [
        "(define (domain d) (:types a)",
        "(define (domain d) (:types a)))",
        "(define (domain d) (:types a)) (p)",
        "(define (domain d (:types a))",
        "(define (domian d) (:types a))",
        "(defin (domain d) (:types a))",
        "(define (domain) (:types a))",
        "(:types a)",
    ];
    let in_domain = in_domain.map(|section| format!("(define (domain d) {section} (:functions))"));
    let mut report = String::new();
    for text in in_domain.iter().map(String::as_str).chain(whole) {
        report += &format!("{text}\n");
        for error in errors(text) {
            report += &format!("  ▸ «{}»: {}\n", error.range.of(text), error.message);
            if let Some((title, edit)) = error.fix {
                let fixed = TextEdit::apply_all(text, &[edit]);
                assert_eq!(errors(&fixed), [], "{fixed}");
                report += &format!("    {title}: {}\n", fixed.replace('\n', " ⏎ "));
            }
        }
        report += "\n";
    }
    insta::assert_snapshot!(report);
}

const PIECES: &[&str] = &[
    "(",
    "(",
    "(",
    ")",
    ")",
    ")",
    "\n",
    "\r\n",
    "(define (domain d)",
    "(define (problem p)",
    "(define",
    "(:action a",
    ":parameters",
    ":effect",
    "(:init",
    "(:predicates",
    "(:derived",
    "(:types",
    ":goal",
    "(:domain d)",
    "(and",
    "(not",
    "(forall",
    "(either",
    "(in-package :p)",
    "(p",
    "?x",
    "?",
    "-",
    "=",
    "é",
    "1",
    ",",
    "; c\n",
    "% c\n",
    "\"",
    "\u{feff}",
];

proptest! {
    #[test]
    fn any_text_can_be_read_formatted_and_completed(pieces in prop::collection::vec(prop::sample::select(PIECES), 0..30)) {
        let text = pieces.join(" ");
        let file = parse(&text);
        prop_assert!(file.statements.iter().tuple_windows().all(|(first, next)| first.range.end <= next.range.start));
        let formatted = syntax::format(&file);
        prop_assert_eq!(tokens(&formatted), tokens(&text));
        prop_assert_eq!(&syntax::format(&parse(&formatted)), &formatted);

        let program = Program::from_text("test.pddl", &text);
        let assistant = program.assistant().unwrap();
        let symbols = program.symbols(None);
        for definition in symbols.occurrences.iter().filter(|occurrence| occurrence.is_definition) {
            assistant.declaration(&program, &symbols.all[definition.symbol], definition);
        }
        for offset in (0..=text.len()).filter(|&offset| text.is_char_boundary(offset)) {
            let file = actlang_lang::source::FileId(0);
            assistant.call_at(&program, file, offset);
            prop_assert!(assistant.suggestions(&program, file, offset).is_none_or(|found| found.word.touches(offset)));
        }
    }
}

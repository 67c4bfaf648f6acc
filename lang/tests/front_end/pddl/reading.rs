//! Statements and terms of files without mistakes.

use actlang_lang::syntax::{Term, TermKind};
use actlang_lang::{Language, Program};
use itertools::Itertools;

use super::{DOMAIN, PROBLEM, errors, parse, tokens};
use crate::with_stack;

fn shown(term: &Term) -> String {
    match &term.kind {
        TermKind::List { items, .. } => format!("({})", items.iter().map(shown).join(" ")),
        TermKind::Apply { name, .. } => name.to_string(),
        TermKind::Variable(name) => format!("variable:{name}"),
        TermKind::Integer(number) => format!("integer:{number}"),
        TermKind::Float(number) => format!("float:{number}"),
    }
}

fn heads(text: &str) -> Vec<String> {
    assert_eq!(errors(text), []);
    parse(text).statements.iter().map(|statement| shown(statement.head().unwrap())).collect()
}

const ODD_WORDS: &str = "(:Odd ?X -Block 1st a.b_c-2 -3 2.5 >= #T () ?a?b)";

#[test]
fn a_header_and_each_section_are_statements_in_lower_case() {
    let text = format!("(in-package \"PDDL\") (DEFINE (Domain D) {ODD_WORDS}) (define (problem 1) (:domain d))\u{1a}");
    let odd = "(:odd variable:?x - block 1st a.b_c-2 integer:-3 float:2.5 >= #t () variable:?a variable:?b)";
    assert_eq!(heads(&text), ["(define (domain d))", odd, "(define (problem integer:1))", "(:domain d)"]);
}

#[test]
fn words_of_the_syntax_may_be_names_and_unknown_keywords_may_nest() {
    let section = "(:predicates (in-package variable:?x) (define) (domain variable:?x) (:private (p)))";
    assert_eq!(heads(&format!("(define (domain d) {})", section.replace("variable:", "")))[1..], [section]);
}

#[test]
fn a_file_is_known_by_its_extension_or_its_start() {
    let language = |name, text| Program::from_text(name, text).language;
    assert_eq!(language("a.pddl", ""), Language::Pddl);
    assert_eq!(language("a.txt", "; fluent(a).\n(in-package :pddl)\n( Define (PROBLEM p"), Language::Pddl);
    assert_eq!(language("a.act", "% (define (domain d)\nfluent(a)."), Language::B);
}

#[test]
fn nesting_is_limited() {
    let nested = |depth: usize| format!("(define (problem p) (:goal {}{}))", "(not ".repeat(depth), ")".repeat(depth));
    with_stack(|| {
        assert_eq!(errors(&nested(4_999)), []);
        assert!(!Program::from_text("a.pddl", &nested(4_999)).symbols(None).occurrences.is_empty());
        assert_eq!(errors(&nested(100_000))[0].message, "terms may nest 5,000 deep, and this one is deeper");
    });
}

#[test]
fn the_editors_grammar_has_the_same_tokens() {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_actlang::pddl::LANGUAGE.into()).unwrap();
    for text in [DOMAIN, PROBLEM, &format!("(in-package \"PDDL\") (DEFINE (Domain D) {ODD_WORDS})")] {
        let tree = parser.parse(text, None).unwrap();
        assert!(!tree.root_node().has_error(), "{}", tree.root_node().to_sexp());
        let mut pending = vec![tree.root_node()];
        let mut leaves = Vec::new();
        while let Some(node) = pending.pop() {
            pending.extend(node.children(&mut tree.walk()).collect_vec().into_iter().rev());
            leaves.extend((node.child_count() == 0 && !node.is_extra()).then(|| &text[node.byte_range()]));
        }
        assert_eq!(leaves, tokens(text));
    }
}

//! Formatting sets blanks, and nothing else.

use actlang_lang::syntax;
use itertools::Itertools;

use super::{DOMAIN, PROBLEM, parse};

fn format(text: &str) -> String {
    syntax::format(&parse(text))
}

#[test]
fn the_layout_does_not_depend_on_the_blanks_before() {
    for text in [DOMAIN, PROBLEM] {
        assert_eq!(format(text), text);
        let spoilt = text.lines().map(|line| format!("\t{} \r\n", line.trim().replace('(', "(  "))).join("");
        assert_eq!(format(&spoilt), text.replace('\n', "\r\n"));
    }
}

#[test]
fn line_breaks_comments_and_case_are_kept() {
    let text = "\n\n(DEFINE(domain D)\n;; Own line\n(:predicates\n(P ?x -Block)   ; beside\n(q);close\n)\n\n\n\n\n\
        (:action a :parameters (?x\n?y)\n:precondition\n(p ?x)\n:effect (and\n(p ?x)(q)\n)\n)\n)";
    let formatted = "\
(DEFINE (domain D)
  ;; Own line
  (:predicates
    (P ?x -Block)   ; beside
    (q) ;close
  )


  (:action a :parameters (?x
                          ?y)
    :precondition
      (p ?x)
    :effect (and
      (p ?x) (q)
    )
  )
)
";
    assert_eq!(format(text), formatted);
}

#[test]
fn a_broken_section_stays_as_it_is() {
    let broken = "\n\t(:predicates  (p ?x\n (q))\n";
    assert_eq!(
        format(&format!("(define (domain d){broken}(:types   a))")),
        format!("(define (domain d){broken}  (:types a))\n")
    );
}

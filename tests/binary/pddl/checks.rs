//! What is refused, and what is not.

use super::task;
use crate::cli::{json, run};

fn errors(text: &str) -> Vec<String> {
    let result = json("check -", text);
    let errors = result["diagnostics"].as_array().unwrap().iter().filter(|found| found["severity"] == "error");
    errors.map(|found| format!("{} at {}: {}", found["code"], found["line"], found["message"])).collect()
}

#[test]
fn the_examples_are_clean_and_formatted() {
    for problem in ["delivery-village", "grid-storm", "towers-sussman"] {
        let files = format!("examples/pddl/{problem}.pddl examples/pddl/{}.pddl", problem.split('-').next().unwrap());
        assert_eq!(run(&format!("check {files}"), "").output, "No problems found.\n");
        assert_eq!(json(&format!("fmt --check {files}"), "")["outcome"], "ok");
    }
}

#[test]
fn the_habits_of_competition_files_are_no_errors() {
    let domain = "(:types a b a - object) (:constants k - a) (:predicates (p ?x - a) (q))
        (:action one :precondition () :effect (q))
        (:action two :parameters (?x - a) :precondition (and) :effect (and (p ?x) (not (q))))
        (:action idle :parameters () :effect ())";
    assert_eq!(errors(&task(domain, "(:objects k m m - a) (:init (q) (q) (not (p m))) (:goal (p m))")), [""; 0]);
}

#[test]
fn what_is_not_classical_is_refused_once_by_name() {
    let start = "(:predicates (p) (q)) (:functions (fuel) (total-cost))\n";
    let problem = "(:init) (:goal (p))";
    let cases = [
        ("(:durative-action a :parameters () :duration (= ?duration 1) :condition () :effect (at end (p)))", problem),
        ("(:process a :parameters () :precondition (p) :effect (increase (fuel) (* #t 1)))", problem),
        ("(:action a :precondition (> (fuel) 1) :effect (p))", problem),
        ("(:action a :effect (and (p) (decrease (fuel) 1)))", problem),
        ("(:action a :effect (and (p) (increase (total-cost) -1)))", problem),
        ("(:action a :effect (oneof (p) (q)))", problem),
        ("(:action a :effect (probabilistic 0.5 (p)))", problem),
        ("(:task t :parameters ())", problem),
        ("(:action a :effect (p))", "(:init (at 10 (q))) (:goal (p))"),
        ("(:action a :effect (p))", "(:init) (:goal (preference g (p)))"),
        ("(:action a :effect (p))", "(:init) (:goal (p)) (:constraints (always (q)))"),
        ("(:action a :effect (p))", "(:init) (:goal (p)) (:metric maximize (fuel))"),
    ];
    let refusals = cases.map(|(domain, problem)| {
        let errors = errors(&task(&format!("{start}{domain}"), problem));
        assert_eq!(errors.len(), 1, "{errors:?}");
        errors.concat()
    });
    insta::assert_snapshot!(refusals.join("\n"));
}

#[test]
fn slips_are_named_with_the_nearest_name() {
    let domain =
        "(:requirements :typing) (:types place van) (:predicates (at ?v - van ?p - place) (road ?a ?b - place))
(:action drive :parameters (?v - van ?from ?to - plase)
  :precondition (and (at ?v) (raod ?from ?to))
  :effect (at ?v ?too))";
    let problem = "(:objects v - van home - place)\n(:init (at home v))\n(:goal (at v hom))";
    insta::assert_snapshot!(run("check -", &task(domain, problem)).transcript());
}

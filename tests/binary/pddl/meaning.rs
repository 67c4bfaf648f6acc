//! What each construct means, on all engines.

use itertools::Itertools;
use serde_json::json as value;

use super::{answer, plan, task};
use crate::cli::{json, run};

#[test]
fn an_atom_that_is_added_and_deleted_is_true_afterwards() {
    for effect in ["(p) (not (p))", "(not (p)) (p)", "(when (q) (p)) (not (p))", "(p) (when (q) (not (p)))"] {
        let domain = format!("(:predicates (p) (q) (done)) (:action a :effect (and (done) {effect}))");
        assert_eq!(plan(&task(&domain, "(:init (q)) (:goal (and (done) (p)))")), "a", "{effect}");
        assert_eq!(plan(&task(&domain, "(:init (p) (q)) (:goal (not (p)))")), "none", "{effect}");
    }
}

#[test]
fn conditions_of_effects_are_read_in_the_old_state() {
    let domain = "(:predicates (p) (q)) (:action a :effect (and (p) (when (p) (q))))";
    assert_eq!(plan(&task(domain, "(:init) (:goal (q))")), "a a");
}

#[test]
fn two_parameters_may_take_one_object() {
    let domain = |precondition| {
        format!(
            "(:predicates (r ?x ?y)) (:action link :parameters (?x ?y) :precondition {precondition} :effect (r ?x ?y))"
        )
    };
    let problem = "(:objects a b) (:init) (:goal (r a a))";
    assert_eq!(plan(&task(&domain("()"), problem)), "link(a,a)");
    assert_eq!(plan(&task(&domain("(not (= ?x ?y))"), problem)), "none");
}

#[test]
fn types_include_their_subtypes_and_either_joins_them() {
    let domain = "(:types van bike - vehicle vehicle boat crate) (:constants ark - boat) (:predicates (moved ?x))
        (:action move :parameters (?x - (either vehicle boat)) :effect (moved ?x))";
    for (goal, steps) in [("v", "move(v)"), ("ark", "move(ark)"), ("c", "none")] {
        assert_eq!(plan(&task(domain, &format!("(:objects v - van c - crate) (:init) (:goal (moved {goal}))"))), steps);
    }
}

#[test]
fn a_cycle_of_axioms_does_not_support_itself() {
    let domain = "(:predicates (on) (p) (q) (dark))
        (:derived (p) (or (on) (q))) (:derived (q) (p)) (:derived (dark) (not (q)))
        (:action off :effect (not (on)))";
    assert_eq!(plan(&task(domain, "(:init (on)) (:goal (dark))")), "off");
    assert_eq!(plan(&task(domain, "(:init (on)) (:goal (and (q) (not (on))))")), "none");
}

#[test]
fn letter_case_means_nothing_and_names_may_be_keywords() {
    let domain = "(:PREDICATES (At ?x) (not-busy) (over))
        (:Action Go_To :parameters (?X) :precondition (NOT-BUSY) :effect (AND (at ?x) (Over)))";
    assert_eq!(plan(&task(domain, "(:objects End) (:INIT (not-busy)) (:goal (and (AT end) (over)))")), "go_to(end)");
}

#[test]
fn a_metric_asks_for_a_cheapest_plan() {
    let domain = "(:predicates (half) (there)) (:functions (total-cost) (fare))
        (:action fly :effect (and (there) (increase (total-cost) (fare))))
        (:action roll :effect (half))
        (:action walk :precondition (half) :effect (and (there) (increase (total-cost) 2)))";
    let problem = "(:init (= (total-cost) 0) (= (fare) 9)) (:goal (there))";
    let cheapest = json("plan -", &task(domain, &format!("{problem} (:metric minimize (total-cost))")));
    assert_eq!(answer(&cheapest), "roll walk");
    assert_eq!(value!([cheapest["cost"], cheapest["cheapest"], cheapest["shortest"]]), value!([2, true, false]));
    let shortest = json("plan -", &task(domain, problem));
    assert_eq!((answer(&shortest).as_str(), shortest.get("cost")), ("fly", None));
}

#[test]
fn the_files_come_in_either_order_and_a_problem_finds_its_domain() {
    let [domain, problem] = ["examples/pddl/delivery.pddl", "examples/pddl/delivery-village.pddl"];
    let alone = run(&format!("plan {problem}"), "").transcript();
    insta::assert_snapshot!(alone);
    assert_eq!(run(&format!("plan {domain} {problem}"), "").transcript(), alone);
    assert_eq!(run(&format!("plan {problem} {domain}"), "").transcript(), alone);
}

#[test]
fn numbers_that_are_written_differently_are_different_objects() {
    let domain = "(:predicates (at ?x)) (:action leave :parameters (?x) :effect (not (at ?x)))";
    assert_eq!(plan(&task(domain, "(:objects 01 1) (:init (at 01)) (:goal (at 1))")), "none");
}

#[test]
fn actions_of_one_name_are_told_apart_by_their_parameters() {
    let domain = "(:types a b - a) (:predicates (p) (q ?x)) (:action set :effect (p))
        (:action set :parameters (?x - a) :precondition (p) :effect (q ?x))";
    assert_eq!(plan(&task(domain, "(:objects k - b) (:init) (:goal (q k))")), "set set(k)");
}

/// Trying all tuples would pass the limit on evaluation many times over.
#[test]
fn a_chain_of_static_conditions_is_followed_link_by_link() {
    let variables = (0..8).map(|number| format!("?v{number}")).join(" ");
    let links = |link: fn(usize) -> String| (0..7).map(link).join(" ");
    let chain = links(|from| format!("(next ?v{from} ?v{})", from + 1));
    let either_way = links(|from| format!("(or (next ?v{from} ?v{0}) (far ?v{0} ?v{from}))", from + 1));
    let facts = (0..30).map(|from| format!("(next o{from} o{})", from + 1)).join(" ");
    let objects = (0..=30).map(|number| format!("o{number}")).join(" ");
    let problem = format!("(:objects {objects}) (:init (at o3) {facts}) (:goal (done))");
    for (action, steps) in [
        (format!(":precondition (exists ({variables}) (and (at ?v0) {chain}))"), "a"),
        (format!(":precondition (forall ({variables}) (imply (and {chain}) (not (at ?v7))))"), "a"),
        (format!(":precondition (forall ({variables}) (imply (and {chain}) (at ?v7)))"), "none"),
        (format!(":parameters ({variables}) :precondition (and (at ?v0) {either_way})"), "a(o3,o4,o5,o6,o7,o8,o9,o10)"),
    ] {
        let domain = format!(
            "(:predicates (next ?x ?y) (far ?x ?y) (at ?x) (done))
            (:action a {action} :effect (and (done) (forall (?x) (not (at ?x)))))"
        );
        assert_eq!(plan(&task(&domain, &problem)), steps);
    }
}

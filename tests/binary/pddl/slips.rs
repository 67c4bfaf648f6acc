//! The reasons for no plan lead to what was forgotten, however far from the goal that is.

use itertools::Itertools;

use super::task;
use crate::cli::json;
use crate::debugger::blames;

const DRIVING: &str = "(:predicates (at ?p) (road ?a ?b))
(:action drive :parameters (?a ?b) :precondition (and (at ?a) (road ?a ?b)) :effect (and (at ?b) (not (at ?a))))";

const BAKERY: &str = "(:predicates (tray ?t) (oven ?o) (free ?o) (dirty ?t) (loaded ?t) (baked ?t))
(:action scrub :parameters (?t) :precondition (tray ?t) :effect (not (dirty ?t)))
(:action load :parameters (?t) :precondition (and (tray ?t) (not (dirty ?t))) :effect (loaded ?t))
(:action bake :parameters (?t ?o) :precondition (and (tray ?t) (oven ?o) (loaded ?t) (free ?o))
  :effect (and (baked ?t) (not (free ?o))))";

const TWO_TRAYS: &str = "(:objects t1 t2 o1 o2)
(:init (tray t1) (tray t2) (dirty t1) (oven o1) (oven o2) (free o1) (free o2))
(:goal (and (baked t1) (baked t2)))";

fn reasons(text: &str) -> Vec<String> {
    let result = json("plan - --explain 100", text);
    let reasons = result["reasons"].as_array().unwrap_or_else(|| panic!("{result}"));
    reasons.iter().map(|reason| reason["message"].as_str().unwrap().to_owned()).collect()
}

/// Places 0 to 30 in a row, with roads both ways or only onwards.
fn corridor(is_two_way: bool, gap: usize) -> String {
    let places = (0..=30).map(|place| format!("p{place}")).join(" ");
    let onwards = (0..30).filter(|&from| from != gap).map(|from| (from, from + 1));
    let back = (0..30).filter(|_| is_two_way).map(|to| (to + 1, to));
    let roads = onwards.chain(back).map(|(from, to)| format!("(road p{from} p{to})")).join(" ");
    task(DRIVING, &format!("(:objects {places}) (:init (at p0) {roads}) (:goal (at p30))"))
}

#[test]
fn the_chain_ends_at_the_missing_road() {
    for (is_two_way, gap) in [true, false].into_iter().cartesian_product([1, 15, 29]) {
        let reasons = reasons(&corridor(is_two_way, gap));
        let ends = format!("p{gap} p{}", gap + 1);
        let need = format!("`(drive {ends})` needs `(road {ends})`, which is not in `:init`");
        let cause = format!("a possible cause: `:init` lacks `(road {ends})`, with which there is a plan of 30 steps");
        assert!(
            reasons.windows(2).any(|pair| pair == [need.as_str(), cause.as_str()]) && reasons.len() < 25,
            "{reasons:#?}"
        );
    }
}

#[test]
fn a_forgotten_start_is_named() {
    let text = task(DRIVING, "(:objects a b c) (:init (road a b) (road b c)) (:goal (at c))");
    blames(&text, "", ":init", "`:init` lacks `(at a)`, with which there is a plan of 2 steps");
}

#[test]
fn without_types_no_object_is_taken_for_another_kind() {
    let reasons = reasons(&task(BAKERY, &TWO_TRAYS.replace("(free o2)", "")));
    assert_eq!(
        reasons.iter().filter(|reason| reason.contains("lacks")).collect_vec(),
        ["a possible cause: `:init` lacks `(free o2)`, with which there is a plan of 5 steps"]
    );
}

#[test]
fn an_action_that_has_lost_its_only_use_is_named() {
    let without = |effect: &str| task(&BAKERY.replace(&format!(":effect {effect}"), ":effect ()"), TWO_TRAYS);
    blames(
        &without("(not (dirty ?t))"),
        "",
        ":action scrub",
        "`scrub` has no effect that a condition or the goal asks",
    );
    blames(&without("(loaded ?t)"), "", ":action load", "`load` has no effect that a condition or the goal asks");
    blames(&without("(loaded ?t)"), "", ":init", "`(loaded t1)` is not in `:init`, and no action adds it");
}

#[test]
fn a_forgotten_cost_is_named() {
    let domain = "(:predicates (at ?p)) (:functions (total-cost) (toll ?p))
(:action go :parameters (?p) :effect (and (at ?p) (increase (total-cost) (toll ?p))))";
    let problem = "(:objects a b) (:init (= (toll a) 1)) (:goal (at b)) (:metric minimize (total-cost))";
    blames(&task(domain, problem), "", ":init", "`:init` lacks a value for `(toll b)`");
}

#[test]
fn a_need_that_two_actions_share_is_no_circle() {
    let domain = "(:predicates (flour) (dough) (bread))
(:action knead :precondition (flour) :effect (dough))
(:action mix :precondition (flour) :effect (dough))
(:action bake :precondition (dough) :effect (bread))
(:action spill :effect (not (flour)))";
    let reasons = reasons(&task(domain, "(:init) (:goal (and (bread) (flour)))"));
    assert!(reasons.contains(&"`(mix)` needs `(flour)`, which never holds".to_owned()), "{reasons:#?}");
}

//! Why there is no plan.

use super::{blames, broken, debug};
use crate::{ENDLESS, example};

#[test]
fn the_chain_ends_at_what_nothing_causes() {
    let domain = broken("defaults/building.act", "get_key causes has_key(front).", "")
        .replace(", has_key(back),", ", -has_key(back),");
    insta::assert_snapshot!(debug("plan domain --explain 100", &domain, "").transcript());
}

#[test]
fn a_dropped_law_is_blamed() {
    for (name, law, place, words) in [
        (
            "b/blocks.act",
            "causes(move(B, P), on(B, P), []) :- action(move(B, P)).",
            "fluent(on(B, P))",
            "nothing causes `on(a,b)`",
        ),
        ("b/river.act", "executable(row_alone, []).", "action(row_alone)", "`row_alone` has no `executable` law"),
        ("bmv/rover.act", "causes(drive, km eq km^(-1) + 1, []).", "initially(km eq 0)", "nothing causes `km eq 6`"),
        ("bmv/rover.act", "executable(drive, [charge gt 0]).", "action(drive)", "`drive` has no `executable` law"),
        ("defaults/building.act", "open(D) causes opened(D).", "initially", "nothing causes `opened(front)`"),
    ] {
        blames(&broken(name, law, ""), "", place, words);
    }
}

#[test]
fn a_flipped_literal_is_blamed() {
    for (name, old, new, place, words) in [
        (
            "b/blocks.act",
            "[neg(covered(B)), neg(covered(C))]",
            "[covered(B), neg(covered(B))]",
            "[covered(B), neg",
            "never hold together",
        ),
        (
            "b/blocks.act",
            "goal(on(b, c))",
            "goal(on(b, a))",
            "goal(on(a, b))",
            "`on(a,b)` and `on(b,a)` cannot hold together",
        ),
        (
            "b/river.act",
            "causes(A, across(X), [neg(",
            "causes(A, neg(across(X)), [neg(",
            "initially",
            "nothing causes `across(wolf)`",
        ),
        ("bmv/rover.act", "[charge gt 0]", "[charge lt 0]", "[charge lt 0]", "needs `charge lt 0`"),
        ("bmv/rover.act", "km^(-1) + 1", "km^(-1) - 1", "km^(-1) - 1", "no value in"),
        (
            "defaults/building.act",
            "-inside if inside",
            "-inside if -inside",
            "-inside if -inside",
            "causes `-inside` only if `-inside` holds already",
        ),
    ] {
        blames(&broken(name, old, new), "", place, words);
    }
}

#[test]
fn a_misspelt_name_is_blamed() {
    blames(
        &broken("b/river.act", "aboard(row_with(X), X)", "abord(row_with(X), X)"),
        "",
        "initially",
        "nothing causes `across(wolf)`",
    );
    let domain = broken(
        "defaults/building.act",
        "cross(D) executable_if at(D), opened(D)",
        "cross(D) executable_if at(D), opend(D)",
    );
    let result = debug("plan domain --explain 100 --json", &domain, "").json();
    assert!(result["diagnostics"].to_string().contains("opend"), "{result}");
    blames(&domain, "", "action cross", "`cross(front)`");
}

#[test]
fn a_lost_initial_fact_is_blamed() {
    let domain = "fluent(key). fluent(inside).\nnon_inertial(key).\naction(enter).\nexecutable(enter, [key]).
causes(enter, inside, []).\ninitially(neg(inside)).\ngoal(inside).";
    blames(domain, "", "fluent(key)", "nothing causes `key`");
    // An inertial fluent is left open instead, and the plan says what it chose.
    let plan = debug("plan domain", &broken("bmv/rover.act", "initially(km eq 0).", ""), "");
    assert!(plan.output.contains("Chosen initially: km = 6"), "{}", plan.output);
}

#[test]
fn the_bound_or_the_cost_is_blamed() {
    blames(
        &example("b/river.act"),
        "--max-length 6",
        "goal",
        "only the bound is in the way: the shortest plan has 7 steps",
    );
    blames(&example("b/river.act"), "--length 8 --engine asp", "goal", "only the length is in the way");
    blames(&example("bmv/rover.act"), "-c budget=3", "goal", "`km eq 6` and `plan leq 3` cannot hold together");
}

#[test]
fn a_space_too_large_to_list_still_gets_its_chain() {
    let domain = format!("{ENDLESS}fluent(key, 0, 1).\ninitially(key eq 0).\ngoal(key eq 1).");
    let result = debug("plan domain --max-length 2 --explain 8 --json", &domain, "").json();
    assert_eq!(result["reasons"][1]["message"], "nothing causes `key eq 1`, and initially `key eq 0`");
}

#[test]
fn the_answer_does_not_wait_for_reasons() {
    let result = debug("plan domain --max-length 2 --explain 0.1 --json", ENDLESS, "").json();
    assert_eq!(result["outcome"], "none-within-bound");
    assert!(result["reasons"][0]["message"].as_str().unwrap().contains("ran out"), "{result}");
}

#[test]
fn reasons_are_found_though_the_cost_can_fall_without_end() {
    let domain = "fluent(n, 0, 1). action(sell). executable(sell, []). causes(sell, n eq 1, []). initially(n eq 0).
action_cost(sell, -1). plan_cost(plan geq 1).
goal(n eq 1).";
    blames(domain, "--max-length 3", "plan_cost", "cannot be reached within 16 steps");
}

#[test]
fn an_action_is_blamed_by_the_executability_law_that_does_apply() {
    let domain = "fluent(p). fluent(q). fluent(locked). fluent(done). action(swap). action(finish).
executable(swap, []). causes(swap, neg(p), []). causes(swap, q, []).
executable(finish, [p, q]).
executable(finish, [p]).
causes(finish, done, []).
caused([locked], neg(done)).
initially(p). initially(neg(q)). initially(locked). initially(neg(done)). goal(done).";
    blames(domain, "", "causes(finish", "`finish` has no successor");
}

#[test]
fn needs_that_never_meet_are_shown_at_the_law_that_has_them() {
    let domain = "fluent(p). fluent(q). fluent(g). action(a). action(swap).
executable(a, []). executable(swap, []).
causes(a, g, [p, q]).
causes(swap, neg(p), []). causes(swap, q, []).
initially(p). initially(neg(q)). initially(neg(g)). goal(g).";
    blames(domain, "", "causes(a", "which never hold together");
}

#[test]
fn the_nearest_instance_is_found_among_very_many() {
    let domain = "fluent(has(N)) :- interval(N, 1, 300). fluent(key). fluent(done).
action(use(N)) :- interval(N, 1, 300).
executable(use(N), [has(N), key]) :- interval(N, 1, 300).
causes(use(N), done, []) :- interval(N, 1, 300).
initially(has(300)). initially(neg(has(N))) :- interval(N, 1, 299).
initially(neg(key)). initially(neg(done)). goal(done).";
    blames(domain, "", "executable(use", "`use(300)` needs `key`");
}

//! `always`, `never` and `possible`. The planner's own tests compare them with brute force.

use itertools::Itertools;

use super::{FERRY, decide, example, said, verdicts};
use crate::ENDLESS;
use crate::cli::json;

/// The number of steps of the witness, and nothing if there is none. The `verdict` must be the same for each engine.
fn witness(domain: &str, claim: &str, engines: &[&str], verdict: &str) -> Option<usize> {
    let mut lengths = engines.iter().map(|engine| {
        let test = decide(domain, claim, &format!("--engine {engine}"));
        assert_eq!(test["verdict"], verdict, "{engine}: {test}");
        test["witness"]["steps"].as_array().map(Vec::len)
    });
    let first = lengths.next().unwrap();
    assert!(lengths.all(|length| length == first));
    first
}

const ALL: &[&str] = &["auto", "search", "asp", "smt"];
const FINITE: &[&str] = &["search", "asp"];

#[test]
fn a_witness_is_a_shortest_one_and_ends_in_its_state() {
    assert_eq!(witness(FERRY, "never on(C), ferry(right)", ALL, "failed"), Some(2));
    assert_eq!(witness(FERRY, "possible on(c1), on(c2)", ALL, "failed"), None);
    let test = decide(FERRY, "always at(c1, left) or on(c1)", "");
    assert_eq!(test["witness"]["states"][3]["at(c1,right)"], true, "{test}");
}

#[test]
fn each_verdict_says_how_it_was_reached() {
    let how = |claim, engine| {
        let test = decide(FERRY, claim, &format!("--engine {engine}"));
        format!("{}: {}", test["method"].as_str().unwrap(), test["message"].as_str().unwrap())
    };
    insta::assert_snapshot!(
        [
            how("never on(c1), on(c2)", "search"),
            how("never ferry(left), ferry(right)", "asp"),
            how("always ferry(left) or ferry(right)", "smt"),
            how("never on(c1), on(c2)", "asp"),
            how("always empty", "asp"),
            how("possible empty", "search"),
        ]
        .join("\n")
    );
}

#[test]
fn goals_bounds_and_costs_hide_no_state() {
    let aside =
        format!("{FERRY}fluent horn. action honk. honk executable_if on(c2). honk causes horn. initially -horn.");
    assert_eq!(witness(&aside, "never horn", FINITE, "failed"), Some(2));
    let rover = example("bmv/rover.act");
    assert_eq!(
        witness(&rover.replace("budget(12)", "budget(1)"), "never km eq 6", &["search", "smt"], "failed"),
        Some(7)
    );
    let river = example("cplus/river.cp").replace("0..10", "0..2");
    assert_eq!(witness(&river, "never at(wolf) = far & at(cabbage) = far", FINITE, "failed"), Some(5));
}

#[test]
fn every_initial_state_counts() {
    let open = FERRY.replace("initially ferry(left), empty.", "initially ferry(left).");
    assert_eq!(witness(&open, "always empty or on(c1) or on(c2)", ALL, "failed"), Some(0));
}

#[test]
fn a_claim_that_holds_for_lack_of_states_says_so() {
    let causal = ":- constants lit :: inertialFluent.\nconstraint lit.\n:- query 0: -lit.";
    let functional = "fluent lit : boolean = false. :- not lit.";
    for (domain, engine) in [causal, functional].into_iter().cartesian_product(FINITE) {
        let said = said(domain, "always lit", &format!("--engine {engine}"));
        assert_eq!(said, "passed: it holds in every reachable state, as there is no initial state");
    }
}

#[test]
fn a_query_restricts_only_the_initial_state() {
    let lamp = ":- constants lit, worn :: inertialFluent; press :: exogenousAction.\npress causes lit.\n";
    let query = |conditions| format!("{lamp}:- query maxstep :: 0..3; {conditions}.");
    assert_eq!(witness(&query("0: -lit & -press; maxstep: -lit"), "never lit", ALL, "failed"), Some(1));
    assert_eq!(witness(&query("0: -lit; maxstep: -worn"), "never worn", ALL, "failed"), Some(0));
    assert_eq!(witness(&query("(0: -worn) & (maxstep: lit)"), "never worn", ALL, "passed"), None);
}

#[test]
fn a_value_founded_by_a_step_may_start_the_window_of_an_induction() {
    let relay = "fluent(spark). fluent(glow). fluent(echo). fluent(boom).
non_inertial(spark). non_inertial(glow). non_inertial(echo).
action(strike). action(wait). executable(strike, []). executable(wait, []).
causes(strike, spark, []). causes(wait, boom, [echo]).
caused([spark], glow). caused([glow], echo). caused([echo], spark).
initially(neg(boom)).";
    assert_eq!(witness(relay, "never boom", ALL, "failed"), Some(2));
}

#[test]
fn laws_may_refer_further_into_the_past() {
    let delay = "fluent(signal, 0, 1). fluent(alarm, 0, 1). action(tick). executable(tick, []).
causes(tick, signal eq 0, []). causes(tick, alarm := 1, [signal^(-3) eq 1]).
initially(signal eq 1). initially(alarm eq 0).";
    assert_eq!(witness(delay, "always alarm eq 0", &["search", "smt"], "failed"), Some(4));
}

#[test]
fn induction_decides_where_the_states_are_too_many() {
    let said = said(ENDLESS, "never n mod 2 eq 1", "");
    assert_eq!(said, "passed: it holds in no reachable state, by induction over 1 step with Z3");
    let result = json("test benchmarks/verification", "");
    assert_eq!(verdicts(&result), ["passed"; 6], "{result}");
}

#[test]
fn real_states_are_verified_by_z3() {
    let tank = example("cplus/tank.cp");
    assert_eq!(witness(&tank, "always level < 30", &["auto"], "failed"), Some(2));
    let drip = ":- constants level, rate :: inertialFluent(real); wait :: exogenousAction.
:- variables L, R :: real.
wait causes level = L + R if level = L & rate = R.
:- query 0: level = 1 & rate = 2.";
    assert!(said(drip, "always level > 0", "").starts_with("passed: it holds in every reachable state, by induction"));
}

#[test]
fn without_a_proof_or_a_witness_it_stays_undecided() {
    let said = said(ENDLESS, "never laps eq 900", "--timeout 1");
    assert!(said.starts_with("undecided: gave up after 1 s"), "{said}");
}

#[cfg(unix)]
#[test]
fn an_unknown_from_z3_proves_nothing() {
    use std::os::unix::fs::PermissionsExt;
    let script = "#!/bin/sh\nwhile read -r line; do case $line in\n\
                  '(check-sat)') echo unknown;; '(get-info'*) echo '(:reason-unknown \"tired\")';; esac; done\n";
    let folder = crate::Folder::new(&[("z3", script)]);
    std::fs::set_permissions(folder.path("z3"), std::fs::Permissions::from_mode(0o755)).unwrap();
    let said = said(&example("cplus/tank.cp"), "always leaking", &format!("--z3 {}", folder.path("z3").display()));
    assert_eq!(said, "undecided: Z3 could not decide whether there is an answer (tired)");
}

#[test]
fn pddl_has_static_and_derived_atoms() {
    let grid = example("pddl/grid.pddl") + &example("pddl/grid-storm.pddl");
    assert_eq!(witness(&grid, "always (source plant)", ALL, "passed"), None);
    assert_eq!(witness(&grid, "never (and (live school) (not (live station)))", ALL, "passed"), None);
    assert_eq!(witness(&grid, "never (and (faulty ?n) (live ?n))", ALL, "failed"), Some(1));
}

#[test]
fn the_functional_language_counts_states_that_cannot_be_last() {
    let kettle = "fluent heat : {0..3} = 0. event done : boolean. action stoke : {1}.
heat' = heat + stoke. done = true :- stoke = 1. :- heat = 1, unknown(done).";
    assert_eq!(witness(kettle, "never heat = 1", FINITE, "failed"), Some(1));
    let test = decide(kettle, "always heat < 2", "");
    assert_eq!(test["witness"]["states"][2], serde_json::json!({"heat": 2}), "{test}");
}

#[test]
fn the_functional_language_has_induction_too() {
    let even = "fluent count : {0..1000} = 0. action add : {2, 4}. count' = count + add.";
    let proved = "passed: it holds in every reachable state, by induction over 1 step with clingo";
    assert_eq!(said(even, "always count mod 2 = 0", "--engine asp"), proved);
}

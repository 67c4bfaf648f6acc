//! What each `expect` means.

use super::{FERRY, decide, example, said, tests, verdicts};
use crate::{ENDLESS, Folder};

fn steps(test: &serde_json::Value) -> usize {
    test["witness"]["steps"].as_array().unwrap_or_else(|| panic!("{test}")).len()
}

#[test]
fn a_wrong_length_fails_with_the_plan_that_was_found() {
    assert_eq!(said(FERRY, "expect plan of 7 steps", ""), "passed: the shortest plan has 7 steps");
    // There is a plan of 9 steps too, but it is not the shortest.
    for claim in ["expect plan of 6 steps", "expect plan of 9 steps"] {
        let test = decide(FERRY, claim, "");
        assert_eq!((&test["verdict"], steps(&test)), (&"failed".into(), 7));
        assert_eq!(test["message"], "the shortest plan has 7 steps");
    }
}

#[test]
fn no_plan_needs_a_proof_within_the_bound_of_the_file() {
    let found = decide(FERRY, "expect no plan", "");
    assert!(found["verdict"] == "failed" && steps(&found) >= 7, "{found}");
    assert_eq!(said(&format!("{FERRY}goal on(c1)."), "expect no plan", ""), "passed: there is no plan of any length");
    let hurried = example("cplus/river.cp").replace("0..10", "0..6");
    assert_eq!(said(&hurried, "expect no plan", ""), "passed: there is no plan of at most 6 steps");
}

#[test]
fn a_missing_plan_fails_with_its_reasons() {
    let test = decide(&format!("{FERRY}goal on(c1)."), "expect plan", "--explain 100");
    assert_eq!(test["message"], "there is no plan of any length");
    assert_eq!(test["verdict"], "failed");
    assert!(test["reasons"][0]["line"].is_number(), "{test}");
}

#[test]
fn steps_and_costs_are_each_minimised_on_their_own() {
    let commute = example("b/commute.act");
    assert_eq!(said(&commute, "expect plan of 1 step", ""), "passed: the shortest plan has 1 step");
    assert_eq!(said(&commute, "expect plan of 4 steps", ""), "failed: the shortest plan has 1 step");
    assert_eq!(said(&commute, "expect plan of cost 24", ""), "failed: the cheapest plan costs 6");
    let unasked = commute.replace("minimize_cost(plan).", "");
    assert_eq!(said(&unasked, "expect plan of cost 6", ""), "passed: the cheapest plan costs 6");
    assert_eq!(said(FERRY, "expect plan of cost 7", ""), "passed: the cheapest plan costs 7, at 1 for each step");
}

#[test]
fn preferences_do_not_lengthen_the_shortest_plan() {
    let airport = example("defaults/airport.act");
    assert_eq!(said(&airport, "expect plan of 2 steps", ""), "failed: the shortest plan has 1 step");
}

#[test]
fn running_out_of_time_decides_nothing() {
    for claim in ["expect no plan", "expect plan", "expect plan of cost 3"] {
        let said = said(ENDLESS, claim, "--timeout 0.5 --engine search");
        assert!(said.starts_with("undecided: gave up after 0.5 s"), "{said}");
    }
}

#[test]
fn models_are_counted_exactly() {
    let circuits = example("functional/hamilton.act");
    assert_eq!(said(&circuits, "expect 5 models", ""), "failed: there are 6 models");
    assert_eq!(said(&circuits, "expect 7 models", ""), "failed: there are 6 models");
    assert_eq!(said(&circuits, "expect 2 models", "-c n=3"), "passed: there are 2 models");
    assert_eq!(said(&circuits, "expect 1 model", "-c n=6"), "failed: there are 21 models or more");
    assert_eq!(said(&format!("{circuits}:- next(0) = X."), "expect 0 models", ""), "passed: there is no model");
}

#[test]
fn models_that_differ_only_in_reals_are_not_taken_for_one() {
    let range = "% language: aspmt\n:- constants heat :: real[0..10].\n{heat = X}.\n";
    assert_eq!(said(range, "expect 1 model", ""), "failed: there is more than 1 model, as real values can differ");
    assert!(said(range, "expect 2 models", "").starts_with("undecided"));
}

#[test]
fn plan_files_are_found_beside_the_expectation() {
    let good =
        "board(c1,left)\nsail(right)\nleave(c1,right)\nsail(left)\nboard(c2,left)\nsail(right)\nleave(c2,right)\n";
    let folder = Folder::new(&[
        ("ferry.act", FERRY),
        ("checks/good.plan", good),
        ("checks/bad.plan", "sail(right)\nboard(c1,left)\n"),
        (
            "checks/ferry.test",
            "%! with ../ferry.act\n%! expect valid good.plan\n%! expect invalid bad.plan\n\
             %! expect valid bad.plan\n%! expect invalid good.plan\n%! expect invalid absent.plan\n",
        ),
    ]);
    let result = folder.run("test checks --json").json();
    assert_eq!(verdicts(&result), ["passed", "passed", "failed", "failed", "undecided"]);
    assert_eq!(tests(&result)[2]["message"], "step 2, `board(c1,left)`, cannot be done");
    assert_eq!(tests(&result)[4]["message"], "cannot read `absent.plan`: there is no such file");
    assert_eq!(result["outcome"], "invalid-input");
}

#[test]
fn an_expectation_is_about_the_query_that_follows_it() {
    let river = example("cplus/river.cp").replace("% The goat has to go first.", "%! expect no plan");
    let result = Folder::new(&[("river.cp", &format!("{river}%! expect no plan\n"))]).run("test . --json").json();
    assert_eq!(verdicts(&result), ["passed", "failed"]);
    assert_eq!(tests(&result)[0]["query"], "other_start");
}

#[test]
fn a_broken_expectation_never_passes_and_spoils_no_other() {
    for claim in ["expect plan of seven steps", "never onn(c1)", "never on(c3)", "always", "expect 1 model"] {
        let folder = Folder::new(&[("ferry.act", &format!("{FERRY}%! {claim}\n%! expect plan\n"))]);
        let result = folder.run("test ferry.act --json").json();
        assert_eq!(verdicts(&result), ["undecided", "passed"], "{claim}");
        assert_eq!(result["outcome"], "invalid-input");
    }
}

//! An explanation names the law, the default or the choice that really is behind a value.

use super::debug;

/// The answers, without the warnings about the domain.
fn why(domain: &str, steps: &str, questions: &[&str]) -> String {
    let answer = |question: &&str| debug(&format!("why domain --plan steps --fluent {question}"), domain, steps).output;
    questions.iter().map(answer).collect()
}

const SUCCESSOR: &str = "fluent(x, 0, 5). fluent(y, 0, 5).
action(a). executable(a, []). causes(a, x eq 3, []).
action(wait). executable(wait, []).
caused([], y eq x + 1).
caused([], y leq 5).
initially(x geq 1).
goal(y eq 4).
";

#[test]
fn a_value_comes_from_the_law_that_settles_it_or_from_a_choice() {
    let transcripts = [
        why(SUCCESSOR, "a", &["x", "y", "x --step 0", "y --step 0"]),
        why(SUCCESSOR, "a\nwait", &["y"]),
        why(&SUCCESSOR.replace("y eq x", "y := x"), "a\nwait", &["y"]),
        why(&SUCCESSOR.replace("x eq 3", "y eq 3"), "a", &["x"]),
    ];
    insta::assert_snapshot!(transcripts.join("\n"));
}

#[test]
fn a_value_that_several_laws_force_is_no_choice() {
    let lamp = "fluent on, lit.\nlit if on.\ninitially -lit.\ngoal lit.";
    let sums = "fluent(x, 0, 9). fluent(y, 0, 9). action(a). executable(a, []).
initially(x + y eq 7).
initially(x - y eq 1).
causes(a, x geq 8, []).
always(x neq 9).
goal(x eq 8).";
    insta::assert_snapshot!([why(lamp, "", &["on"]), why(sums, "a", &["x --step 0", "x"])].join("\n"));
}

const DOOR: &str = "fluent closed, has_key.
action push.
closed by_default.
push executable_if true.
push causes -closed if -has_key.
initially -closed, -has_key.
goal closed.
";

#[test]
fn a_default_that_never_applies_is_told_from_a_missing_cause() {
    let non_inertial = "fluent(open). fluent(wedged). action(wait). executable(wait, []).
non_inertial(open).
caused([wedged], open).
initially(wedged).
goal(neg(open)).";
    let with_slam = format!("{DOOR}action slam.\nslam executable_if has_key.\nslam causes closed.");
    let with_wait = format!("{DOOR}action wait.\nwait executable_if has_key.");
    let reasons = [DOOR, non_inertial, &with_slam, &with_wait]
        .map(|domain| debug("plan domain --explain 100", domain, "").transcript());
    insta::assert_snapshot!(reasons.join("\n"));
}

#[test]
fn a_default_in_a_clash_is_named() {
    let domain = "fluent closed, windy. action wait. wait executable_if true. wait causes windy.
closed by_default.
-windy if closed.
initially -closed, -windy. goal windy.";
    for command in ["validate domain --plan steps", "check --deep domain"] {
        let output = debug(command, domain, "wait").transcript();
        assert!(output.contains("`closed` holds by default") && !output.contains("nothing changes it"), "{output}");
    }
}

//! Examples 1 to 8 of Son and Pontelli, with their slips mended.

use serde_json::json;

use super::actions;
use crate::cli::{json, run};
use crate::example;

const FRONT: [&str; 4] = ["get_key", "goto(front)", "open(front)", "cross(front)"];

const TWO_OUTCOMES: &str = "fluent f, g, h, l. action a, b, c.
a causes f if -f. b causes l if f, g. c causes l if f, h.
a executable_if -f, -g, -h. b executable_if f, g. c executable_if f, h.
g if f, -h. h if f, -g.
initially -f, -g, -h, -l. goal l.";

fn preferred(theory: &str, preferences: &str, expected: &[&str]) {
    for engine in ["search", "asp"] {
        let result = json(&format!("plan - --engine {engine}"), &format!("{theory}\n{preferences}"));
        assert_eq!((actions(&result).as_slice(), &result["preferred"]), (expected, &json!(true)), "{engine}");
    }
}

#[test]
fn example_1_entailment() {
    let queries = "query at(back) after [goto(back)]. query -inside after [goto(back), open(back), cross(back)].";
    let result = json("query -", &(example("defaults/building.act") + queries));
    assert_eq!([3, 4].map(|index| result["queries"][index]["verdict"].as_str().unwrap()), ["yes", "yes"]);
}

#[test]
fn example_2_translation() {
    let theory = "fluent f, g.\naction a, b.\nb causes f if true.\na causes -f if g.\na executable_if f.\nb executable_if true.\ng by_default.\ninitially -f, g.\ngoal -f.";
    insta::assert_snapshot!(run("translate - --to defaults --length 2", theory).output);
}

#[test]
fn example_3_the_employee_and_the_thief() {
    preferred(&example("defaults/building.act"), "prefer(goto(front), goto(back)).", &FRONT);
    preferred(&example("defaults/building.act"), "prefer(A, open(back)) :- action(A), A \\= open(back).", &FRONT);
}

#[test]
fn example_4_the_direct_way() {
    let theory = "fluent f, g, h. action join, b, c, dir. A executable_if true.
                  join causes f if g, h. b causes g. c causes h. dir causes f if -g. -g by_default.
                  initially -g, -f, -h. goal f. max_length(3).";
    preferred(theory, "prefer(dir, b). prefer(dir, c).", &["dir"]);
}

#[test]
fn example_5_actions_after_a_nondeterministic_step() {
    preferred(TWO_OUTCOMES, "prefer(b, c).", &["a", "b"]);
    preferred(TWO_OUTCOMES, "prefer(c, b).", &["a", "c"]);
}

#[test]
fn example_6_final_states() {
    let theory = "fluent f, g, h. action a, b, c. A executable_if true.
                  a causes f if g. b causes g if -g. c causes f if -h. h if g. initially -f, -g, -h. goal f.";
    preferred(theory, "prefer_final(-h, h).", &["c"]);
    assert_eq!(json("plan -", &format!("{theory} prefer_final(h, -h)."))["plans"][0]["states"][2]["h"], true);
}

#[test]
fn example_7_final_states_after_a_nondeterministic_step() {
    preferred(TWO_OUTCOMES, "prefer_final(-h, -g and h).", &["a", "b"]);
}

#[test]
fn example_8_keys_and_the_police() {
    let building = example("defaults/building.act");
    preferred(&building, "prefer_final(-police_alerted, police_alerted).", &FRONT);
    preferred(&building, "prefer_final(has_key(back), has_key(front)).", &["goto(back)", "open(back)", "cross(back)"]);
}

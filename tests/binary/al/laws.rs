//! What the statements mean.

use itertools::Itertools;

use super::{DOOR, answer, codes, plan};
use crate::cli::json;
use crate::{Folder, example};

#[test]
fn an_action_can_be_done_wherever_no_law_forbids_it() {
    let start = "fluent p, q, done. action a, b. a causes done. b causes -p. initially p, q, -done. goal done.";
    for (laws, expected) in [
        ("", "a"),
        ("impossible a.", "none"),
        ("impossible a if p.", "b a"),
        ("impossible a if p, q.", "b a"),
        ("impossible a if p, -q.", "a"),
        ("impossible a if p or q.", "none"),
        ("impossible a if p. impossible a if -p.", "none"),
        ("impossible A if p :- member(A, [a]).", "b a"),
        ("impossible a :- 1 > 2.", "a"),
        ("impossible(a, [p]).", "b a"),
        ("impossible a, b.", "a"),
        ("impossible a, a if p.", "b a"),
    ] {
        assert_eq!(plan(&format!("{start} {laws}")), expected, "{laws}");
    }
}

#[test]
fn a_defined_fluent_is_false_unless_it_is_derived() {
    let start = "fluent p. defined d, e. action on, off. on causes p. off causes -p. d if p.";
    for (rest, expected) in [
        ("initially p. goal -d.", "off"),
        ("e if d. d if e. initially -p. goal e.", "on"),
        ("e if d. d if e. initially p. goal -e.", "off"),
        ("e if e. initially p. goal e.", "none"),
        ("e if -d. initially p. goal e.", "off"),
        ("impossible on if -d. initially -p. goal p.", "none"),
        ("fluent d. initially p. goal -d.", "off"),
        // An initial fact about it selects the states that derive it.
        ("initially d. goal -p.", "off"),
        ("initially -d. goal p.", "on"),
        ("initially d, -p. goal p.", "invalid-input"),
        ("e if e. initially e. goal p.", "invalid-input"),
        // `fluent/1` lists only the inertial fluents.
        ("e if -d. initially -F :- fluent(F). goal d.", "on"),
    ] {
        assert_eq!(plan(&format!("{start} {rest}")), expected, "{rest}");
    }
}

#[test]
fn queries_and_preferences_are_those_of_b_with_defaults() {
    let queries = "query open after [unlock, push]. query open after [unlock]. query open after [push].";
    let kicking = "action kick. kick causes open. prefer(unlock, kick). max_length(2).";
    for engine in ["search", "asp", "smt"] {
        let result = json(&format!("query - --engine {engine}"), &format!("{DOOR}{queries}"));
        let verdicts = result["queries"].as_array().unwrap().iter().map(|query| query["verdict"].as_str().unwrap());
        assert_eq!(verdicts.collect_vec(), ["yes", "no", "not-executable"]);
        let preferred = json(&format!("plan - --engine {engine}"), &format!("{DOOR}{kicking} prefer(push, kick)."));
        assert_eq!(answer(&preferred), "unlock push");
    }
}

#[test]
fn the_examples_have_plans_and_no_diagnostics() {
    for (name, length) in [("courier", 8), ("irrigation", 5)] {
        let result = json(&format!("plan examples/al/{name}.al"), "");
        assert_eq!((&result["length"], codes(&result)), (&length.into(), vec![]));
        assert_eq!(codes(&json(&format!("check --deep examples/al/{name}.al"), "")), [""; 0]);
    }
}

#[test]
fn many_laws_for_one_action_do_not_multiply() {
    let text = "n(N) :- between(1, 60, N). fluent p(N), q(N), done :- n(N). action finish, clear.
        finish causes done. clear causes -q(7). impossible finish if p(N), q(N).
        initially p(N), -done. initially q(7). initially -q(N) :- n(N), N \\= 7. goal done.";
    assert_eq!(plan(text), "clear finish");
}

#[test]
fn a_tall_building_in_two_files() {
    let courier = example("al/courier.al");
    let (domain, problem) = courier.split_at(courier.find("initially").unwrap());
    let problem = format!(":- include(domain).\n{}", problem.replace("at(crate, 3)", "at(crate, 30)"));
    let folder = Folder::new(&[("domain.al", &domain.replace("floors(3)", "floors(30)")), ("problem.act", &problem)]);
    let result = folder.run("plan problem.act --engine search --json").json();
    assert_eq!((&result["length"], codes(&result)), (&62.into(), vec![]));
    assert_eq!(codes(&folder.run("check domain.al --json").json()), [""; 0]);
}

//! What `translate --to pddl` prints runs in Fast Downward with the planner's lengths.

use std::process::Command;

use super::{json, run};
use crate::{Folder, example};

/// The length of an optimal plan.
fn fast_downward(text: &str) -> Option<u64> {
    let part = |part| run(&format!("translate - --to pddl --part {part}"), text).output;
    let folder = Folder::new(&[("domain.pddl", &part("domain")), ("problem.pddl", &part("problem"))]);
    let planner = std::env::var("FAST_DOWNWARD").expect("scripts/test installs Fast Downward and sets FAST_DOWNWARD");
    let arguments = [&planner, "domain.pddl", "problem.pddl", "--search", "astar(blind())"];
    let output = Command::new("python3").args(arguments).current_dir(folder.path("")).output().unwrap();
    let log = String::from_utf8(output.stdout).unwrap();
    // 10 to 12 are its words for "no plan".
    assert!(matches!(output.status.code(), Some(0 | 10..=12)), "{log}");
    log.split_once("Plan length: ").map(|(_, rest)| rest.split(' ').next().unwrap().parse().unwrap())
}

#[test]
fn optimal_plans_have_the_planners_length() {
    let start = "fluent p, q, done. action a, b. A executable_if true. initially p, q, -done.";
    for (text, length) in [
        (example("b/hanoi.act"), Some(7)),
        (example("b/barrels.act").replace("size(12)", "size(8)"), Some(7)),
        // In PDDL a clash would be won by the positive effect.
        (format!("{start} a causes done. a causes -done if p. b causes -p. goal done."), Some(2)),
        (format!("{start} q if p. a causes -q. b causes -p. goal -q."), Some(2)),
        (format!("{start} q if p. a causes -q. goal -q."), None),
        (format!("{start} -done by_default. a causes done. b causes -p. goal done, -p."), Some(2)),
        ("fluent 'On', on, f(-1), and. action set(F) :- fluent(F). set(F) causes F. A executable_if true. initially -F. goal F.".to_owned(), Some(4)),
    ] {
        assert_eq!((json("plan -", &text)["length"].as_u64(), fast_downward(&text)), (length, length), "{text}");
    }
}

#[test]
fn what_pddl_cannot_express_is_refused() {
    for (text, reason) in [
        (example("b/river.act"), "a static law with several conditions"),
        (example("b/blocks.act"), "not inertial"),
        (example("bmv/rover.act"), "B^MV has no translation to `pddl`"),
        (example("defaults/airport.act"), "preference"),
        ("fluent(p). goal(p).".to_owned(), "leaves `p` open"),
    ] {
        let result = json("translate - --to pddl", &text);
        let refusal = result["diagnostics"].as_array().unwrap().last().unwrap();
        assert!(refusal["code"] == "unsupported" && refusal["message"].as_str().unwrap().contains(reason), "{refusal}");
    }
}

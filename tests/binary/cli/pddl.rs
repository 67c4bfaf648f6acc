//! What `translate --to pddl` prints is read by the `pddl` parser, and runs in Fast Downward with the planner's lengths.

use std::process::Command;

use super::{json, run};
use crate::{Folder, example};

/// This parser keeps to PDDL's grammar, where Fast Downward is lenient.
fn assert_parses(folder: &Folder, text: &str) {
    let python = std::env::var("ACTLANG_TEST_PYTHON").unwrap_or("python3".into());
    let script = "import pddl; pddl.parse_problem('problem.pddl').check(pddl.parse_domain('domain.pddl'))";
    let output = Command::new(python).args(["-c", script]).current_dir(folder.path("")).output().unwrap();
    assert!(output.status.success(), "{}\n{text}", String::from_utf8_lossy(&output.stderr));
}

/// The length of an optimal plan.
pub fn fast_downward(text: &str) -> Option<u64> {
    let part = |part| run(&format!("translate - --to pddl --part {part}"), text).output;
    let folder = Folder::new(&[("domain.pddl", &part("domain")), ("problem.pddl", &part("problem"))]);
    assert_parses(&folder, text);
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
fn effects_and_goals_of_every_shape_are_pddl() {
    let start = "fluent p, q, done. action a, b. A executable_if true. initially -p, -q, -done.";
    for (text, length) in [
        (format!("{start} q if p. a causes p. goal q."), Some(1)),
        (format!("{start} q if p. a causes done. b causes p if done. goal q."), Some(2)),
        (format!("{start} a causes p. b causes done if p. goal q or done."), Some(2)),
        ("fluent p. initially p. goal p.".to_owned(), Some(0)),
        ("fluent p. action a. a causes p. initially -p. goal p.".to_owned(), None),
    ] {
        assert_eq!((json("plan -", &text)["length"].as_u64(), fast_downward(&text)), (length, length), "{text}");
    }
}

#[test]
fn no_name_is_reserved_or_taken_for_another() {
    let names = "total(cost), total(time), 'total-cost', assign, domain, problem, define, scale(up), scale(down), increase, \
        decrease, minimize, maximize, oneof, either, object, number, when, forall, exists, imply, or, at(most, once), \
        'Domain', onTop, ontop, 'ONTOP', '1st', 'é', 'è', '?x', ':init', a(b), 'a-b'";
    let text = format!(
        "name(N) :- member(N, [{names}]). follows(M, N) :- append(_, [M, N | _], [start, {names}]).
        fluent(start). fluent(N) :- name(N). action(N) :- name(N). causes(N, N, []) :- name(N).
        executable(N, [M]) :- follows(M, N). initially(start). initially(neg(N)) :- name(N). goal(N) :- name(N)."
    );
    assert_eq!((json("plan -", &text)["length"].as_u64(), fast_downward(&text)), (Some(34), Some(34)));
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
